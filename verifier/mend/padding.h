// Instructions that only take time.
#pragma once

#include "asm/program/address_map.h"

namespace nibproof::mend {

/// Of N, V, Z and C, the status bits that the code from `address` on may read before it sets them.
/// Wherever the code cannot be followed, and on return to a caller, all are taken to be read.
uint8_t liveFlags(const AddressMap& map, uint16_t address);

struct Padding {
  std::vector<std::string> instructions; ///< In words that all three dialects share.
  unsigned bytes = 0;
};

/// The fewest bytes that take exactly `cycles`, and change no register, no flag in `live`, no switch and
/// no memory but the free stack. There is none for one cycle.
std::optional<Padding> smallestPadding(const AddressMap& map, unsigned cycles, uint8_t live);

/// Padding that a program has already.
struct Idle {
  unsigned instructions = 1;
  unsigned bytes = 0;
  unsigned cycles = 0;
};

/// The padding that starts at `address`, if that is what the instruction there is.
std::optional<Idle> idleAt(const AddressMap& map, uint16_t address);

} // namespace nibproof::mend
