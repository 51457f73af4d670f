// One whole exploration at one precision.
#pragma once

#include "verifier/prover/engine/flow.h"
#include "verifier/prover/exec/world.h"

#include <memory>

namespace nibproof::prover {

/// An exploration that takes no more than this is cheap enough to repeat freely.
inline constexpr uint64_t kCheapSteps = 200'000;

/// Explores the routine, starting afresh whenever the slot's place or a new jump comes to light. `flow` keeps
/// the jumps for later attempts. Takes the work done off `budget`. With a `seed` from an exploration of much
/// the same problem, most loops need only one turn.
std::unique_ptr<World> attempt(spec::Problem problem, Precision precision, rules::Family family, Flow& flow,
                               uint64_t& budget, const LoopMemory& seed = {});

/// The coarse exploration of the writes. It makes the assumptions that a whole driver needs, unless the
/// routine is cheap to explore: that gets a proof without them, or a verdict on what they would hide.
std::unique_ptr<World> firstAttempt(const spec::Problem& problem, Flow& flow, uint64_t& budget,
                                    const LoopMemory& seed = {});

} // namespace nibproof::prover
