// A bit track as the nibbles that a controller in step with it would read.
#pragma once

#include "verifier/media/bit_track.h"

namespace nibproof::media {

constexpr uint8_t kSyncNibble = 0xFF;

struct Nibble {
  uint32_t cell = 0;  ///< Where its first bit lies.
  uint32_t cells = 8; ///< Up to the next nibble: 8, and the zeros that follow.
  uint8_t value = 0;
};

/// One turn, from the first nibble that starts at or after cell 0. Framing is taken from the turn before.
std::vector<Nibble> readNibbles(const BitTrack& track);

} // namespace nibproof::media
