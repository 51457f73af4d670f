// An instruction that cannot go on until more is known asks for the path to be forked. It has changed
// nothing by then, and is run again on each part.
#pragma once

#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

struct Fork {
  enum class Kind : uint8_t {
    Plain,
    Branch,
    /// The first part is told that it stays in its page, and the second that it does not. The variable
    /// may be the carry of a sum of two unknowns, which running the instruction again would make anew.
    Crossing,
    RunOn, ///< In the first part the motor of `card` still runs, and in the second it has stopped.
  };
  VarId var = 0;
  llvm::SmallVector<ByteSet, 2> parts;
  Kind kind = Kind::Plain;
  rules::CardId card = rules::kNoCard;
};

/// Splits `var`'s values by the class that `classify` gives each, in the classes' order.
template <class Classify>
Fork forkBy(World& world, const State& state, VarId var, Classify&& classify) {
  llvm::SmallVector<std::pair<uint32_t, ByteSet>, 4> classes;
  const ByteSet& domain = world.domain.values.domain(state.path, var);
  for (uint8_t x : domain) {
    const uint32_t key = classify(x);
    auto* place = std::partition_point(classes.begin(), classes.end(),
                                       [&](const auto& entry) { return entry.first < key; });
    if (place == classes.end() || place->first != key)
      place = classes.insert(place, {key, ByteSet()});
    place->second.insert(x);
  }
  world.domain.effort.spend(price::kEvaluation, domain.count());
  Fork fork{var};
  for (const auto& entry : classes)
    fork.parts.push_back(entry.second);
  return fork;
}

/// One part for each byte that `value` may be.
Fork forkOn(World& world, const State& state, Value value);

/// Where the operands depend on several variables, a fork that removes the one with fewest values. Unless
/// `always`, only if the slot is among them and the precision is not coarse.
std::optional<Fork> forkToSeparate(World& world, const State& state, llvm::ArrayRef<Value> operands,
                                   bool always);

/// Narrows `state` to one part of the fork, and tells the rules what the code has learnt. Gives whether the
/// path goes on.
bool takePart(World& world, State& state, const Fork& fork, size_t part);

} // namespace nibproof::prover
