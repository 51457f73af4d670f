// The runs that confirm a proof.
#pragma once

#include "verifier/model/results.h"
#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

struct Confirmation {
  RunSummary run;
  std::optional<Finding> finding; ///< What went wrong, or why nothing was compared.
};

/// Runs the routine on the extremes of its inputs and on seeded ones, and reads back what it wrote. A run
/// counts only if it reached the timed code and returned.
Confirmation confirm(const World& world);

} // namespace nibproof::prover
