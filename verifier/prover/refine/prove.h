// The verdict on one routine for one CPU: an inquiry for each family of rules that has something to judge,
// and then the runs that confirm a proof.
#pragma once

#include "verifier/prover/refine/inquiry.h"

namespace nibproof::prover {

struct Proof {
  RoutineResult result;
  std::vector<Finding> findings;
};

/// `writes` is the inquiry for Family::Writes, which shows what else there is to judge. `alsoAssumed` is
/// listed.
Proof conclude(Inquiry& writes, Flow& flow, const rules::Assumptions& alsoAssumed);

} // namespace nibproof::prover
