// The byte functions from which the prover builds every instruction. They are written apart from
// the machine's arithmetic, and the tests hold the two against each other for every input.
#pragma once

#include "asm/isa/isa.h"

#include <cstdint>

namespace nibproof::prover {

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
