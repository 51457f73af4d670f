// The `expect` table of a run, as a list of tests of how it ended.
#pragma once

#include "verifier/machine/run.h"
#include "verifier/machine/run_settings.h"

namespace nibproof {

struct RunEnd {
  const MachineConfig& start;
  const Machine& machine;
  const RunOutcome& result;
};

struct Expectation {
  /// Says what is wrong, or gives an empty string.
  using Test = std::function<std::string(const RunEnd&)>;
  Setting setting;
  Test test;
};

/// Mistakes go to `settings`.
std::vector<Expectation> readExpectations(const Expectations& table, const Program& program, DiskKind kind,
                                          RunSettings& settings);

std::vector<uint8_t> readMemory(const Machine& machine, uint16_t first, size_t count);

} // namespace nibproof
