// Follows every path of a routine from its entry, and leaves what the rules made of them in the World.
#pragma once

#include "verifier/prover/engine/flow.h"
#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

/// Stops once the effort passes `budget`. If `flow` then needs a refresh, paths were dropped at
/// jumps that it did not know, and the result stands for nothing.
void explore(World& world, Flow& flow, uint64_t budget);

} // namespace nibproof::prover
