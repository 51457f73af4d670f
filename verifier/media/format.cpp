#include "verifier/media/format.h"

#include "verifier/media/nibbles.h"

#include <algorithm>

namespace nibproof::media {
namespace {

/// How an encoding's usual formatter spaces its fields. What is left of the turn goes before the first
/// sector.
struct Spacing {
  unsigned syncCells;
  unsigned syncsBeforeData;
  unsigned syncsAfterData;
  unsigned interleave; ///< Places on the track from one sector number to the next.
};

Spacing spacingOf(Encoding encoding) {
  switch (encoding) {
  case Encoding::SixAndTwo:
    return {10, 6, 16, 1};
  case Encoding::FiveAndThree:
    return {9, 14, 28, 4};
  case Encoding::ThreeInch:
    break;
  }
  return {10, 5, 48, 2};
}

/// The sector number at each place on the track.
std::vector<unsigned> interleaved(unsigned sectors, unsigned interleave) {
  std::vector<unsigned> numbers(sectors, sectors);
  for (unsigned number = 0, place = 0; number < sectors; ++number, place = (place + interleave) % sectors) {
    while (numbers[place] != sectors)
      place = (place + 1) % sectors;
    numbers[place] = number;
  }
  return numbers;
}

class TrackWriter {
public:
  TrackWriter(const Layout& layout, unsigned track, unsigned side)
      : layout_(layout), spacing_(spacingOf(layout.encoding)), track_(track), side_(side) {}

  BitTrack write(std::span<const uint8_t> data) {
    const unsigned sectors = layout_.sectors(track_);
    const size_t spare =
        nominalCells(layout_.kind(), layout_.position(track_, side_)) - sectors * sectorCells();
    // The odd cells go ahead of the longest gap, as a formatter's splice does; its syncs restore the framing.
    for (size_t i = 0; i < spare % spacing_.syncCells; ++i)
      bits_.append(1, 1);
    syncs(spare / spacing_.syncCells);
    for (unsigned number : interleaved(sectors, spacing_.interleave))
      sector(number, data.subspan(number * layout_.sectorBytes(), layout_.sectorBytes()));
    return std::move(bits_);
  }

private:
  bool threeInch() const { return layout_.encoding == Encoding::ThreeInch; }

  size_t sectorCells() const {
    TrackWriter trial(layout_, track_, side_);
    trial.sector(0, std::vector<uint8_t>(layout_.sectorBytes()));
    return trial.bits_.size();
  }

  void nibbles(std::span<const uint8_t> values) {
    for (uint8_t value : values)
      bits_.append(value, 8);
  }

  void syncs(size_t count) {
    for (size_t i = 0; i < count; ++i)
      bits_.append(kSyncNibble << (spacing_.syncCells - 8), spacing_.syncCells);
  }

  void epilogue() {
    nibbles(kEpilogue);
    bits_.append(threeInch() ? 0xFF : 0xEB, 8);
  }

  void addressField(unsigned number) {
    nibbles(addressPrologue(layout_.encoding));
    const unsigned format = (layout_.sides == 2 ? kTwoSidedFormat : 0) | spacing_.interleave;
    std::vector<unsigned> values = {layout_.volume, track_, number};
    if (threeInch())
      values = {track_ & 63, number, side_ << kSideShift | track_ >> 6, format};
    unsigned checksum = 0;
    for (unsigned value : values)
      checksum ^= value;
    values.push_back(checksum);
    for (unsigned value : values) {
      if (threeInch())
        bits_.append(sixBitNibble(value), 8);
      else
        nibbles(encodeFourAndFour(value));
    }
    epilogue();
  }

  void sector(unsigned number, std::span<const uint8_t> data) {
    addressField(number);
    syncs(spacing_.syncsBeforeData);
    nibbles(kDataPrologue);
    std::vector<uint8_t> bytes((threeInch() ? kTagBytes : 0) + data.size());
    std::copy_backward(data.begin(), data.end(), bytes.end());
    if (threeInch())
      bits_.append(sixBitNibble(number), 8);
    nibbles(encodeData(layout_.encoding, bytes));
    epilogue();
    syncs(spacing_.syncsAfterData);
  }

  Layout layout_;
  Spacing spacing_;
  unsigned track_;
  unsigned side_;
  BitTrack bits_;
};

} // namespace

size_t Layout::diskBytes() const {
  size_t total = 0;
  for (unsigned track = 0; track < tracks; ++track)
    total += sectors(track);
  return total * sides * sectorBytes();
}

BitTrack formatTrack(const Layout& layout, unsigned track, unsigned side, std::span<const uint8_t> data) {
  return TrackWriter(layout, track, side).write(data);
}

Disk formattedDisk(const Layout& layout, std::span<const uint8_t> data) {
  const std::vector<uint8_t> zeros(data.empty() ? layout.diskBytes() : 0);
  if (data.empty())
    data = zeros;
  Disk disk(layout.kind());
  for (unsigned track = 0; track < layout.tracks; ++track) {
    for (unsigned side = 0; side < layout.sides; ++side) {
      disk.mapWithNeighbours(layout.position(track, side),
                             disk.addRecord({formatTrack(layout, track, side, data)}));
      data = data.subspan(layout.sectors(track) * layout.sectorBytes());
    }
  }
  return disk;
}

} // namespace nibproof::media
