// The byte functions from which the prover builds every instruction. They are written apart from
// the machine's arithmetic, and the tests hold the two against each other for every input.
#pragma once

#include <cstdint>

namespace nibproof::prover {

/// Bits of the status register.
namespace flag {
inline constexpr uint8_t kC = 0x01, kZ = 0x02, kI = 0x04, kD = 0x08, kV = 0x40, kN = 0x80;
/// Bits 4 and 5, which PHP always pushes set.
inline constexpr uint8_t kPushed = 0x30;
} // namespace flag

/// A function of two bytes and a carry. The ...Flags ones give N, V, Z and C at their status bits.
enum class Fn : uint8_t {
  And,
  Or,
  Eor,
  RotateLeft,
  RotateRight,
  TopBit,   ///< Bit 7 as 0 or 1.
  ZeroFlag, ///< The Z bit for this result.
  Add,
  AddFlags,
  Subtract,
  SubtractFlags,
  CompareFlags,
  DecimalAdd,
  DecimalAddFlags,      ///< The NMOS part sets N and V half way through the adjustment, and Z before it.
  DecimalSubtract,      ///< On the NMOS 6502 and the 65816.
  DecimalSubtract65C02, ///< Differs where a digit is above 9.
};

uint8_t evaluate(Fn fn, uint8_t a, uint8_t b, uint8_t carry);

} // namespace nibproof::prover
