// Carries out a RunRequest: what `nibproof run` does, and what `check` does with a [[run]] table.
#pragma once

#include "verifier/machine/machine.h"
#include "verifier/report/results.h"
#include "verifier/spec/run_request.h"

#include <llvm/Support/Error.h>

namespace nibproof {

/// About eight minutes of an Apple II's time: enough to format, write and read a whole disk.
constexpr uint64_t kDefaultCycleLimit = 500'000'000;

struct MemoryDump {
  uint16_t first = 0;
  std::vector<uint8_t> bytes;
};

/// How a run on one CPU ended.
struct RunOutcome {
  std::string name; ///< The request's, or else that of its entries.
  uint16_t entry = 0;
  Cpu cpu = Cpu::Nmos6502;
  Stop stop = Stop::Returned;
  uint64_t cycles = 0;
  Registers registers;
  double track = 0;
  std::optional<unsigned> side; ///< For a 3.5 drive.
  std::vector<Burst> bursts;
  std::vector<uint8_t> nibbles; ///< Those of all the bursts.
  std::string output;
  std::vector<MemoryDump> dumps;
  /// Under Rule::Expectation: an error if the run stopped early and for each expectation that failed, and
  /// warnings about what it did to the drive.
  std::vector<Finding> findings;

  bool passed() const;
};

using AccessObserver = std::function<void(const BusCycle&, uint16_t instruction)>;

/// Runs the request once on each of its CPUs, and saves the disk if it asks for that and every run passed.
/// The Error is for bad input: a setting, a label or a file.
llvm::Expected<std::vector<RunOutcome>> executeRun(const Program& program, const RunRequest& request,
                                                   const AccessObserver& observer = {});

/// The same for `check`: a RoutineResult for each run, Proved if it passed and else Violated, and the
/// findings.
llvm::Expected<CheckResult> checkRun(const Program& program, const RunRequest& request);

} // namespace nibproof
