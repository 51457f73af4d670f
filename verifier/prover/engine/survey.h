// What can be told of a program without running it: its instructions, its routines, and the cells
// that its stores name. This picks the entries and the default assumptions; no proof rests on it otherwise.
#pragma once

#include "verifier/spec/problem.h"

namespace nibproof::prover {

class Survey {
public:
  /// `inert` cells are not run where they lie.
  Survey(const AddressMap& map, const spec::CheckSpec& spec, const llvm::BitVector& inert);

  /// Instruction addresses, in source order. A binary's are recovered by following its code.
  const std::vector<uint16_t>& instructions() const { return instructions_; }
  /// Where control may go next, into a call too.
  llvm::SmallVector<uint16_t, 2> ledToBy(const Instruction& instruction) const;
  /// The other way round.
  llvm::SmallVector<uint16_t, 2> leadingTo(uint16_t address) const;
  /// The instructions that alone lead up to it, with no call among them, and itself last.
  std::vector<uint16_t> straightRunTo(uint16_t address, size_t longest) const;
  /// Those that `entry` leads to, through calls too.
  llvm::BitVector reach(uint16_t entry) const;
  /// The first instruction, and each labelled one that neither it, `declared` nor another such reaches.
  std::vector<uint16_t> roots(const std::vector<spec::Entry>& declared) const;
  /// Assembled cells that were given no value.
  const llvm::BitVector& reserved() const { return reserved_; }
  /// The bytes of instructions.
  const llvm::BitVector& code() const { return code_; }
  /// Every store that names its cell or its base, itself or by a pointer that was just set.
  const std::vector<uint16_t>& stores() const { return stores_; }
  /// Adds the cells that one of those names to `cells`.
  void markNamedCells(uint16_t address, llvm::BitVector& cells) const;
  /// The instructions that name an address of some slot's switches.
  const std::vector<uint16_t>& cardAccesses() const { return cardAccesses_; }
  /// The cells that an INC or a DEC names.
  const std::set<uint16_t>& counters() const { return counters_; }
  /// What some JSR names.
  const std::set<uint16_t>& callees() const { return callees_; }
  /// The subroutines that touch a phase, and neither poll the latch nor turn Q7 on.
  const std::set<uint16_t>& seekers() const { return seekers_; }
  /// The operand of each `LDX #` whose value goes on to index a controller's address.
  const std::set<uint16_t>& slotOperands() const { return slotOperands_; }
  /// The cells that an LDX reads for the same.
  const std::set<uint16_t>& slotCells() const { return slotCells_; }

private:
  bool follow(uint16_t entry, llvm::BitVector& starts) const;
  bool overlaps(const llvm::BitVector& fresh, const llvm::BitVector& sure) const;
  void recoverCode(const llvm::BitVector& inert);
  std::optional<Instruction> aimOf(Instruction store) const;
  void sortOperands();
  void findSeekers(const llvm::BitVector& starts);

  const AddressMap& map_;
  const spec::CheckSpec& spec_;
  std::vector<uint16_t> instructions_;
  std::vector<uint16_t> stores_;
  llvm::BitVector data_;
  llvm::BitVector labelled_;
  llvm::BitVector reserved_;
  llvm::BitVector code_;
  std::vector<std::pair<uint16_t, uint16_t>> edges_; ///< To and from, in order.
  std::vector<uint16_t> cardAccesses_;
  std::set<uint16_t> counters_;
  std::set<uint16_t> callees_;
  std::set<uint16_t> seekers_;
  std::set<uint16_t> slotOperands_;
  std::set<uint16_t> slotCells_;
};

/// The controller address, 0 to 15, that the instruction's operand names, if it names one.
std::optional<uint8_t> namedSwitch(const Instruction& instruction);

/// What the instruction does to the disk, by the look of it.
enum class DiskUse : uint8_t { None, Phase, Poll, Write };
DiskUse diskUse(const AddressMap& map, const Instruction& instruction);

} // namespace nibproof::prover
