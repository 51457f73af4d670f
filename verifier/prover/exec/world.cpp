#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

bool Record::isCopy(uint16_t cell) const {
  return std::any_of(copies.begin(), copies.end(), [&](const auto& copy) {
    unsigned length = 0;
    for (uint16_t up = cell; length < kShortestCopy && copy.second.contains(up); ++up)
      ++length;
    for (uint16_t down = cell - 1; length != 0 && length < kShortestCopy && copy.second.contains(down);
         --down)
      ++length;
    return length == kShortestCopy;
  });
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
