// Merging paths that meet, and closing loops of unknown length.
#pragma once

#include "verifier/prover/world.h"

namespace nibproof::prover {

/// Makes `into` stand for `other` too, which must be alike. Gives false, and changes nothing, where the
/// two are better kept apart; that is less likely the more `alike` states wait at this place already.
bool merge(World& world, State& into, const State& other, size_t alike);

/// The states seen at the top of one loop, as one that grows until it covers every later turn.
class Invariant {
public:
  explicit Invariant(State first) : state_(std::move(first)) {}

  const State& state() const { return state_; }
  /// Whether `next` may be absorbed here: it is alike, and for the same slots.
  bool accepts(World& world, const State& next) const;
  /// Grows to cover `next`. Gives false if it did already. A value that keeps growing is given up
  /// altogether, unless `gently`.
  bool absorb(World& world, const State& next, bool gently);

private:
  State state_;
  /// The registers and cells that differ between turns. Each has a variable to itself, and a count of
  /// the times that its set has grown.
  std::map<uint32_t, unsigned> loose_;
  bool looseEpoch_ = false;
};

} // namespace nibproof::prover
