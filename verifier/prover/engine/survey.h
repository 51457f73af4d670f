// What can be told of a program without running it: its instructions, its routines, and the cells
// that its stores name. This picks the entries and the default assumptions; no proof rests on it otherwise.
#pragma once

#include "asm/program/address_map.h"
#include "verifier/spec/check_spec.h"

namespace nibproof::prover {

class Survey {
public:
  Survey(const AddressMap& map, const spec::CheckSpec& spec);

  /// Instruction addresses, in source order. A binary's are recovered by following its code.
  const std::vector<uint16_t>& instructions() const { return instructions_; }
  /// Those that `entry` leads to, through calls too.
  llvm::BitVector reach(uint16_t entry) const;
  /// The first instruction, and each labelled one that neither it, `declared` nor another such reaches.
  std::vector<uint16_t> roots(const std::vector<spec::Entry>& declared) const;
  /// Assembled cells that need not hold their assembled values: reserved, or named by a store.
  const llvm::BitVector& changeable() const { return changeable_; }

private:
  bool follow(uint16_t entry, llvm::BitVector& starts) const;
  void recoverCode(const spec::CheckSpec& spec);
  void markNamedCells(const Instruction& store);

  const AddressMap& map_;
  std::vector<uint16_t> instructions_;
  llvm::BitVector data_;
  llvm::BitVector labelled_;
  llvm::BitVector changeable_;
};

/// The controller address, 0 to 15, that the instruction's operand names, if it names one.
std::optional<uint8_t> namedSwitch(const Instruction& instruction);

} // namespace nibproof::prover
