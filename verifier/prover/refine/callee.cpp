#include "verifier/prover/refine/callee.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// Turns what some states hold into facts.
class Describer {
public:
  Describer(Domain& domain, const std::vector<State>& states) : domain_(domain), states_(states) {}

  Fact describe(Fact subject, llvm::function_ref<Value(const State&)> valueIn) const {
    subject.values = {};
    for (const State& state : states_) {
      const Value value = valueIn(state);
      subject.values =
          subject.values |
          (domain_.values.whollyUnknown(state.path, value) ? ByteSet::all() : domain_.possible(state, value));
    }
    if (subject.values.count() > kLastSlot || subject.values.count() == 1)
      return subject;
    for (const uint8_t scale : {16, 1}) {
      const State& first = states_.front();
      const uint8_t x = slotsOf(first).min();
      const Value value = domain_.values.fold(first.path, valueIn(first));
      if (value.isBlur())
        break;
      const Fact::SlotTerm term{
          scale, static_cast<uint8_t>(domain_.values.at(value, x) - Inputs::slotIn(x) * scale)};
      if (llvm::all_of(states_, [&](const State& state) { return follows(state, valueIn(state), term); }))
        subject.slotTerm = term;
    }
    return subject;
  }

private:
  const ByteSet& slotsOf(const State& state) const {
    return domain_.values.domain(state.path, domain_.inputs.slot());
  }

  bool follows(const State& state, Value value, const Fact::SlotTerm& term) const {
    value = domain_.values.fold(state.path, value);
    if (!value.isConstant() && value.var != domain_.inputs.slot())
      return false;
    for (uint8_t x : slotsOf(state))
      if (domain_.values.at(value, x) != term.at(Inputs::slotIn(x)))
        return false;
    return true;
  }

  Domain& domain_;
  const std::vector<State>& states_;
};

} // namespace

spec::Problem problemAtCalls(Domain& domain, uint16_t entry, const std::vector<State>& states) {
  using Target = Fact::Target;
  spec::Problem problem = domain.problem;
  problem.entry = entry;
  problem.watched.clear();
  problem.watchedAt.reset();
  problem.inferred.clear();
  problem.calleeFacts.clear();
  llvm::erase_if(problem.facts, [](const Fact& fact) { return fact.target != Target::Slot; });

  const Describer describer(domain, states);
  for (const Target target : {Target::A, Target::X, Target::Y})
    problem.facts.push_back(describer.describe(
        {.target = target}, [&](const State& state) { return state[static_cast<Reg>(target)]; }));
  problem.facts.push_back(describer.describe({.target = Target::D}, [&](const State& state) {
    const Value bit = domain.values.apply(state.path, entry, Fn::And, state[Reg::D], Value::of(flag::kD));
    return bit.isConstant() ? Value::of(bit.byte() != 0 ? 1 : 0)
                            : domain.values.blur(ByteSet::range(0, 1), false);
  }));

  llvm::BitVector cells = domain.written;
  for (const Fact& fact : llvm::concat<const Fact>(domain.problem.facts, domain.problem.calleeFacts))
    if (fact.target == Target::Memory)
      cells.set(fact.first, fact.last + 1);
  for (const spec::PlacedFact& placed : problem.placedFacts)
    if (placed.fact.target == Target::Memory)
      cells.set(placed.fact.first, placed.fact.last + 1);
  cells.reset(kStackPage, kStackPage + 256);
  for (unsigned cell : cells.set_bits()) {
    const uint16_t address = cell;
    Fact fact = describer.describe({.target = Target::Memory, .first = address, .last = address},
                                   [&](const State& state) { return domain.inputs.content(state, address); });
    if (Fact& last = problem.facts.back(); last.target == Target::Memory && last.last + 1 == address &&
                                           !last.slotTerm && !fact.slotTerm && last.values == fact.values)
      last.last = address;
    else if (!fact.saysNothing() || problem.map.holds(address))
      problem.facts.push_back(std::move(fact));
  }
  return problem;
}

} // namespace nibproof::prover
