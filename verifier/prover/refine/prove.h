// The verdict on one routine for one CPU.
//
// The routine is explored coarsely first. A fault that a replay shows is a violation. One that no replay
// shows may come from the prover's own blurring, so it tries again more finely where the fault points,
// until the fault goes, nothing finer is left, or the budget is spent.
#pragma once

#include "verifier/model/results.h"
#include "verifier/prover/domain/inputs.h"

namespace nibproof::prover {

struct Proof {
  RoutineResult result;
  std::vector<Finding> findings;
  rules::Observations seen;
  bool touchedCard = false;
  llvm::BitVector executed;
  llvm::BitVector written;
  llvm::BitVector consulted; ///< Assembled cells whose values the proof relies on.
};

Proof prove(const spec::Problem& problem);

} // namespace nibproof::prover
