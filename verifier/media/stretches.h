// A track cut into its fields, gaps and whatever else is on it, each described in words.
#pragma once

#include "verifier/media/sectors.h"

namespace nibproof::media {

struct Stretch {
  enum class Kind : uint8_t { Gap, AddressField, DataField, Other };

  Kind kind = Kind::Other;
  size_t first = 0; ///< An index into the track's nibbles.
  size_t count = 0; ///< A field may run on past the last nibble to the first.
  std::string text; ///< "volume 254, track 17, sector 3, checksum good"
  bool damaged = false;
};

/// In the order in which they pass the head; `sectors` are those found in `nibbles`.
std::vector<Stretch> stretchesOf(std::span<const Nibble> nibbles, std::span<const Sector> sectors);

} // namespace nibproof::media
