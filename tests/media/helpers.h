// What the media tests share.
#pragma once

#include "tests/support/catch.h"
#include "tests/support/images.h"
#include "verifier/media/format.h"
#include "verifier/media/image.h"
#include "verifier/media/sectors.h"

namespace nibproof::test {

using Bytes = std::vector<uint8_t>;

inline Bytes bytesOf(const std::string& text) { return {text.begin(), text.end()}; }
inline std::string textOf(const Bytes& bytes) { return {bytes.begin(), bytes.end()}; }
inline Bytes randomData(size_t count, uint32_t seed) { return bytesOf(randomBytes(count, seed)); }

template <typename T>
T valueOf(llvm::Expected<T> result) {
  if (!result)
    FAIL(llvm::toString(result.takeError()));
  return std::move(*result);
}

template <typename T>
std::string errorOf(llvm::Expected<T> result) {
  return result ? "no error" : llvm::toString(result.takeError());
}

inline media::Disk randomDisk(const media::Layout& layout, uint32_t seed) {
  return media::formattedDisk(layout, randomData(layout.diskBytes(), seed));
}

/// Overwrites one nibble of a sector's address or data field, counted from the start of the prologue.
inline void putNibble(media::Disk& disk, unsigned position, unsigned number, bool inData, size_t index,
                      uint8_t value) {
  const std::vector<media::Nibble> nibbles = media::readNibbles(*disk.track(position));
  const std::vector<media::Sector> sectors = media::findSectors(nibbles, disk.kind());
  const media::Sector& sector = *media::sectorNumbered(sectors, number);
  const size_t cell = nibbles[(inData ? *sector.dataField : sector.address).first + index].cell;
  for (size_t bit = 0; bit < 8; ++bit)
    disk.trackForWriting(position).set(cell + bit, (value << bit & 0x80) != 0);
}

} // namespace nibproof::test
