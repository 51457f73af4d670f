// The group codes that turn a sector's bytes into nibbles: 4-and-4, 5-and-3, 6-and-2, and the 3.5 drive's.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace nibproof::media {

enum class Encoding : uint8_t {
  SixAndTwo,    ///< 16 sectors: DOS 3.3, ProDOS, Pascal.
  FiveAndThree, ///< 13 sectors: DOS 3.2.
  ThreeInch,    ///< 12 tag bytes and a 512-byte block.
};

constexpr size_t kSectorBytes = 256;
constexpr size_t kBlockBytes = 512;
constexpr size_t kTagBytes = 12;

/// The nibbles that encode a sector, its checksum included.
constexpr size_t encodedNibbles(Encoding encoding) {
  return encoding == Encoding::SixAndTwo ? 343 : encoding == Encoding::FiveAndThree ? 411 : 703;
}

constexpr std::array<uint8_t, 2> encodeFourAndFour(uint8_t value) {
  return {static_cast<uint8_t>(value >> 1 | 0xAA), static_cast<uint8_t>(value | 0xAA)};
}
constexpr uint8_t decodeFourAndFour(uint8_t first, uint8_t second) { return (first << 1 | 1) & second; }

/// The 6-and-2 nibble for the low six bits of `value`, and back.
uint8_t sixBitNibble(uint8_t value);
std::optional<uint8_t> sixBitValue(uint8_t nibble);

/// `bytes` is a sector, or for Encoding::ThreeInch the tags and then the block.
std::vector<uint8_t> encodeData(Encoding encoding, std::span<const uint8_t> bytes);

struct DecodedData {
  std::vector<uint8_t> bytes;
  bool checksumGood = false;
  std::optional<size_t> firstInvalid; ///< The first nibble that the code does not have; it counts as 0.
};

/// `nibbles` holds encodedNibbles(encoding) of them.
DecodedData decodeData(Encoding encoding, std::span<const uint8_t> nibbles);

} // namespace nibproof::media
