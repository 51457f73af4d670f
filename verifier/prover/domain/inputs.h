// What holds when a routine is entered: the facts, the defaults, and a record of which were used.
#pragma once

#include "verifier/prover/domain/state.h"

#include <llvm/ADT/BitVector.h>

namespace nibproof::prover {

/// Why the prover cannot start from the routine's facts, if it cannot.
std::optional<std::string> unusableFact(const spec::Problem& problem);

class Inputs {
public:
  Inputs(const spec::Problem& problem, Values& values, rules::Assumptions& assumptions, bool pageZeroLasts);

  State entryState();
  /// Its low three bits are the slot. The rest are the bits that facts with a mask leave open.
  VarId slot() const { return slot_; }
  static constexpr uint8_t slotIn(uint8_t x) { return x % 8; }
  Value slotNumber() const { return slotNumber_; }
  /// The byte that a fact in the slot gives when that variable is `x`.
  uint8_t slotFactAt(const Fact& fact, uint8_t x) const;
  /// Whether some register or cell holds a function of the slot.
  bool slotMatters() const { return slotMatters_; }
  uint8_t entryStack() const { return entryStack_; }

  /// The value of a cell that the path has not written.
  Value cell(uint16_t address, uint32_t epoch) {
    consulted_.set(address);
    return fixed_[address] ? Value::of(problem_.map.byte(address)) : unknownCell(address, epoch);
  }
  /// What the cell holds, which may be a blur.
  Value content(const State& state, uint16_t address) {
    const Value written = state.memory.get(address);
    return written.isSet() ? written : cell(address, state.epoch);
  }
  /// What a read of the cell gets.
  Value cell(const State& state, uint16_t address) {
    const Value value = content(state, address);
    return value.isBlur() ? unblur(value, address) : value;
  }
  /// The same, and later reads get the same variable.
  Value hold(State& state, uint16_t address) {
    Value value = content(state, address);
    if (value.isBlur())
      state.memory.set(address, value = unblur(value, address));
    return value;
  }

  /// Whether the cell is part of the program or has a fact.
  bool known(uint16_t address) const { return known_[address]; }
  const llvm::BitVector& knownCells() const { return known_; }
  /// The known cells that are not fixed.
  llvm::BitVector variables() const { return llvm::BitVector(known_).reset(fixed_); }
  /// Whether the cell is taken to hold its assembled byte.
  bool fixed(uint16_t address) const { return fixed_[address]; }
  /// Whether the cell keeps its value from one epoch to the next.
  bool lasting(uint16_t address) const {
    return known_[address] || isIo(address) || address / 256 == kStackPage / 256 ||
           (pageZeroLasts_ && address < kStackPage);
  }
  uint32_t newEpoch() { return ++epochs_; }

  /// The pointer whose bytes these were on entry, if they are one.
  std::optional<Fact::Pointer> pointerOf(Value low, Value high) const;
  /// The facts about cells behind pointers, in the order of their places in State::registers.
  llvm::ArrayRef<const Fact*> behind() const { return behind_; }

  /// The facts that were used, in words.
  std::vector<std::string> factsUsed() const;
  /// The cells whose values on entry were looked at.
  const llvm::BitVector& consulted() const { return consulted_; }

private:
  Value unknownCell(uint16_t address, uint32_t epoch);
  Value unblur(Value blur, uint16_t address);
  Value make(const Fact* fact, Variable variable);
  Value makeFlag(Fact::Target target, uint8_t whenClear, uint8_t whenSet);

  const spec::Problem& problem_;
  Values& values_;
  rules::Assumptions& assumptions_;
  bool pageZeroLasts_;
  bool slotMatters_ = false;
  uint8_t entryStack_ = kEntryStack;
  VarId slot_ = 0;
  Value slotNumber_;
  std::map<const Fact*, unsigned> firstOpenBit_; ///< In the slot variable, for each fact with a mask.
  std::vector<const Fact*> behind_;
  llvm::BitVector fixed_;
  llvm::BitVector known_;
  llvm::BitVector consulted_;
  llvm::DenseMap<uint64_t, Value> cells_;
  std::set<const Fact*> used_;
  uint32_t epochs_ = 0;
};

} // namespace nibproof::prover
