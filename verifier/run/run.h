// Carries out a RunRequest: what `nibproof run` does, and what `check` does with a [[run]] table.
#pragma once

#include "verifier/machine/machine.h"
#include "verifier/model/results.h"
#include "verifier/spec/run_request.h"

namespace nibproof::run {

struct MemoryDump {
  uint16_t first = 0;
  std::vector<uint8_t> bytes;
};

/// How a run on one CPU ended.
struct RunOutcome {
  std::string name; ///< The request's, or else that of its entries.
  Cpu cpu = Cpu::Nmos6502;
  uint64_t cycles = 0;
  machine::Stop stop = machine::Stop::Returned;
  machine::Registers registers;
  media::DiskKind diskKind = media::DiskKind::FiveInch;
  unsigned position = 0;
  std::vector<machine::Burst> bursts;
  std::vector<uint8_t> nibbles; ///< Those of all the bursts.
  std::string output;
  std::vector<MemoryDump> dumps;
  /// Under Rule::Expectation: an error if the run stopped early, one for each expectation that failed, and
  /// warnings about what it did to the drive.
  std::vector<Finding> findings;

  bool passed() const;
};

using AccessObserver = std::function<void(const machine::BusCycle&, uint16_t instruction)>;

/// Runs the request once on each of its CPUs. If it asks for that and every run passed, saves the first run's
/// disk. The Error is for bad input: a setting, a label or a file.
llvm::Expected<std::vector<RunOutcome>> executeRun(const Program& program, const spec::RunRequest& request,
                                                   const AccessObserver& observer = {});

} // namespace nibproof::run
