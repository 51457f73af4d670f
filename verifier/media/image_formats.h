// The reader and writer of each image format, and what they share. Their errors give the cause alone.
#pragma once

#include "support/error.h"
#include "verifier/media/format.h"
#include "verifier/media/image.h"

#include <algorithm>
#include <string_view>

namespace nibproof::media::image {

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

/// A WOZ file numbers its blocks in 16 bits, and every other format is far smaller.
constexpr size_t kMostMebibytes = 33;

/// For each physical sector of a 16-sector track, its place among the track's sectors in the file.
using Order = std::array<uint8_t, 16>;
constexpr Order kDosOrder = {0, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 15};
constexpr Order kProDosOrder = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
constexpr size_t kTrackBytes = 16 * kSectorBytes;

inline unsigned physicalSector(const Order& order, unsigned logical) {
  return std::find(order.begin(), order.end(), logical) - order.begin();
}

/// Where DOS keeps its catalog, in the middle of the disk.
constexpr unsigned kCatalogTrack = 17;

bool isWoz(ByteSpan file);
llvm::Expected<Disk> readWoz(ByteSpan file);
Bytes writeWoz(const Disk& disk);

bool isTwoImg(ByteSpan file);
llvm::Expected<Disk> readTwoImg(ByteSpan file);
llvm::Expected<Bytes> writeTwoImg(const Disk& disk, Omissions& omissions);

/// Where a file holds bare blocks.
struct BlockExtent {
  size_t offset = 0;
  size_t length = 0;
  bool locked = false;
};
/// Nothing unless the .2mg file is whole and in ProDOS order.
std::optional<BlockExtent> twoImgBlocks(ByteSpan file);

llvm::Expected<Disk> readNib(ByteSpan file);
llvm::Expected<Bytes> writeNib(const Disk& disk, Omissions& omissions);

/// Files of bare sectors. `format` is Dsk, DosOrder, ProDosOrder or D13.
llvm::Expected<Disk> readSectorImage(ByteSpan file, ImageFormat format, uint8_t volume = kDefaultVolume);

struct SectorImage {
  Bytes bytes;
  uint8_t volume = kDefaultVolume;
};
llvm::Expected<SectorImage> writeSectorImage(const Disk& disk, ImageFormat format, Omissions& omissions);

/// Some 5.25 images go on past the usual 35 tracks.
constexpr unsigned kMostFiveInchTracks = 40;

constexpr bool isFiveInchSize(size_t size) {
  return size % kTrackBytes == 0 && size >= kFiveInchTracks * kTrackBytes &&
         size <= kMostFiveInchTracks * kTrackBytes;
}

/// For formats that hold only the whole tracks of `layout`: refuses a disk that has sectors, or was written,
/// anywhere else. Other flux there is an omission, since captures often end with a track of noise.
llvm::Error checkOtherTracks(const Disk& disk, const Layout& layout, Omissions& omissions);

inline bool startsWith(ByteSpan bytes, std::string_view text) {
  return bytes.size() >= text.size() &&
         std::equal(text.begin(), text.end(), bytes.begin(),
                    [](char a, uint8_t b) { return static_cast<uint8_t>(a) == b; });
}

inline bool holds(ByteSpan bytes, uint64_t offset, uint64_t length) {
  return offset + length <= bytes.size();
}

/// A little-endian number at a fixed place in a header.
struct Number {
  size_t offset;
  size_t width;

  uint32_t get(ByteSpan bytes) const {
    uint32_t value = 0;
    for (size_t i = width; i-- > 0;)
      value = value << 8 | bytes[offset + i];
    return value;
  }
  void set(std::span<uint8_t> bytes, size_t value) const {
    for (size_t i = 0; i < width; ++i, value >>= 8)
      bytes[offset + i] = value;
  }
};

template <typename Range>
void append(Bytes& bytes, const Range& more) {
  bytes.resize(bytes.size() + more.size());
  std::copy_backward(more.begin(), more.end(), bytes.end());
}

inline ByteSpan spanOf(std::string_view bytes) {
  return {reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()};
}

inline Bytes copyOf(ByteSpan bytes) { return {bytes.begin(), bytes.end()}; }

} // namespace nibproof::media::image
