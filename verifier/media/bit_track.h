// One turn of a disk as a circle of bit cells; a 1 is a flux reversal.
//
//   BitTrack track;
//   track.append(0xFF << 2, 10);   // a self-sync nibble
//   bool pulse = track.get(cell);  // cell < track.size(); the caller wraps
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace nibproof::media {

class BitTrack {
public:
  BitTrack() = default;
  /// A track with no flux.
  explicit BitTrack(size_t cells) : bytes_((cells + 7) / 8), size_(cells) {}
  /// The first `cells` bits of `packed`, most significant first.
  BitTrack(std::span<const uint8_t> packed, size_t cells)
      : bytes_(packed.begin(), packed.begin() + (cells + 7) / 8), size_(cells) {
    if (cells % 8 != 0)
      bytes_.back() &= 0xFF00 >> (cells % 8);
  }

  size_t size() const { return size_; }
  bool get(size_t cell) const { return (bytes_[cell / 8] & mask(cell)) != 0; }
  void set(size_t cell, bool bit) {
    uint8_t& byte = bytes_[cell / 8];
    byte = (byte & ~mask(cell)) | (bit ? mask(cell) : 0);
  }

  /// Lengthens the track by the low `count` bits of `bits`, most significant first. `count` is 24 at most.
  void append(uint32_t bits, unsigned count) {
    const size_t first = size_ / 8;
    uint32_t window = static_cast<uint32_t>(uint64_t{bits} << (32 - count)) >> (size_ % 8);
    size_ += count;
    while (bytes_.size() * 8 < size_)
      bytes_.push_back(0);
    for (size_t i = first; i < bytes_.size(); ++i, window <<= 8)
      bytes_[i] |= window >> 24;
  }

  /// Eight cells a byte, most significant first; the last byte's spare bits are 0.
  std::span<const uint8_t> packed() const { return bytes_; }

  bool operator==(const BitTrack&) const = default;

private:
  static uint8_t mask(size_t cell) { return 0x80 >> (cell % 8); }

  std::vector<uint8_t> bytes_;
  size_t size_ = 0;
};

} // namespace nibproof::media
