// The sets of nibbles that each group code writes, and their names in patterns.
#pragma once

#include "verifier/model/byte_set.h"

#include <string_view>

namespace nibproof {

/// Those that 6-and-2 uses: two neighbouring ones below bit 7, and at most one pair of neighbouring zeros.
inline constexpr ByteSet kSixAndTwoNibbles = [] {
  ByteSet set;
  for (unsigned byte = 0x80; byte < 256; ++byte)
    if ((byte & byte >> 1 & 0x3F) != 0 && std::popcount(~byte & ~byte >> 1 & 0x3FU) <= 1)
      set.insert(byte);
  return set;
}();
static_assert(kSixAndTwoNibbles.count() == 64);

/// No neighbouring zeros, and not one of the two marks.
inline constexpr ByteSet kFiveAndThreeNibbles = [] {
  ByteSet set;
  for (unsigned byte = 0x80; byte < 256; ++byte)
    if ((~byte & ~byte >> 1 & 0x7FU) == 0 && byte != 0xAA && byte != 0xD5)
      set.insert(byte);
  return set;
}();
static_assert(kFiveAndThreeNibbles.count() == 32);

/// Every other bit is a one.
inline constexpr ByteSet kFourAndFourNibbles = [] {
  ByteSet set;
  for (unsigned byte = 0; byte < 256; ++byte)
    set.insert(byte | 0xAA);
  return set;
}();

struct NibbleCode {
  std::string_view name;
  ByteSet nibbles;
};

/// The smallest first.
inline constexpr std::array<NibbleCode, 3> kNibbleCodes = {
    {{"<4and4>", kFourAndFourNibbles}, {"<5and3>", kFiveAndThreeNibbles}, {"<6and2>", kSixAndTwoNibbles}}};

} // namespace nibproof
