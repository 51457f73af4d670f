// One routine to prove or to replay, with what holds when it is entered.
#pragma once

#include "asm/program/address_map.h"
#include "verifier/spec/check_spec.h"
#include "verifier/spec/leftovers.h"

#include <memory>

namespace nibproof::spec {

/// A fact about where the slot lives that the code implies, and the instruction that showed it.
struct Inference {
  Fact fact;
  uint16_t at = 0;
  bool compared = false; ///< With the slot that was inferred before, which so may be another.
};

struct Problem {
  const AddressMap& map;
  const CheckSpec& spec;
  uint16_t entry = 0;
  std::vector<Fact> facts;       ///< Where two speak of one thing, the later holds.
  std::vector<Fact> calleeFacts; ///< For cells that would otherwise be unknown.
  llvm::BitVector changeable;    ///< Assembled cells that are unknown all the same.
  /// An assembled cell holds one of these, its own byte among them. Any other may hold these, or anything.
  std::shared_ptr<const Leftovers> left = std::make_shared<Leftovers>();
  llvm::BitVector code{kAddresses}; ///< The bytes of instructions.
  bool drives35 = false;            ///< It stores to the IIgs's DISKREG.
  /// The changeable cells that were given no value. The others are so because of a store that was not
  /// followed.
  llvm::BitVector reserved{kAddresses};
  Intents intends;
  std::vector<Promise> ensures;    ///< Those of the spec that are about this routine.
  std::vector<Inference> inferred; ///< The last of `facts`.
  std::vector<PlacedFact> placedFacts = spec.placedFacts;
  bool isPart = false;         ///< Its callers are not followed, so it may never get some of its inputs.
  bool isGuess = false;        ///< Nothing is seen to call it, and it may be data.
  bool mayHaveCallers = false; ///< It is a guess, and some of the program is not followed.
  bool isSeeker =
      false; ///< It stands for calls in the middle of a routine, where any phase may have been the last.
  /// The subroutines whose states on entry are to be kept. As a rule, those that only move the head.
  std::set<uint16_t> watched;
  std::optional<uint16_t> watchedAt; ///< Any instruction, for the same.
  std::set<uint16_t> slotCells;      ///< Those that some routine copies straight to a controller's index.
  /// For a burst that is taken by itself: the instructions that lead up to it. With Q7 off, any other ends
  /// the path.
  std::set<uint16_t> prelude;

  std::optional<Leftover> leftIn(uint16_t cell) const { return left->find(cell, entry); }
  bool endsAt(uint16_t address, bool writeMode) const {
    return spec.exits.contains(address) || (!prelude.empty() && !writeMode && !prelude.contains(address));
  }
  /// The last fact about a register, a flag or a switch.
  const Fact* fact(Fact::Target target) const;
  /// The fact in force for a cell.
  const Fact* factFor(uint16_t address) const;
  /// Turns `inferred[index]` into a fact that allows any slot, whatever the routine's own.
  void untie(size_t index);
  /// The fact in words, with its cells named as the program names them.
  std::string textOf(const Fact& fact) const;
  std::string textOf(const PlacedFact& placed) const {
    return textOf(placed.fact) + " at " + map.name(placed.at);
  }
  bool hasFactAt(uint16_t address) const;
};

/// Whether the instruction is followed by a branch on the N that it sets.
bool testsNext(const AddressMap& map, uint16_t address);

/// Instruction::successors, past the inline bytes of a call and without the way on from one that never
/// returns.
llvm::SmallVector<uint16_t, 2> successorsOf(const Instruction& instruction, const AddressMap& map,
                                            const CheckSpec& spec);

} // namespace nibproof::spec
