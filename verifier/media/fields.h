// The marks and sizes of address and data fields, for the code that lays them out and the code that finds
// them.
#pragma once

#include "verifier/media/gcr.h"

namespace nibproof::media {

using Prologue = std::array<uint8_t, 3>;

constexpr Prologue addressPrologue(Encoding encoding) {
  return {0xD5, 0xAA, static_cast<uint8_t>(encoding == Encoding::FiveAndThree ? 0xB5 : 0x96)};
}
constexpr Prologue kDataPrologue = {0xD5, 0xAA, 0xAD};
/// The part that readers check. One more nibble follows, which writers may cut short.
constexpr std::array<uint8_t, 2> kEpilogue = {0xDE, 0xAA};

constexpr uint8_t kDefaultVolume = 254;
/// A 3.5 address field has a format value in the volume's place: bit 5 for two sides, then the interleave.
constexpr uint8_t kTwoSidedFormat = 0x20;
/// In its third value, bit 5 is the side and the low bits are the track's high bits.
constexpr unsigned kSideShift = 5;

} // namespace nibproof::media
