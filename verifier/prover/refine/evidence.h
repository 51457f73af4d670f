// What the machine has to say: witnesses for suspected faults, and the confirming runs of a proof.
#pragma once

#include "verifier/model/results.h"
#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

struct Evidence {
  /// The suspected fault as a replay showed it, or an error that the replay met before it.
  std::optional<Finding> finding;
  RunSummary run;
  /// Some replay got to the instruction in question; and stopped there, as at a ROM call.
  bool reached = false;
  bool stopped = false;
};

/// `cycles` is how many the machine may still run, over all the searches of one routine.
Evidence seekWitness(const World& world, const Suspicion& suspicion, uint64_t& cycles);

struct Confirmation {
  RunSummary run;
  std::optional<Finding> finding; ///< What went wrong, or why nothing was compared.
};

/// Runs the routine on the extremes of its inputs and on seeded ones, and reads back what it wrote.
Confirmation confirm(const World& world);

} // namespace nibproof::prover
