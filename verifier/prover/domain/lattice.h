// One state that stands for several. A state stands for every machine that some choice of its variables
// makes.
//
//   join    stands for every machine that either of two states does
//   leq     tells that an invariant stands for every machine that a state does; it may miss that
//   widen   makes leq hold, by steps that soon come to an end
//
// Switches and the rules' counts are never blurred, so these take only states that are State::alike.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// How much a join may forget, from least to most.
enum class Loss : uint8_t {
  OnlyTheSlot, ///< Nothing, and the slot is what tells the two apart.
  None,        ///< Nothing but what was learnt of past hardware reads.
  ButNoTie,    ///< Anything but the tie between a cell and the variable that it follows on both paths.
  Any,
};

/// Gives nothing if more would be lost than is `allowed`.
std::optional<State> join(Domain& domain, const State& a, const State& b, Loss allowed = Loss::Any);

/// A cell's address, or kAddresses plus a register's number.
using Location = uint32_t;

/// The states seen at the top of one loop, as one that grows until it covers every later turn.
struct Invariant {
  State state;
  /// The registers and cells that differ between turns. Each has a variable to itself, and a count of
  /// the times that its set has grown.
  std::map<Location, unsigned> loose;
  bool looseEpoch = false;
};

bool sameSlots(Domain& domain, const State& a, const State& b);
/// I matters to a rule but is in no rule's state, so a path that has it clear must not hide behind another.
bool sameInterruptMask(Domain& domain, const State& a, const State& b);
/// Whether one invariant may cover both: they are alike, with the same slots and interrupt mask.
bool comparable(Domain& domain, const State& a, const State& b);

bool leq(Domain& domain, const State& state, const Invariant& invariant);

/// A value that keeps growing is given up altogether, unless `gently`.
void widen(Domain& domain, Invariant& invariant, const State& next, bool gently);

} // namespace nibproof::prover
