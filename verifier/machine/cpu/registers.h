// The processor's registers.
#pragma once

#include <cstdint>

namespace nibproof::machine {

struct Registers {
  /// Bits of `p`.
  enum Flag : uint8_t { C = 0x01, Z = 0x02, I = 0x04, D = 0x08, V = 0x40, N = 0x80 };
  /// The two bits of `p` that are no flags; PHP pushes them as ones.
  static constexpr uint8_t kAlwaysSet = 0x30;

  uint8_t a = 0;
  uint8_t x = 0;
  uint8_t y = 0;
  uint8_t s = 0xFD;
  uint8_t p = kAlwaysSet;
  uint16_t pc = 0;

  // 65816 only.
  uint8_t b = 0; ///< The accumulator's high byte.
  uint8_t dataBank = 0;
  uint16_t direct = 0;

  bool flag(Flag which) const { return (p & which) != 0; }
  void setFlag(Flag which, bool on) { p = (p & ~which) | (on ? which : 0); }
  bool operator==(const Registers&) const = default;
};

} // namespace nibproof::machine
