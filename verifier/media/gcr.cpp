#include "verifier/media/gcr.h"

#include <bit>

namespace nibproof::media {
namespace {

using Bytes = std::vector<uint8_t>;

constexpr std::array<uint8_t, 64> kSixBitNibbles = {
    0x96, 0x97, 0x9A, 0x9B, 0x9D, 0x9E, 0x9F, 0xA6, 0xA7, 0xAB, 0xAC, 0xAD, 0xAE, 0xAF, 0xB2, 0xB3,
    0xB4, 0xB5, 0xB6, 0xB7, 0xB9, 0xBA, 0xBB, 0xBC, 0xBD, 0xBE, 0xBF, 0xCB, 0xCD, 0xCE, 0xCF, 0xD3,
    0xD6, 0xD7, 0xD9, 0xDA, 0xDB, 0xDC, 0xDD, 0xDE, 0xDF, 0xE5, 0xE6, 0xE7, 0xE9, 0xEA, 0xEB, 0xEC,
    0xED, 0xEE, 0xEF, 0xF2, 0xF3, 0xF4, 0xF5, 0xF6, 0xF7, 0xF9, 0xFA, 0xFB, 0xFC, 0xFD, 0xFE, 0xFF};
constexpr std::array<uint8_t, 32> kFiveBitNibbles = {
    0xAB, 0xAD, 0xAE, 0xAF, 0xB5, 0xB6, 0xB7, 0xBA, 0xBB, 0xBD, 0xBE, 0xBF, 0xD6, 0xD7, 0xDA, 0xDB,
    0xDD, 0xDE, 0xDF, 0xEA, 0xEB, 0xED, 0xEE, 0xEF, 0xF5, 0xF6, 0xF7, 0xFA, 0xFB, 0xFD, 0xFE, 0xFF};

constexpr uint8_t kInvalid = 0xFF;

constexpr std::array<uint8_t, 256> inverse(std::span<const uint8_t> nibbles) {
  std::array<uint8_t, 256> values{};
  values.fill(kInvalid);
  for (size_t value = 0; value < nibbles.size(); ++value)
    values[nibbles[value]] = value;
  return values;
}

constexpr auto kSixBitValues = inverse(kSixBitNibbles);
constexpr auto kFiveBitValues = inverse(kFiveBitNibbles);

// 6-and-2: 86 values that gather the low two bits of three bytes each, then each byte's top six bits.

constexpr size_t kTwos = 86;

uint8_t swappedPair(uint8_t value) { return (value & 1) << 1 | (value >> 1 & 1); }

Bytes splitSixAndTwo(std::span<const uint8_t> bytes) {
  Bytes values(kTwos + kSectorBytes);
  for (size_t i = 0; i < kSectorBytes; ++i) {
    values[i % kTwos] |= swappedPair(bytes[i]) << (i / kTwos * 2);
    values[kTwos + i] = bytes[i] >> 2;
  }
  return values;
}

Bytes joinSixAndTwo(const Bytes& values) {
  Bytes bytes(kSectorBytes);
  for (size_t i = 0; i < kSectorBytes; ++i)
    bytes[i] = values[kTwos + i] << 2 | swappedPair(values[i % kTwos] >> (i / kTwos * 2));
  return bytes;
}

// 5-and-3: 51 groups of five bytes and one byte over. 154 values of low bits go first, last to first.

constexpr size_t kGroups = 51;
constexpr size_t kThrees = 3 * kGroups + 1;

size_t lowIndex(size_t group, size_t k) { return kThrees - 1 - (kGroups - 1 - group + kGroups * k); }
size_t highIndex(size_t group, size_t k) { return kThrees + kGroups - 1 - group + kGroups * k; }

Bytes splitFiveAndThree(std::span<const uint8_t> bytes) {
  Bytes values(kThrees + kSectorBytes);
  for (size_t group = 0; group < kGroups; ++group) {
    const auto five = bytes.subspan(5 * group, 5);
    for (size_t k = 0; k < 5; ++k)
      values[highIndex(group, k)] = five[k] >> 3;
    for (size_t k = 0; k < 3; ++k)
      values[lowIndex(group, k)] =
          (five[k] & 7) << 2 | (five[3] >> (2 - k) & 1) << 1 | (five[4] >> (2 - k) & 1);
  }
  values.front() = bytes.back() & 7;
  values.back() = bytes.back() >> 3;
  return values;
}

Bytes joinFiveAndThree(const Bytes& values) {
  Bytes bytes(kSectorBytes);
  for (size_t group = 0; group < kGroups; ++group) {
    const auto five = std::span(bytes).subspan(5 * group, 5);
    for (size_t k = 0; k < 5; ++k)
      five[k] = values[highIndex(group, k)] << 3;
    for (size_t k = 0; k < 3; ++k) {
      const uint8_t low = values[lowIndex(group, k)];
      five[k] |= low >> 2;
      five[3] |= (low >> 1 & 1) << (2 - k);
      five[4] |= (low & 1) << (2 - k);
    }
  }
  bytes.back() = values.back() << 3 | (values.front() & 7);
  return bytes;
}

// 3.5: bytes go in threes. Each is added to one of three running sums and masked with the sum before that.

constexpr size_t kThreeInchBytes = kTagBytes + kBlockBytes;

class ThreeSums {
public:
  /// What the next byte is XORed with on the disk. Call once before each add().
  uint8_t nextMask() {
    if (turn_ == 0) {
      carry_ = sums_[2] >> 7;
      sums_[2] = std::rotl(sums_[2], 1);
    }
    return sums_[(turn_ + 2) % 3];
  }

  void add(uint8_t byte) {
    const unsigned sum = sums_[turn_] + byte + carry_;
    sums_[turn_] = sum;
    carry_ = sum >> 8;
    turn_ = (turn_ + 1) % 3;
  }

  const std::array<uint8_t, 3>& sums() const { return sums_; }

private:
  std::array<uint8_t, 3> sums_{};
  unsigned carry_ = 0;
  unsigned turn_ = 0;
};

/// Each three bytes become a value that holds their top two bits, then their low six bits each.
void packThrees(std::span<const uint8_t> bytes, Bytes& values) {
  size_t tops = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (i % 3 == 0) {
      tops = values.size();
      values.push_back(0);
    }
    values[tops] |= bytes[i] >> 6 << (4 - i % 3 * 2);
    values.push_back(bytes[i] & 63);
  }
}

uint8_t unpackThrees(std::span<const uint8_t> values, size_t i) {
  const size_t tops = i / 3 * 4;
  return (values[tops] >> (4 - i % 3 * 2)) << 6 | values[tops + 1 + i % 3];
}

Bytes splitThreeInch(std::span<const uint8_t> bytes) {
  ThreeSums sums;
  Bytes masked;
  for (uint8_t byte : bytes) {
    masked.push_back(byte ^ sums.nextMask());
    sums.add(byte);
  }
  Bytes values;
  packThrees(masked, values);
  packThrees(sums.sums(), values);
  return values;
}

void joinThreeInch(const Bytes& values, DecodedData& result) {
  ThreeSums sums;
  for (size_t i = 0; i < kThreeInchBytes; ++i) {
    result.bytes.push_back(unpackThrees(values, i) ^ sums.nextMask());
    sums.add(result.bytes.back());
  }
  const auto checksum = std::span(values).last(4);
  result.checksumGood = true;
  for (size_t i = 0; i < 3; ++i)
    result.checksumGood &= unpackThrees(checksum, i) == sums.sums()[i];
}

/// The 5.25 codes write each value XORed with the one before, then the last value as a checksum.
Bytes chained(Bytes values) {
  values.push_back(0);
  for (size_t i = values.size() - 1; i > 0; --i)
    values[i] ^= values[i - 1];
  return values;
}

} // namespace

uint8_t sixBitNibble(uint8_t value) { return kSixBitNibbles[value & 63]; }

std::optional<uint8_t> sixBitValue(uint8_t nibble) {
  if (kSixBitValues[nibble] == kInvalid)
    return std::nullopt;
  return kSixBitValues[nibble];
}

Bytes encodeData(Encoding encoding, std::span<const uint8_t> bytes) {
  Bytes values = encoding == Encoding::SixAndTwo      ? chained(splitSixAndTwo(bytes))
                 : encoding == Encoding::FiveAndThree ? chained(splitFiveAndThree(bytes))
                                                      : splitThreeInch(bytes);
  for (uint8_t& value : values)
    value = encoding == Encoding::FiveAndThree ? kFiveBitNibbles[value] : kSixBitNibbles[value];
  return values;
}

DecodedData decodeData(Encoding encoding, std::span<const uint8_t> nibbles) {
  const auto& table = encoding == Encoding::FiveAndThree ? kFiveBitValues : kSixBitValues;
  DecodedData result;
  Bytes values(nibbles.size());
  for (size_t i = 0; i < nibbles.size(); ++i) {
    if (table[nibbles[i]] != kInvalid)
      values[i] = table[nibbles[i]];
    else if (!result.firstInvalid)
      result.firstInvalid = i;
  }
  if (encoding == Encoding::ThreeInch) {
    joinThreeInch(values, result);
    return result;
  }
  for (size_t i = 1; i < values.size(); ++i)
    values[i] ^= values[i - 1];
  result.checksumGood = values.back() == 0;
  values.pop_back();
  result.bytes = encoding == Encoding::SixAndTwo ? joinSixAndTwo(values) : joinFiveAndThree(values);
  return result;
}

} // namespace nibproof::media
