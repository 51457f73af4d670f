// Holds what reached the disk against what the stores asked for.
#pragma once

#include "verifier/replay/replay.h"

namespace nibproof::replay {

/// The bits that the stores stand for: eight each, then a zero for each further cell until the next.
std::vector<bool> intendedCells(const machine::Burst& burst);

/// What is wrong with the burst, in words; nothing if the disk holds what was stored.
std::optional<std::string> discrepancy(const WatchedBurst& burst);

RunSummary summarise(const Replay& run);

} // namespace nibproof::replay
