// How a loop is run: turn by turn while that is needed or cheap, and else closed with an invariant.
#pragma once

#include "verifier/prover/engine/flow.h"
#include "verifier/prover/engine/ranking.h"
#include "verifier/prover/exec/world.h"

#include <list>

namespace nibproof::prover {

/// One loop, as reached by one chain of calls.
class LoopRunner {
public:
  LoopRunner(LoopSummaries& summaries, bool waits) : waits_(waits), summaries_(summaries) {}

  void enter(uint64_t work) {
    constexpr uint32_t kLongerThanSector = 1'000;
    longBefore_ |= run_.turns > kLongerThanSector;
    run_ = {.startWork = work, .turnWork = work, .lastTurnWork = work};
  }
  /// Some path leaves, so the number of turns is not certain.
  void leave() { run_.left = true; }
  /// The paths that have come round are about to go again.
  void nextTurn(uint64_t work) {
    ++run_.turns;
    run_.lastTurnWork = std::exchange(run_.turnWork, work);
  }
  /// `state` is at the head for the first turn. If an earlier stay showed what the loop does, it starts out
  /// as wide.
  void arrive(World& world, State& state);
  /// Readies `state`, which is back at the head, for that turn. Gives false if earlier turns already cover
  /// it. `depth` is the number of calls that lead here.
  bool goRound(World& world, State& state, const FlowGraph::Loop& shape, size_t depth);

private:
  struct Closure {
    Invariant invariant;
    uint64_t began = 0;      ///< As Marks::round has it, for the latest form of the invariant.
    std::vector<Turn> turns; ///< From that form.
  };

  /// One stay in the loop.
  struct Run {
    uint32_t turns = 0;
    uint32_t encodingTurns = 0;
    uint64_t startWork = 0;
    uint64_t turnWork = 0;
    uint64_t lastTurnWork = 0; ///< When the turn that has just ended began.
    bool left = false;
    std::list<Closure> closures;   ///< The latest used first.
    std::set<uint64_t> beginnings; ///< Of every form of every invariant.
    bool mustEnd = false;
    bool lostTurn = false; ///< A path came round that cannot be traced to an invariant.
  };

  bool unrolls(const World& world, const State& state, bool mustEnd, bool unrolled) const;
  void noteTurn(World& world, const State& state);
  void begin(World& world, Closure& closure, State& state);
  bool shownToEnd(Domain& domain) const;
  bool close(World& world, State& state, bool summarises, bool gently);

  Run run_;
  /// As FlowGraph::Loop has it. Such a loop has no counter, and leaves Marks::round to the loop round it.
  bool waits_;
  bool touchesCard_ = false;
  bool longBefore_ = false;  ///< An earlier stay took many turns, as one that wipes a track does.
  LoopSummaries& summaries_; ///< From earlier stays.
};

} // namespace nibproof::prover
