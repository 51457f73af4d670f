// Loads and stores at addresses that may be only partly known. The controller is exec/data_access.h's
// business.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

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

Value load(Domain& domain, const State& state, uint16_t address);
Value load(Domain& domain, const State& state, const Address& address);
void store(Domain& domain, State& state, uint16_t address, Value value);
/// Where the address is not known exactly, each cell that it may be may keep its old value.
void store(Domain& domain, State& state, const Address& address, Value value);

/// Any cell of which nothing is known may have changed.
void forgetUnknownCells(Domain& domain, State& state);
/// These cells may hold anything now. Unless the caller also forgets the unknown cells, that holds only of
/// those that are known or were written.
void forgetCells(Domain& domain, State& state, uint32_t first, uint32_t count);

/// A byte of which nothing is known, from a device or the ROM.
Value unknownByte(Domain& domain, uint16_t at);

} // namespace nibproof::prover
