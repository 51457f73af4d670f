#include "verifier/prover/engine/ranking.h"

#include "verifier/prover/domain/differences.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// Two equal blurs need not be the same byte, and nor need a cell that was never written.
bool isLost(const Turn& turn, Location counter) {
  const Value before = counter < kAddresses ? turn.memory.get(counter) : Value::of(0);
  return turn.lost.contains(counter) || before.isBlur() || (!before.isSet() && turn.newEpoch);
}

/// Takes away the values that lead to none that is left, for as long as there are any.
bool hasCycle(const std::array<ByteSet, 256>& successors) {
  ByteSet left = ByteSet::all();
  for (ByteSet before; before != left;)
    for (before = std::exchange(left, {}); uint8_t value : before)
      if (!(successors[value] & before).empty())
        left.insert(value);
  return !left.empty();
}

/// Whether the turns that change this counter can be taken only so often, whatever the others do.
bool bounds(Location counter, llvm::ArrayRef<const Turn*> turns) {
  std::array<ByteSet, 256> successors;
  for (const Turn* turn : turns) {
    if (isLost(*turn, counter))
      return false;
    if (const auto steps = turn->counters.find(counter); steps != turn->counters.end())
      for (const auto& [from, to] : steps->second)
        successors[from].insert(to);
  }
  return !hasCycle(successors);
}

} // namespace

Turn turnBetween(Domain& domain, const State& from, const State& state) {
  Values& values = domain.values;
  Turn turn{.memory = from.memory, .newEpoch = from.epoch != state.epoch};
  for (const Difference& difference : differences(domain, from, state)) {
    const Value before = valueAt(domain, from, difference.location);
    const Value now = difference.sides[1];
    if (before.isBlur() || (!now.isConstant() && now.var != before.var)) {
      turn.lost.insert(difference.location);
      continue;
    }
    domain.effort.spend(price::kSet);
    Turn::Steps steps;
    for (uint8_t x : values.domain(state.path, before.var))
      steps.emplace_back(values.at(before, x), values.at(now, x));
    if (llvm::any_of(steps, [](const auto& step) { return step.first != step.second; }))
      turn.counters[difference.location] = std::move(steps);
  }
  return turn;
}

bool mustStop(std::vector<const Turn*> turns) {
  while (!turns.empty()) {
    std::set<Location> moved;
    for (const Turn* turn : turns)
      for (Location counter : llvm::make_first_range(turn->counters))
        moved.insert(counter);
    const auto found = llvm::find_if(moved, [&](Location counter) { return bounds(counter, turns); });
    if (found == moved.end())
      return false;
    llvm::erase_if(turns, [&](const Turn* turn) { return turn->counters.contains(*found); });
  }
  return true;
}

} // namespace nibproof::prover
