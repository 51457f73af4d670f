// Why a stretch of code took the time that it did: page crossings, and operands on page zero.
#pragma once

#include "verifier/replay/replay.h"

namespace nibproof::replay {

/// The cycles that a page crossing or decimal mode added.
uint32_t extraCycles(Cpu cpu, const Executed& step);

/// Adds notes on the instructions of `stretch`, the end of `history`, that may account for the difference
/// between the finding's count and the one wanted, and help on what to move.
void addCauses(Finding& finding, const AddressMap& map, llvm::ArrayRef<Executed> history,
               llvm::ArrayRef<Executed> stretch, const std::map<uint16_t, ByteSet>& crossingIndexes);

} // namespace nibproof::replay
