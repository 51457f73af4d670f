// Facts that may settle a fault though no input on entry is to blame: they hold at a place on the way.
#pragma once

#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

/// The likeliest first. None has been tried.
std::vector<spec::PlacedFact> guessPlacedFacts(const World& world, const Suspicion& suspicion);

/// The indexes that keep the read at `at` within its table, if that is of constant data and has a known end.
std::optional<ByteSet> indexesWithinTable(const World& world, uint16_t at);

} // namespace nibproof::prover
