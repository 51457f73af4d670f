// Numbers as the field writes them.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace nibproof {

/// Upper-case hex digits, at least `width` of them.
inline std::string hexDigits(uint32_t value, unsigned width) {
  std::string text;
  for (; value != 0 || text.size() < width; value >>= 4)
    text.insert(text.begin(), "0123456789ABCDEF"[value & 15]);
  return text;
}

inline std::string hexByte(uint8_t value) { return '$' + hexDigits(value, 2); }
inline std::string hexWord(uint32_t value) { return '$' + hexDigits(value, 4); }

/// "D5AA96", or "D5 AA 96" with a blank as the separator.
inline std::string hexBytes(std::span<const uint8_t> bytes, const char* separator = "") {
  std::string text;
  for (uint8_t byte : bytes) {
    if (!text.empty())
      text += separator;
    text += hexDigits(byte, 2);
  }
  return text;
}

} // namespace nibproof
