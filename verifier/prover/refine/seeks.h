// The steps' rule, proved of each seek subroutine by itself.
//
// A driver calls its seek from many places, inside retries, and counting each step of each call is what would
// eat the budget. So each is explored once, from facts that cover every state in which the exploration of the
// writes saw it called. If it returns only once its last step is over, no caller can cut a step short.
#pragma once

#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

/// A seek is explored exactly, if that takes no longer than this. That spares most the search for a witness,
/// whose replays are long.
inline constexpr uint64_t kShortSeekSteps = 500'000;

/// What the proof assumes. Gives nothing if it fails, and then the whole routine has to be explored for
/// steps.
std::optional<rules::Assumptions> proveSeeks(World& writes, uint64_t budget);

} // namespace nibproof::prover
