// Changes one sector of a disk where it lies, as an operating system would.
#pragma once

#include "verifier/media/sectors.h"

namespace nibproof::media {

/// Replaces the data field's nibbles and no other cell; a 3.5 block keeps its tags. A 13-sector disk's sector
/// that has no data field yet gets one. False, with nothing changed, if the sector is missing or damaged.
bool rewriteSector(Disk& disk, unsigned position, unsigned number, std::span<const uint8_t> data);

} // namespace nibproof::media
