// What the machine has to say of a suspected fault.
#pragma once

#include "verifier/prover/exec/world.h"
#include "verifier/replay/replay.h"

namespace nibproof::prover {

struct Evidence {
  /// The suspected fault as a replay showed it, or an error that the replay met before it.
  std::optional<Finding> finding;
  bool shown = false; ///< It is the fault that was sought, at its own severity.
  RunSummary run;
  /// Some replay got to the instruction in question; and stopped there, as at a ROM call.
  bool reached = false;
  bool stopped = false;
};

/// `cycles` is how many the machine may still run, over all the searches of one routine.
Evidence seekWitness(const World& world, const Suspicion& suspicion, uint64_t& cycles);

/// The cells with a store that may be on no real path: a few brief replays did not get to it.
llvm::BitVector cellsInDoubt(const World& world);

/// For a replay that takes on trust what this exploration did.
replay::ReplayOptions replayOptions(const World& world);

/// The scenario without the inputs that `stillFails` can do without. Few tries are made.
replay::Scenario shrink(const World& world, replay::Scenario scenario, const replay::Replay& run,
                        llvm::function_ref<bool(const replay::Scenario&)> stillFails);

} // namespace nibproof::prover
