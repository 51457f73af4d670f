#include "verifier/prover/domain/alu.h"

namespace nibproof::prover {
namespace {

uint8_t additionFlags(uint8_t a, uint8_t b, uint8_t carry) {
  const unsigned sum = a + b + carry;
  const bool overflow = (~(a ^ b) & (a ^ sum) & 0x80) != 0;
  return (sum & flag::kN) | (overflow ? flag::kV : 0) | (sum % 256 == 0 ? flag::kZ : 0) | sum >> 8;
}

/// The sum with only its low digit adjusted.
unsigned halfAdjustedSum(uint8_t a, uint8_t b, uint8_t carry) {
  unsigned low = (a & 15) + (b & 15) + carry;
  if (low >= 10)
    low = ((low + 6) & 15) + 16;
  return (a & 0xF0) + (b & 0xF0) + low;
}

} // namespace

uint8_t evaluate(Fn fn, uint8_t a, uint8_t b, uint8_t carry) {
  carry &= 1;
  switch (fn) {
  case Fn::And:
    return a & b;
  case Fn::Or:
    return a | b;
  case Fn::Eor:
    return a ^ b;
  case Fn::RotateLeft:
    return a << 1 | carry;
  case Fn::RotateRight:
    return a >> 1 | carry << 7;
  case Fn::TopBit:
    return a >> 7;
  case Fn::ZeroFlag:
    return a == 0 ? flag::kZ : 0;
  case Fn::Add:
    return a + b + carry;
  case Fn::AddFlags:
    return additionFlags(a, b, carry);
  case Fn::Subtract:
    return a - b - (1 - carry);
  case Fn::SubtractFlags:
    return additionFlags(a, ~b, carry);
  case Fn::CompareFlags:
    return additionFlags(a, ~b, 1) & ~flag::kV;
  case Fn::DecimalAdd: {
    const unsigned sum = halfAdjustedSum(a, b, carry);
    return sum >= 0xA0 ? sum + 0x60 : sum;
  }
  case Fn::DecimalAddFlags: {
    const unsigned sum = halfAdjustedSum(a, b, carry);
    const bool overflow = (~(a ^ b) & (a ^ sum) & 0x80) != 0;
    return (sum & flag::kN) | (overflow ? flag::kV : 0) | (additionFlags(a, b, carry) & flag::kZ) |
           (sum >= 0xA0 ? flag::kC : 0);
  }
  case Fn::DecimalSubtract: {
    int low = (a & 15) - (b & 15) + carry - 1;
    if (low < 0)
      low = ((low - 6) & 15) - 16;
    const int difference = (a & 0xF0) - (b & 0xF0) + low;
    return difference < 0 ? difference - 0x60 : difference;
  }
  case Fn::DecimalSubtract65C02: {
    const int difference = a - b + carry - 1;
    return difference - (difference < 0 ? 0x60 : 0) - ((a & 15) - (b & 15) + carry - 1 < 0 ? 6 : 0);
  }
  }
  return 0;
}

} // namespace nibproof::prover
