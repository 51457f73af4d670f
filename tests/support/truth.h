// Judges a writer's run in the machine without the prover's rules.
#pragma once

#include "verifier/machine/machine.h"

namespace nibproof::test {

enum class Truth : uint8_t {
  Right,
  Wrong,   ///< The disk did not get what was stored, or the hardware's timing rules were broken.
  Crashed, ///< The code ran wild before anything went wrong on the disk.
};

/// Runs the routine at the program's first byte on a machine that is ready but for its code.
Truth truthOf(machine::Machine& machine, const Program& program, unsigned slot);

} // namespace nibproof::test
