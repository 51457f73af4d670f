#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

void Record::addCopy(uint16_t store, uint16_t from, uint16_t to) {
  std::set<uint16_t>& cells = copies[to - from];
  if (!cells.insert(to).second)
    return;
  copiers[to - from].insert(store);
  uint16_t first = to;
  unsigned length = 1;
  for (; length < kShortestCopy && cells.contains(first - 1); ++length)
    --first;
  for (unsigned above = 1; above < kShortestCopy && cells.contains(to + above); ++above)
    ++length;
  for (unsigned offset = 0; length >= kShortestCopy && offset < length; ++offset)
    copied.set(static_cast<uint16_t>(first + offset));
}

bool World::settle(const State& state, llvm::ArrayRef<Value> involved) {
  if (context.faults.empty() || suspicions.file(domain, context.faults, state, involved))
    return true;
  record.cutShort = true;
  noteLeftovers(state);
  return false;
}

void World::note(const State& state, bool onlyAssembled) {
  if (!context.judges(rules::Family::Writes))
    return;
  state.memory.forEach([&](uint32_t address, Value value) {
    if ((onlyAssembled || address / 256 == kStackPage / 256) && !domain.problem.map.holds(address))
      return;
    domain.effort.spend(price::kItem);
    const ByteSet& possible = domain.possible(state, value);
    const Variable::Kind origin = domain.values.variable(value.isBlur() ? 0 : value.var).kind;
    // A choice among a few values is the program's own, whatever decides it.
    const bool few = !value.isBlur() && possible.count() <= kLastSlot + 1;
    const bool foreign = domain.values.foreign(value) && !few;
    spec::Leftover& leftover = record.left[address];
    leftover.possible = leftover.possible | possible;
    leftover.foreign |= foreign;
    if (few ? value.isConstant() || origin != Variable::Kind::Widened
            : !foreign && origin == Variable::Kind::Input)
      leftover.likely = leftover.likely | possible;
  });
}

} // namespace nibproof::prover
