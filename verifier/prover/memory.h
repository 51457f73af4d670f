// Loads and stores at addresses that may be only partly known. The controller is bus.h's business.
#pragma once

#include "verifier/prover/world.h"

namespace nibproof::prover {

/// The IIgs registers that read back what was stored, and so behave as cells.
inline constexpr uint16_t kSlotRomSelect = 0xC02D;
inline constexpr uint16_t kDiskRegister = 0xC031;
inline constexpr uint16_t kSpeedRegister = 0xC036;

/// high * 256 + low + index.
struct Address {
  Value low;
  Value high;
  Value index = Value::of(0);
  bool wraps = false;   ///< The sum stays in page zero.
  bool unknown = false; ///< Nothing is known of `high`, so it is assumed to point somewhere harmless.

  static Address of(uint16_t address) { return {Value::of(address), Value::of(address >> 8)}; }
  bool isConstant() const { return (low.var | high.var | index.var) == 0; }
  /// The one variable that it depends on; 0 for none or several.
  VarId soleVariable() const;
  uint16_t sum(uint8_t lowByte, uint8_t highByte, uint8_t indexByte) const {
    return wraps ? static_cast<uint8_t>(lowByte + indexByte) : highByte * 256 + lowByte + indexByte;
  }
  /// The address when its sole variable is `x`.
  uint16_t at(const Values& values, uint8_t x) const {
    return sum(values.at(low, x), values.at(high, x), values.at(index, x));
  }
};

Value load(World& world, const State& state, uint16_t address);
Value load(World& world, const State& state, const Address& address);
void store(World& world, State& state, uint16_t address, Value value);
/// Where the address is not known exactly, each cell that it may be may keep its old value.
void store(World& world, State& state, const Address& address, Value value);

/// A byte of which nothing is known, from a device or the ROM.
Value unknownByte(World& world, uint16_t at);

} // namespace nibproof::prover
