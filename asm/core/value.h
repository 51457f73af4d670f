// The result of an expression.
#pragma once

#include <cstdint>

namespace nibproof::assembler {

/// Eight bytes with no padding, so that it travels in one register.
struct Value {
  /// Kept to 32 bits even where the dialect has 16, so that -1 can be told from $FFFF.
  int32_t exact = 0;
  bool wide : 1 = false;  ///< More than 16 bits count.
  bool known : 1 = true;  ///< Else a symbol has no value yet, and nothing may be concluded from this one.
  bool ahead : 1 = false; ///< Uses a symbol that is defined further down.
  bool smallAhead : 1 = false; ///< Such a symbol is itself below $100.
  /// Labels and `*` added, less those subtracted: not zero for a place in the output.
  int32_t places : 28 = 0;

  uint32_t number() const { return wide ? static_cast<uint32_t>(exact) : exact & 0xFFFF; }

  /// With another number, derived from this one.
  Value with(uint32_t other) const {
    Value result = *this;
    result.exact = static_cast<int32_t>(other);
    result.places = 0;
    return result;
  }
  Value shifted(unsigned bits) const { return with(number() >> bits); }

  static Value of(uint32_t number) { return {static_cast<int32_t>(number), number > 0xFFFF}; }
  static Value unknown() { return {.known = false}; }
};

} // namespace nibproof::assembler
