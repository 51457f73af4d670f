// A set of byte values: what a fact allows, and what the prover knows of a byte.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace nibproof {

class ByteSet {
public:
  static constexpr ByteSet range(unsigned first, unsigned last, unsigned step = 1) {
    ByteSet set;
    for (unsigned value = first; value <= last; value += step) {
      if (step == 1 && value % 64 == 0 && value + 63 <= last) {
        set.words_[value / 64 % 4] = ~uint64_t{0};
        value += 63;
      }
      set.insert(value);
    }
    return set;
  }
  static constexpr ByteSet of(uint8_t value) { return range(value, value); }
  static constexpr ByteSet all() { return ~ByteSet(); }

  constexpr void insert(uint8_t value) { words_[value / 64] |= uint64_t{1} << (value % 64); }
  constexpr bool contains(uint8_t value) const { return (words_[value / 64] >> (value % 64) & 1) != 0; }
  constexpr bool empty() const { return *this == ByteSet(); }
  constexpr bool full() const { return *this == all(); }
  constexpr bool subsetOf(const ByteSet& other) const { return (*this & ~other).empty(); }

  constexpr unsigned count() const {
    unsigned total = 0;
    for (uint64_t word : words_)
      total += std::popcount(word);
    return total;
  }

  /// The least member that is `from` or more; 256 if there is none.
  constexpr unsigned next(unsigned from) const {
    for (; from < 256; from = (from | 63) + 1)
      if (const uint64_t rest = words_[from / 64] >> (from % 64))
        return from + std::countr_zero(rest);
    return 256;
  }

  // These three need a set that is not empty.
  constexpr uint8_t min() const { return next(0); }
  constexpr uint8_t max() const {
    unsigned word = 3;
    while (word > 0 && words_[word] == 0)
      --word;
    return word * 64 + 63 - std::countl_zero(words_[word]);
  }
  /// The members in rising order, round and round; 0 if there are none.
  constexpr uint8_t nth(uint64_t index) const {
    if (empty())
      return 0;
    unsigned value = min();
    for (index %= count(); index > 0; --index)
      value = next(value + 1);
    return value;
  }

  constexpr ByteSet operator~() const {
    ByteSet result = *this;
    for (uint64_t& word : result.words_)
      word = ~word;
    return result;
  }
  constexpr ByteSet operator|(ByteSet other) const {
    for (unsigned i = 0; i < 4; ++i)
      other.words_[i] |= words_[i];
    return other;
  }
  constexpr ByteSet operator&(const ByteSet& other) const { return ~(~*this | ~other); }
  constexpr bool operator==(const ByteSet&) const = default;

  struct Iterator {
    const ByteSet* set;
    unsigned value;
    constexpr uint8_t operator*() const { return value; }
    constexpr void operator++() { value = set->next(value + 1); }
    constexpr bool operator==(const Iterator&) const = default;
  };
  constexpr Iterator begin() const { return {this, next(0)}; }
  constexpr Iterator end() const { return {this, 256}; }

private:
  std::array<uint64_t, 4> words_{};
};

} // namespace nibproof
