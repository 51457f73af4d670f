#include "verifier/media/rewrite.h"

#include "verifier/media/fields.h"
#include "verifier/media/image_formats.h"

namespace nibproof::media {
namespace {

/// New values for a stretch of a track's nibbles, which may run on past the last to the first.
struct Patch {
  size_t first = 0;
  std::vector<uint8_t> values;
};

/// Lays a first data field into the gap that DOS 3.2 leaves after each address field.
std::optional<Patch> firstDataField(std::span<const Nibble> nibbles, const Sector& sector,
                                    std::span<const uint8_t> data) {
  constexpr size_t kNibblesBeforeData = 11;
  Patch patch{sector.address.first + sector.address.count + kNibblesBeforeData};
  image::append(patch.values, kDataPrologue);
  image::append(patch.values, encodeData(sector.encoding, data));
  image::append(patch.values, kEpilogue);
  for (size_t i = 0; i < patch.values.size(); ++i)
    if (nibbles[(patch.first + i) % nibbles.size()].value == kDataPrologue[0])
      return std::nullopt;
  return patch;
}

std::optional<Patch> patchFor(std::span<const Nibble> nibbles, DiskKind kind, unsigned number,
                              std::span<const uint8_t> data) {
  const std::vector<Sector> sectors = findSectors(nibbles, kind);
  const Sector* sector = sectorNumbered(sectors, number);
  if (sector != nullptr && sector->neverWritten())
    return firstDataField(nibbles, *sector, data);
  if (sector == nullptr || !sector->fault().empty())
    return std::nullopt;
  std::vector<uint8_t> bytes = sector->tags;
  image::append(bytes, data);
  const size_t numberNibbles = kind == DiskKind::ThreeInch ? 1 : 0;
  return Patch{sector->dataField->first + kDataPrologue.size() + numberNibbles,
               encodeData(sector->encoding, bytes)};
}

} // namespace

bool rewriteSector(Disk& disk, unsigned position, unsigned number, std::span<const uint8_t> data) {
  const std::optional<unsigned> index = disk.recordAt(position);
  if (!index)
    return false;
  TrackRecord& record = disk.record(*index);
  const std::vector<Nibble> nibbles = readNibbles(record.bits);
  const std::optional<Patch> patch = patchFor(nibbles, disk.kind(), number, data);
  if (!patch)
    return false;

  // A .nib track is changed in its own bytes too, so that saving it moves nothing.
  std::vector<uint8_t> stored = std::move(record.nibbles);
  std::vector<Nibble> storedNibbles;
  storedNibbles.reserve(stored.size());
  for (uint8_t value : stored)
    storedNibbles.push_back({.value = value});
  if (const std::optional<Patch> own = patchFor(storedNibbles, disk.kind(), number, data))
    for (size_t i = 0; i < own->values.size(); ++i)
      stored[(own->first + i) % stored.size()] = own->values[i];
  else
    stored.clear();

  BitTrack& bits = disk.trackForWriting(position);
  for (size_t i = 0; i < patch->values.size(); ++i)
    for (unsigned bit = 0; bit < 8; ++bit)
      bits.set((nibbles[(patch->first + i) % nibbles.size()].cell + bit) % bits.size(),
               (patch->values[i] << bit & 0x80) != 0);
  record.nibbles = std::move(stored);
  return true;
}

} // namespace nibproof::media
