// What the proofs leave out: timed code and claims that no entry reaches.
#pragma once

#include "verifier/prover/routines.h"

namespace nibproof::prover {

/// `reported` are the routines that have a verdict, and `failed` those among them that are not proved.
std::vector<Finding> checkCoverage(const Routines& routines, llvm::ArrayRef<const Routine*> reported,
                                   llvm::ArrayRef<const Routine*> failed);

} // namespace nibproof::prover
