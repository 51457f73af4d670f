#include "verifier/prover/engine/loops.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// A loop runs turn by turn for as long as these allow.
constexpr uint32_t kCountedTurns = 70'000;    ///< Enough for a 16-bit counter.
constexpr uint32_t kUncertainTurns = 1'100;   ///< For one that some paths have already left.
constexpr uint64_t kBriefWork = 1'500;        ///< At the coarse precision, for one that fills no buffer.
constexpr uint64_t kBriefBurstWork = 100'000; ///< The same with Q7 on, where it covers a sector.
constexpr uint32_t kFewTurns = 24; ///< The same, for one that some paths have left: an address field.
constexpr uint64_t kLoopWork = 300'000;
constexpr uint64_t kBurstLoopWork = 4'000'000;

constexpr size_t kMostInvariants = 256;
/// No sector's code has fewer nibbles than this in a run.
constexpr uint32_t kLeastEncodingTurns = 32;

LoopSummaries::key_type summaryKey(const State& state) {
  return {state.watch.switchesKey() << Precision::kMostCases | state.inputCases, state.encoder.head};
}

} // namespace

void LoopRunner::arrive(World& world, State& state) {
  // A seek's first turn is unlike the rest, and only the steps' rule needs to know.
  if (run_.turns != 0 || summaries_.empty() || world.context.family == rules::Family::Steps ||
      state.watch.inWriteMode() || state.watch.exact(world.context) || state.watch.awaitsTest() ||
      (state.watch.timing() && !touchesCard_))
    return;
  if (const auto summary = summaries_.find(summaryKey(state)); summary != summaries_.end()) {
    begin(world, run_.closures.emplace_front(Closure{widenAtOnce(world.domain, state, summary->second)}),
          state);
    run_.left = true;
  }
}

bool LoopRunner::goRound(World& world, State& state, const FlowGraph::Loop& shape, size_t depth) {
  const Precision& precision = world.domain.precision;
  // Only running a loop to its end shows that it has one, and with Q7 on it must.
  const bool mustEnd = state.watch.turn(state.marks.nibble > run_.lastTurnWork);
  const bool unrolled =
      !shape.waits && (precision.unrolled.contains(state.pc) ||
                       (state.marks.nibble > run_.lastTurnWork && state.watch.countsNibbles(world.context)));
  if (precision.coarse && !run_.left && state.marks.encode > run_.lastTurnWork &&
      state.marks.touch <= run_.startWork && ++run_.encodingTurns >= kLeastEncodingTurns)
    state.encoder = {state.pc, static_cast<uint8_t>(depth - std::min<size_t>(depth, 1))};
  if ((!mustEnd || run_.closures.empty()) && unrolls(world, state, mustEnd, unrolled))
    return true;
  // A turn that only waits for the IWM needs no ranking, unless it may undo what other turns count on.
  if (waits_)
    run_.lostTurn = true;
  else if (state.watch.inWriteMode())
    noteTurn(world, state);
  else
    run_.lostTurn |= !run_.closures.empty();
  run_.mustEnd |= mustEnd;

  world.context.at = state.pc;
  touchesCard_ |= state.marks.touch > run_.startWork;
  const bool summarises = precision.coarse && !unrolled && !state.watch.awaitsTest() &&
                          !state.watch.exact(world.context) &&
                          !(state.watch.timing() && state.marks.touch <= run_.startWork);
  if (close(world, state, summarises || (precision.coarse && mustEnd && !unrolled), unrolled))
    return true;
  if (run_.mustEnd && state.watch.writer() != nullptr && !shownToEnd(world.domain))
    state.watch.loopsForever(world.context);
  // A routine that never ends may still be interrupted by another.
  if (!shape.hasExit)
    world.noteLeftovers(state);
  world.settle(state);
  return false;
}

void LoopRunner::noteTurn(World& world, const State& state) {
  const auto from = llvm::find_if(run_.closures,
                                  [&](const Closure& closure) { return closure.began == state.marks.round; });
  if (from != run_.closures.end())
    from->turns.push_back(turnBetween(world.domain, from->invariant.state, state));
  else
    run_.lostTurn |= !run_.beginnings.empty() && state.marks.round > *run_.beginnings.begin() &&
                     !run_.beginnings.contains(state.marks.round);
}

void LoopRunner::begin(World& world, Closure& closure, State& state) {
  world.domain.effort.spend(price::kItem);
  if (!waits_)
    closure.began = closure.invariant.state.marks.round = world.domain.effort.steps();
  run_.beginnings.insert(closure.began);
  closure.turns.clear();
  closure.invariant.state.lastStore = world.domain.bursts.loopTop(closure.invariant.state.lastStore);
  state = closure.invariant.state;
}

/// A path that is not covered goes round again, so the last one of all is covered, and by then every turn is
/// known.
bool LoopRunner::shownToEnd(Domain& domain) const {
  std::vector<const Turn*> turns;
  for (const Closure& closure : run_.closures)
    for (const Turn& turn : closure.turns)
      turns.push_back(&turn);
  domain.effort.spend(price::kPage, turns.size());
  return !run_.lostTurn && mustStop(std::move(turns));
}

bool LoopRunner::unrolls(const World& world, const State& state, bool mustEnd, bool unrolled) const {
  const uint64_t work = world.domain.effort.steps() - run_.startWork;
  if (unrolled)
    return run_.turns <= (!run_.left || mustEnd ? kCountedTurns : kUncertainTurns);
  if (mustEnd && world.domain.problem.intends.endless)
    return work <= kLoopWork;
  if (mustEnd && world.domain.precision.coarse)
    return run_.left ? run_.turns <= kFewTurns
                     : work <= (summaries_.empty() && !longBefore_ ? kBriefBurstWork : kBriefWork);
  if (mustEnd)
    return run_.turns <= (run_.left ? kUncertainTurns : kCountedTurns) && work <= kBurstLoopWork;
  if (run_.left || run_.turns > kCountedTurns)
    return false;
  const bool idle = state.marks.touch <= run_.startWork;
  const bool needed = !world.domain.precision.coarse || state.watch.exact(world.context) ||
                      (idle && (state.marks.fill > run_.lastTurnWork || state.watch.timing()));
  return work <= (needed ? kLoopWork : summaries_.empty() ? kBriefWork : 0);
}

/// Gives false if an invariant covers the state.
bool LoopRunner::close(World& world, State& state, bool summarises, bool gently) {
  Domain& domain = world.domain;
  std::list<Closure>& closures = run_.closures;
  const auto key = summaryKey(state);
  auto closure = llvm::find_if(closures, [&](const Closure& old) {
    return comparable(domain, old.invariant.state, state) &&
           (!waits_ || !state.watch.inWriteMode() || old.invariant.state.marks.round == state.marks.round);
  });
  domain.effort.spend(price::kLookup);
  domain.effort.spend(price::kComparison, std::distance(closures.begin(), closure));
  if (closure == closures.end()) {
    if (closures.size() == kMostInvariants) {
      closures.pop_back();
      run_.lostTurn = true;
    }
    const auto summary = summarises ? summaries_.find(key) : summaries_.end();
    begin(world,
          closures.emplace_front(Closure{
              summary != summaries_.end() ? widenAtOnce(domain, state, summary->second) : Invariant{state}}),
          state);
    return true;
  }
  closures.splice(closures.begin(), closures, closure);
  if (leq(domain, state, closure->invariant)) {
    domain.bursts.leadBack(state.lastStore, closure->invariant.state.lastStore);
    return false;
  }
  widen(domain, closure->invariant, state, gently);
  if (summarises)
    summarise(domain, closure->invariant, summaries_[key]);
  begin(world, *closure, state);
  return true;
}

} // namespace nibproof::prover
