// Where two states differ. Both join and widen start from this.
#pragma once

#include "verifier/prover/domain/lattice.h"

namespace nibproof::prover {

/// What the register or cell holds, which may be a blur.
Value exactValueAt(Domain& domain, const State& state, Location location);
/// Something that stands for that. An unknown cell of a buffer is not worth a variable in each epoch.
Value valueAt(Domain& domain, const State& state, Location location);
void assign(State& state, Location location, Value value);

struct Difference {
  Location location;
  std::array<Value, 2> sides; ///< Constants, where the path leaves one possibility.
  bool inBulk = false;        ///< One side is a blur, or it is one of so many that it may as well be.

  bool dependsOnlyOn(VarId var) const {
    return (sides[0].isConstant() || sides[0].var == var) && (sides[1].isConstant() || sides[1].var == var);
  }
};

using Differences = llvm::SmallVector<Difference, 8>;

Differences differences(Domain& domain, const State& a, const State& b);

/// The function of `var` that is each side's value on that side's path; nothing if no function can be.
std::optional<Value> piecewise(Domain& domain, const State& a, const State& b, const Difference& difference,
                               VarId var);

/// Widens `a`'s narrowings to allow `b`'s. Gives the variables that both had narrowed, differently.
llvm::SmallVector<Trail::Link, 8> unite(Domain& domain, Narrowings& a, const Narrowings& b);

/// The cells that an unknown pointer may reach in a state that stands for both.
Trie<bool, 4> exposedInBoth(Domain& domain, const State& a, const State& b);

} // namespace nibproof::prover
