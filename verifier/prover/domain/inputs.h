// What holds when a routine is entered: the facts, the defaults, and a record of which were used.
#pragma once

#include "verifier/prover/domain/state.h"
#include "verifier/spec/problem.h"

namespace nibproof::prover {

/// The assumptions that a proof makes unless a fact says otherwise.
enum class Default : uint8_t {
  XIsSlot,
  Q7Off,
  DriveReady,
  DecimalOff,
  StackLevel,
  AssembledData,
  UnknownPointer,
  Banks,
  MonitorWait,
  MonitorText,
  Emulation,
  IwmSlow,
  IwmModeStore,
};

class Inputs {
public:
  Inputs(const spec::Problem& problem, Values& values, bool xIsSlot);

  State entryState();
  VarId slot() const { return slot_.var; }
  /// Whether some register or cell holds a function of the slot.
  bool slotMatters() const { return slotMatters_; }
  uint8_t entryStack() const { return entryStack_; }

  /// The value of a cell that the path has not written.
  Value cell(uint16_t address, uint32_t epoch) {
    if (!fixed_[address])
      return unknownCell(address, epoch);
    consulted_.set(address);
    return Value::of(problem_.map.byte(address));
  }
  Value cell(const State& state, uint16_t address) {
    const Value written = state.memory.get(address);
    return written.isSet() ? written : cell(address, state.epoch);
  }
  /// Whether the cell is part of the program or has a fact.
  bool known(uint16_t address) const { return known_[address]; }
  /// Whether the cell is taken to hold its assembled byte.
  bool fixed(uint16_t address) const { return fixed_[address]; }
  /// Whether the cell keeps its value from one epoch to the next.
  bool lasting(uint16_t address) const {
    return known_[address] || isIo(address) || address / 256 == kStackPage / 256;
  }
  uint32_t newEpoch() { return ++epochs_; }

  void use(Default assumption) { defaults_ |= 1U << static_cast<unsigned>(assumption); }
  /// The facts and defaults that were used, in words.
  std::vector<std::string> assumptions() const;
  /// Assembled cells whose values were relied on.
  const llvm::BitVector& consulted() const { return consulted_; }
  /// The facts in force for a cell or register, if any.
  const Fact* factFor(uint16_t address) const;

private:
  Value unknownCell(uint16_t address, uint32_t epoch);
  Value slotFunction(Fact::SlotTerm term);
  Value make(const Fact* fact, Variable variable);
  Value makeRegister(Fact::Target target);
  Value makeFlag(Fact::Target target, uint8_t whenClear, uint8_t whenSet);

  const spec::Problem& problem_;
  Values& values_;
  bool xIsSlot_;
  bool slotMatters_ = false;
  uint8_t entryStack_ = kEntryStack;
  Value slot_;
  llvm::BitVector fixed_;
  llvm::BitVector known_;
  llvm::BitVector consulted_;
  llvm::DenseMap<uint64_t, Value> cells_;
  std::set<const Fact*> used_;
  uint32_t epochs_ = 0;
  uint32_t defaults_ = 0;
};

} // namespace nibproof::prover
