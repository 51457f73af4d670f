// Checks source text in process, and judges runs of the machine without the prover's rules.
#pragma once

#include "verifier/machine/machine.h"
#include "verifier/model/results.h"
#include "verifier/spec/check_options.h"

namespace nibproof::test {

/// Throws if the text does not assemble.
Program assembled(const std::string& text);
CheckResult checked(const Program& program, const spec::CheckOptions& options = {});

/// The findings, a line each, for a failing test to show.
std::string summary(const CheckResult& result);

enum class Truth : uint8_t {
  Right,
  Wrong,   ///< The disk did not get what was stored, or the hardware's timing rules were broken.
  Crashed, ///< The code ran wild before anything went wrong on the disk.
};

/// Runs the routine at the program's first byte on a machine that is ready but for its code.
Truth truthOf(machine::Machine& machine, const Program& program, unsigned slot);

} // namespace nibproof::test
