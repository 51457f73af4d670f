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

/// A register or cell that differs between the turns of a loop.
struct Loose {
  unsigned growths = 0; ///< How often its set has grown.
  ByteSet limits;       ///< The constants that the loop compares it with.
};

/// The states seen at the top of one loop, as one that grows until it covers every later turn.
struct Invariant {
  State state;
  std::map<Location, Loose> loose; ///< Each holds a blur, or a variable that nothing else does.
  bool looseEpoch = false;
};

/// What a loop was found to change, and to what. It names no variable, so it serves a later visit to the
/// loop. It is only a guess at the invariant, which leq() still has to bear out.
struct LoopSummary {
  struct Change {
    ByteSet values;
    bool foreign = false;
    bool blurred = false;
    Loose loose;
  };
  std::map<Location, Change> changes;
  bool looseEpoch = false;
};

/// One loop's, by the switches and the encoder that it was run with.
using LoopSummaries = std::map<std::pair<uint64_t, uint16_t>, LoopSummary>;
/// Every loop's, by the calls that lead to it and its place among their subroutine's loops.
using LoopMemory = std::map<std::vector<uint32_t>, LoopSummaries>;

bool sameSlots(Domain& domain, const State& a, const State& b);
/// I matters to a rule but is in no rule's state, so a path that has it clear must not hide behind another.
bool sameInterruptMask(Domain& domain, const State& a, const State& b);
/// Whether one invariant may cover both: they are alike, with the same counts and interrupt mask.
bool comparable(Domain& domain, const State& a, const State& b);

bool leq(Domain& domain, const State& state, const Invariant& invariant);

/// A value that keeps growing is given up altogether, unless `gently`.
void widen(Domain& domain, Invariant& invariant, const State& next, bool gently);

/// Adds what the invariant has come to.
void summarise(Domain& domain, const Invariant& invariant, LoopSummary& summary);
/// An invariant that covers `state`, and all that the summary says the loop makes of it.
Invariant widenAtOnce(Domain& domain, const State& state, const LoopSummary& summary);

} // namespace nibproof::prover
