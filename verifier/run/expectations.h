// The `expect` table of a run, as a list of tests of how it ended.
#pragma once

#include "verifier/run/run.h"
#include "verifier/run/settings.h"

namespace nibproof::run {

struct RunEnd {
  const machine::MachineConfig& start;
  const machine::Machine& machine;
  const RunOutcome& result;
};

struct Expectation {
  /// Says what is wrong, or gives an empty string.
  using Test = std::function<std::string(const RunEnd&)>;
  spec::Setting setting;
  Test test;
};

/// Mistakes go to `settings`.
std::vector<Expectation> readExpectations(const spec::Expectations& table, const Program& program,
                                          media::DiskKind kind, RunSettings& settings);

std::vector<uint8_t> readMemory(const machine::Machine& machine, uint16_t first, size_t count);

} // namespace nibproof::run
