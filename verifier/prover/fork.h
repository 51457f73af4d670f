// An instruction that cannot go on until more is known asks for the path to be forked. It has changed
// nothing by then, and is run again on each part.
#pragma once

#include "verifier/prover/world.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

struct Fork {
  enum class Kind : uint8_t {
    Plain,
    Branch,
    /// The first part is told that it stays in its page, and the second that it does not. The variable
    /// may be the carry of a sum of two unknowns, which running the instruction again would make anew.
    Crossing,
  };
  VarId var = 0;
  llvm::SmallVector<ByteSet, 2> parts;
  Kind kind = Kind::Plain;
};

/// Splits `var`'s values by the class that `classify` gives each, in the classes' order.
template <class Classify>
Fork forkBy(World& world, const State& state, VarId var, Classify&& classify) {
  llvm::SmallVector<std::pair<uint32_t, ByteSet>, 4> classes;
  const ByteSet& domain = world.values.domain(state.path, var);
  for (uint8_t x : domain) {
    const uint32_t key = classify(x);
    auto* place = llvm::partition_point(classes, [&](const auto& entry) { return entry.first < key; });
    if (place == classes.end() || place->first != key)
      place = classes.insert(place, {key, ByteSet()});
    place->second.insert(x);
  }
  world.values.work += domain.count() / 16;
  Fork fork{var};
  for (const auto& entry : classes)
    fork.parts.push_back(entry.second);
  return fork;
}

/// One part for each byte that `value` may be.
inline Fork forkOn(World& world, const State& state, Value value) {
  return forkBy(world, state, value.var, [&](uint8_t x) { return world.values.at(value, x); });
}

/// Where the operands depend on several variables, a fork that removes the one with fewest values. Unless
/// `always`, only if the slot is among them: every controller address hangs on it.
inline std::optional<Fork> forkToSeparate(World& world, const State& state, llvm::ArrayRef<Value> operands,
                                          bool always) {
  // Beside the slot there is often a phase number, which will have to be told apart in any case.
  constexpr unsigned kSlotRank = 9;
  const auto rank = [&](Value value) {
    return value.var == world.inputs.slot() ? kSlotRank : world.possible(state, value).count();
  };
  Value fewest;
  bool several = false;
  for (Value operand : operands) {
    operand = world.values.fold(state.path, operand);
    if (operand.isConstant())
      continue;
    several |= fewest.isSet() && fewest.var != operand.var;
    always |= operand.var == world.inputs.slot();
    if (!fewest.isSet() || rank(operand) < rank(fewest))
      fewest = operand;
  }
  return several && always ? std::optional(forkOn(world, state, fewest)) : std::nullopt;
}

} // namespace nibproof::prover
