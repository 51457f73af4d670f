#include "verifier/prover/domain/inputs.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

constexpr ByteSet kSlots = ByteSet::range(1, 7);

/// Indexed by Default.
constexpr const char* kDefaultTexts[] = {
    "X = slot*16",
    "Q7 = 0",
    "the drive is up to speed with its phases off",
    "D = 0",
    "S = $FD",
    "assembled data keeps its values",
    "unknown pointers reach no I/O, stack, code or known cell",
    "bank switching hides no code or data in use, and stores above $C0FF reach RAM",
    "$FCA8 is the Monitor's WAIT",
    "the Monitor's text output returns, and changes only the text page and $20..$35",
    "emulation mode, with bank and direct page 0",
    "IWM = $00, at 1 MHz",
    "a store with the drive off sets the IWM's mode",
};

const Fact* covering(const std::vector<Fact>& facts, uint16_t address) {
  for (const Fact& fact : llvm::reverse(facts))
    if (fact.target == Target::Memory && fact.first <= address && address <= fact.last)
      return &fact;
  return nullptr;
}

bool saysNothing(const Fact& fact) { return !fact.slotTerm && fact.values.full(); }

} // namespace

Inputs::Inputs(const Problem& problem, Values& values, bool xIsSlot)
    : problem_(problem), values_(values), xIsSlot_(xIsSlot), fixed_(kAddresses), known_(kAddresses),
      consulted_(kAddresses) {
  for (const Segment& segment : problem.map.program().segments)
    for (size_t i = 0; i < segment.bytes.size(); ++i)
      known_.set((segment.origin + i) % kAddresses);
  fixed_ = known_;
  fixed_.reset(problem.changeable);
  slotMatters_ = xIsSlot;
  for (const auto* facts : {&problem.calleeFacts, &problem.facts})
    for (const Fact& fact : *facts) {
      slotMatters_ |= fact.slotTerm.has_value();
      if (fact.target != Target::Memory)
        continue;
      known_.set(fact.first, fact.last + 1);
      if (facts == &problem.facts || saysNothing(fact))
        fixed_.reset(fact.first, fact.last + 1);
    }
  const Fact* slots = problem.fact(Target::Slot);
  slot_ = values.create({.kind = Variable::Kind::Input, .target = Target::Slot},
                        slots != nullptr ? slots->values & kSlots : kSlots);
  if (const Fact* stack = problem.fact(Target::S))
    entryStack_ = stack->values.min();
}

const Fact* Inputs::factFor(uint16_t address) const {
  const Fact* own = covering(problem_.facts, address);
  return own != nullptr ? own : covering(problem_.calleeFacts, address);
}

Value Inputs::slotFunction(Fact::SlotTerm term) {
  Table table;
  for (unsigned slot = 0; slot < table.size(); ++slot)
    table[slot] = term.at(slot);
  return values_.function({}, slot_.var, table);
}

Value Inputs::make(const Fact* fact, Variable variable) {
  if (fact != nullptr)
    used_.insert(fact);
  if (fact != nullptr && fact->slotTerm)
    return slotFunction(*fact->slotTerm);
  variable.kind = Variable::Kind::Input;
  variable.foreign = fact == nullptr || saysNothing(*fact);
  return values_.fold({}, values_.create(variable, fact != nullptr ? fact->values : ByteSet::all()));
}

Value Inputs::unknownCell(uint16_t address, uint32_t epoch) {
  if (lasting(address))
    epoch = 0;
  Value& value = cells_[uint64_t{epoch} << 16 | address];
  if (!value.isSet())
    value = make(factFor(address), {.address = address});
  return value;
}

Value Inputs::makeRegister(Target target) {
  const Fact* fact = problem_.fact(target);
  if (fact != nullptr || target != Target::X || !xIsSlot_)
    return make(fact, {.target = target, .fromEntryX = fact == nullptr && target == Target::X});
  use(Default::XIsSlot);
  return slotFunction({});
}

Value Inputs::makeFlag(Target target, uint8_t whenClear, uint8_t whenSet) {
  const Fact* fact = problem_.fact(target);
  if (fact == nullptr && target == Target::D)
    return Value::of(whenClear);
  const ByteSet both = ByteSet::range(0, 1);
  const Value bit = values_.create({.kind = Variable::Kind::Input, .target = target},
                                   fact != nullptr ? fact->values & both : both);
  Table table;
  table.fill(whenSet);
  table[0] = whenClear;
  return values_.function({}, bit.var, table);
}

State Inputs::entryState() {
  State state;
  state.pc = problem_.entry;
  state.s = entryStack_;
  state[Reg::A] = makeRegister(Target::A);
  state[Reg::X] = makeRegister(Target::X);
  state[Reg::Y] = makeRegister(Target::Y);
  state[Reg::B] = values_.create({}, ByteSet::all());
  state[Reg::N] = makeFlag(Target::N, 0, flag::kN);
  state[Reg::V] = makeFlag(Target::V, 0, flag::kV);
  state[Reg::D] = makeFlag(Target::D, 0, flag::kD);
  state[Reg::I] = makeFlag(Target::I, 0, flag::kI);
  state[Reg::Z] = makeFlag(Target::Z, 1, 0);
  state[Reg::C] = makeFlag(Target::C, 0, flag::kC);
  state[Reg::Stored] = state[Reg::Read] = Value::of(0);
  state.watch.switches = entrySwitches(problem_);
  if (problem_.map.cpu() == Cpu::W65816)
    use(Default::Emulation);
  return state;
}

std::vector<std::string> Inputs::assumptions() const {
  std::vector<std::string> texts;
  const auto add = [&](const std::string& text) {
    if (!llvm::is_contained(texts, text))
      texts.push_back(text);
  };
  const auto addDefault = [&](Default assumption) {
    const auto index = static_cast<unsigned>(assumption);
    const std::optional<Target> replacedBy = assumption == Default::Q7Off        ? Target::Q7
                                             : assumption == Default::DecimalOff ? Target::D
                                             : assumption == Default::StackLevel ? Target::S
                                                                                 : std::optional<Target>();
    if ((defaults_ >> index & 1) != 0 && !(replacedBy && problem_.fact(*replacedBy) != nullptr))
      add(kDefaultTexts[index]);
  };
  addDefault(Default::XIsSlot);
  for (const auto* facts : {&problem_.facts, &problem_.calleeFacts})
    for (const Fact& fact : *facts)
      if (fact.target == Target::Memory ? used_.contains(&fact) : problem_.fact(fact.target) == &fact)
        add(fact.text);
  for (unsigned index = 0; index < std::size(kDefaultTexts); ++index)
    addDefault(static_cast<Default>(index));
  return texts;
}

} // namespace nibproof::prover
