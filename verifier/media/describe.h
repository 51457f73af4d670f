// What `nibproof disk show` prints.
#pragma once

#include "verifier/media/sectors.h"

namespace nibproof::media {

/// A line for the disk, then one for each track.
std::string describeDisk(const Disk& disk);

/// A line for the track, then one for each field and gap; `withNibbles` lists every nibble under its line.
std::string describeTrack(const Disk& disk, unsigned position, bool withNibbles = false);

/// The sector's state, then its bytes in hex and as text.
std::string describeSector(const Sector& sector);

} // namespace nibproof::media
