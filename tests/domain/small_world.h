// States so small that the machines which they stand for can be listed. A machine here is a slot, three
// registers and two cells.
#pragma once

#include "tests/domain/dice.h"
#include "verifier/prover/domain/lattice.h"

#include <bitset>

namespace nibproof::test {

/// A set of machines, each numbered by its six bytes as digits. A digit of 4 stands for any larger byte too.
struct Machines {
  static constexpr unsigned kBase = 5;
  std::bitset<size_t{kBase} * kBase * kBase * kBase * kBase * kBase> members;

  Machines operator|(const Machines& other) const { return {members | other.members}; }
  bool covers(const Machines& other) const { return (other.members & ~members).none(); }
  bool operator==(const Machines&) const = default;
};

class SmallWorld {
public:
  enum Part : uint8_t { A, X, Y, Cell, OtherCell };
  static constexpr Part kParts[] = {A, X, Y, Cell, OtherCell};
  static constexpr uint8_t kNop = 0xEA;

  /// On entry the slot is in 1..3 and each part is in 0..3. The states stand at the instruction `opcode`.
  explicit SmallWorld(uint64_t seed = 0, prover::Precision precision = {}, uint8_t opcode = kNop);

  prover::Value get(const prover::State& state, Part part);
  static void set(prover::State& state, Part part, prover::Value value);
  const ByteSet& possible(const prover::State& state, Part part) {
    return domain.possible(state, get(state, part));
  }
  /// `function` of `value`.
  prover::Value through(const prover::State& state, prover::Value value,
                        llvm::function_ref<uint8_t(uint8_t)> function);
  /// The entry state, once it is known that `var` is in `kept`.
  prover::State where(prover::VarId var, const ByteSet& kept);
  prover::VarId input(Part part) { return get(entry, part).var; }

  /// `state` after a few random assignments and narrowings.
  prover::State wander(prover::State state);
  /// The two arms of a branch, after each has run on a little. Unless `narrowing`, they take no more
  /// branches.
  std::array<prover::State, 2> arms(bool narrowing);

  /// Tries every choice of the state's variables.
  Machines machines(const prover::State& state);

private:
  prover::VarId anyInput();
  ByteSet someOf(const ByteSet& set);
  prover::State assignSome(prover::State state);

  Program program_;
  spec::CheckSpec spec_;
  AddressMap map_;
  spec::Problem problem_;

public:
  Dice dice;
  prover::Domain domain;
  const prover::State entry;
};

} // namespace nibproof::test
