// Lays sectors out on tracks, as a formatter would.
//
//   Disk empty = formattedDisk({Encoding::SixAndTwo});
//   Disk full = formattedDisk(Layout::threeInch(), blocks);
#pragma once

#include "verifier/media/disk.h"
#include "verifier/media/fields.h"

namespace nibproof::media {

/// The shape of a disk of standard sectors.
struct Layout {
  Encoding encoding = Encoding::SixAndTwo;
  unsigned tracks = kFiveInchTracks;
  unsigned sides = 1;
  uint8_t volume = kDefaultVolume; ///< 5.25 only.

  static Layout threeInch(unsigned sides = 2) { return {Encoding::ThreeInch, kThreeInchTracks, sides}; }

  DiskKind kind() const { return encoding == Encoding::ThreeInch ? DiskKind::ThreeInch : DiskKind::FiveInch; }
  unsigned position(unsigned track, unsigned side) const {
    return encoding == Encoding::ThreeInch ? threeInchPosition(track, side) : fiveInchPosition(track);
  }
  unsigned sectors(unsigned track) const {
    return encoding == Encoding::SixAndTwo      ? 16
           : encoding == Encoding::FiveAndThree ? 13
                                                : threeInchSectors(track);
  }
  size_t sectorBytes() const { return encoding == Encoding::ThreeInch ? kBlockBytes : kSectorBytes; }
  size_t diskBytes() const;
};

/// A track of nominal length. `data` holds its sectors by physical number.
BitTrack formatTrack(const Layout& layout, unsigned track, unsigned side, std::span<const uint8_t> data);

/// `data` holds layout.diskBytes(), by track, side and physical sector; without it the sectors hold zeros.
Disk formattedDisk(const Layout& layout, std::span<const uint8_t> data = {});

} // namespace nibproof::media
