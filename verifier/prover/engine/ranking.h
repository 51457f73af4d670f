// Shows that a loop ends though it was closed with an invariant: some counter moves on each turn, and can
// never come round to a value that it had before.
#pragma once

#include "verifier/prover/domain/lattice.h"

namespace nibproof::prover {

/// What one way round the loop does to each counter that it can be followed for.
struct Turn {
  /// For each value that the counter may have at the head, the one that it has next time.
  using Steps = std::vector<std::pair<uint8_t, uint8_t>>;
  std::map<Location, Steps> counters; ///< The registers and cells that change.
  std::set<Location> lost;            ///< Those that change in a way that cannot be followed.
  Trie<Value, 4> memory;              ///< At the head.
  bool newEpoch = false;
};

/// For a path that left the head as `from` and has come round as `state`.
Turn turnBetween(Domain& domain, const State& from, const State& state);

/// Whether every sequence of these turns is finite. A turn that leaves one counter alone may count down
/// another.
bool mustStop(std::vector<const Turn*> turns);

} // namespace nibproof::prover
