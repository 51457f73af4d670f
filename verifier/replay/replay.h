// Runs one scenario in the machine, with the rules watching its real bus cycles.
#pragma once

#include "verifier/machine/machine.h"
#include "verifier/model/results.h"
#include "verifier/replay/scenario.h"
#include "verifier/rules/watch.h"
#include "verifier/spec/call_summary.h"

namespace nibproof::replay {

/// One instruction as it ran.
struct Executed {
  uint16_t address = 0;
  uint16_t target = 0; ///< The address of its last bus cycle.
  uint32_t cycles = 0;
  uint8_t opcode = 0;
  uint8_t x = 0;
  uint8_t y = 0;
  bool modelled = false;            ///< A whole Monitor routine, or a call that was stepped over.
  std::array<uint8_t, 2> operand{}; ///< As it stood, patched or copied.
};

struct Observed {
  rules::Fault fault;
  size_t step = 0; ///< How many instructions had run, the faulty one included.
  uint64_t cycle = 0;
};

/// A burst as the machine logged it, with the accesses that the rules saw.
struct WatchedBurst {
  machine::Burst log;
  std::vector<BurstEvent> events;
  bool headMoved = false;
};

struct Replay {
  std::vector<Observed> faults; ///< The first of each kind and place.
  std::vector<Executed> steps;  ///< Up to the fault sought, if there is one.
  std::vector<WatchedBurst> bursts;
  rules::Observations seen;
  llvm::BitVector read{kAddresses}; ///< Addresses that were read, as code or data.
  llvm::BitVector executed{kAddresses};
  machine::Stop stop = machine::Stop::None;
  uint16_t stoppedAt = 0;
  uint64_t cycles = 0;
  /// Something that the proof takes on trust at an instruction did not hold, and the run ended there.
  bool brokeAssumption = false;
};

struct ReplayOptions {
  const rules::Fault* sought = nullptr; ///< Stop soon after this fault, or after any that derails.
  std::set<uint16_t> unknownPointers;
  std::set<uint16_t> sparingStores;                 ///< The stores that must not hit code.
  std::set<uint16_t> decoders;                      ///< The reads whose index has to be a valid nibble.
  std::set<uint16_t> polls;                         ///< The reads of the latch that the code tests.
  std::map<uint16_t, spec::CallSummary> summarised; ///< The calls and jumps to step over.
  uint64_t mostCycles = 40'000'000;                 ///< Enough to format a disk.
  /// Leave what only passes time out of Replay::steps, `read` and `executed`.
  bool hurries = false;
};

Replay runScenario(const spec::Problem& problem, const Scenario& scenario, const ReplayOptions& options);

} // namespace nibproof::replay
