#include "verifier/prover/domain/inputs.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

constexpr unsigned kSlotBits = 3;

unsigned openBits(const Fact& fact) { return fact.slotTerm ? 8 - std::popcount(fact.slotTerm->mask) : 0; }

} // namespace

std::optional<std::string> unusableFact(const Problem& problem) {
  if (const Fact* q7 = problem.fact(Target::Q7); q7 != nullptr && q7->values.contains(1))
    return "with Q7 on at entry, where the sequencer's load cycles fall is unknown; check from where Q7 goes "
           "on";
  for (Target target : {Target::S, Target::Motor, Target::Phase0, Target::Phase1, Target::Phase2,
                        Target::Phase3, Target::IwmMode})
    if (const Fact* fact = problem.fact(target);
        fact != nullptr && (fact->slotTerm || fact->values.count() != 1))
      return "`" + fact->text + "` must give one value";
  unsigned bits = kSlotBits;
  unsigned behind = 0;
  for (const Fact& fact : llvm::concat<const Fact>(problem.facts, problem.calleeFacts)) {
    if (openBits(fact) != 0 && fact.first != fact.last)
      return "`" + fact.text + "` has a mask, and so must speak of one cell";
    if ((bits += openBits(fact)) > 8)
      return "with `" + fact.text + "`, masks leave more than 5 bits open in all";
    if (fact.target == Target::Behind && ++behind > kMostBehind)
      return "with `" + fact.text + "`, more than " + std::to_string(kMostBehind) +
             " facts go through pointers";
  }
  return std::nullopt;
}

Inputs::Inputs(const Problem& problem, Values& values, Assumptions& assumptions, bool pageZeroLasts)
    : problem_(problem), values_(values), assumptions_(assumptions), pageZeroLasts_(pageZeroLasts),
      known_(problem.map.held()), consulted_(kAddresses) {
  fixed_ = known_;
  fixed_.reset(problem.changeable);
  fixed_.reset(problem.left->cells());
  slotMatters_ = llvm::any_of(problem.placedFacts,
                              [](const PlacedFact& placed) { return placed.fact.slotTerm.has_value(); });
  unsigned bits = kSlotBits;
  for (const auto* facts : {&problem.calleeFacts, &problem.facts})
    for (const Fact& fact : *facts) {
      slotMatters_ |= fact.slotTerm.has_value();
      if (openBits(fact) != 0)
        firstOpenBit_[&fact] = std::exchange(bits, bits + openBits(fact));
      if (fact.target == Target::Behind) {
        behind_.push_back(&fact);
        if (fact.pointer.low == Target::Memory)
          known_.set(fact.pointer.cell, fact.pointer.cell + 2);
      }
      if (fact.target != Target::Memory)
        continue;
      known_.set(fact.first, fact.last + 1);
      if (facts == &problem.facts || fact.saysNothing())
        fixed_.reset(fact.first, fact.last + 1);
    }

  const Fact* slots = problem.fact(Target::Slot);
  ByteSet xs;
  Table numbers;
  for (unsigned x = 0; x < numbers.size(); ++x) {
    numbers[x] = slotIn(x);
    if (x >> bits == 0 && slotIn(x) != 0 && (slots == nullptr || slots->values.contains(slotIn(x))))
      xs.insert(x);
  }
  slot_ = values.create({.kind = Variable::Kind::Input, .target = Target::Slot}, xs).var;
  slotNumber_ = values.function({}, slot_, numbers);

  if (const Fact* stack = problem.fact(Target::S))
    entryStack_ = stack->values.min();
  else if (known_.find_first_in(kStackPage, kStackPage + 256) >= 0)
    assumptions.use(Default::StackLevel);
  // The call to the routine has put its return address over whatever was assembled there.
  for (unsigned depth : {1, 2})
    fixed_.reset(kStackPage + static_cast<uint8_t>(entryStack_ + depth));
}

uint8_t Inputs::slotFactAt(const Fact& fact, uint8_t x) const {
  const Fact::SlotTerm term = fact.slotTerm.value_or(Fact::SlotTerm());
  uint8_t byte = term.at(slotIn(x));
  if (const auto first = firstOpenBit_.find(&fact); first != firstOpenBit_.end())
    for (unsigned bit = 0, open = x >> first->second; bit < 8; ++bit)
      if ((term.mask >> bit & 1) == 0)
        byte |= (std::exchange(open, open >> 1) & 1) << bit;
  return byte;
}

Value Inputs::make(const Fact* fact, Variable variable) {
  if (fact != nullptr)
    used_.insert(fact);
  if (fact != nullptr && fact->slotTerm) {
    Table table;
    for (unsigned x = 0; x < table.size(); ++x)
      table[x] = slotFactAt(*fact, x);
    return values_.function({}, slot_, table);
  }
  variable.kind = Variable::Kind::Input;
  variable.foreign = fact == nullptr || fact->saysNothing();
  return values_.fold({}, values_.create(variable, fact != nullptr ? fact->values : ByteSet::all()));
}

Value Inputs::unknownCell(uint16_t address, uint32_t epoch) {
  if (lasting(address))
    epoch = 0;
  Value& value = cells_[uint64_t{epoch} << 16 | address];
  if (value.isSet())
    return value;
  const Fact* fact = problem_.factFor(address);
  const std::optional<Leftover> left = problem_.map.holds(address) ? problem_.leftIn(address) : std::nullopt;
  if (fact != nullptr || !left || problem_.changeable[address])
    return value = make(fact, {.fromCaller = address / 256 == kStackPage / 256 &&
                                             static_cast<uint8_t>(address - entryStack_ - 1) < 2,
                               .address = address});
  const Leftover& leftover = *left;
  const uint32_t defaults = leftover.possible.full() ? 0 : Assumptions::bit(Default::OwnStores);
  return value = values_.create({.kind = Variable::Kind::Input,
                                 .foreign = leftover.foreign,
                                 .defaults = defaults,
                                 .address = address},
                                leftover.possible);
}

Value Inputs::unblur(Value blur, uint16_t address) {
  return values_.create(
      {.kind = Variable::Kind::Blurred, .foreign = values_.foreign(blur), .address = address},
      values_.possible({}, blur));
}

Value Inputs::makeFlag(Target target, uint8_t whenClear, uint8_t whenSet) {
  const Fact* fact = problem_.fact(target);
  if (fact == nullptr && target == Target::D)
    return values_.create({.defaults = Assumptions::bit(Default::DecimalOff)}, ByteSet::of(whenClear));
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
  state.registers.fill(Value::of(0));
  for (const auto& [reg, target] : {std::pair{Reg::A, Target::A}, {Reg::X, Target::X}, {Reg::Y, Target::Y}}) {
    const Fact* fact = problem_.fact(target);
    state[reg] = make(fact, {.target = target, .fromEntryX = fact == nullptr && target == Target::X});
  }
  state[Reg::B] = values_.create({}, ByteSet::all());
  state[Reg::N] = makeFlag(Target::N, 0, flag::kN);
  state[Reg::V] = makeFlag(Target::V, 0, flag::kV);
  state[Reg::D] = makeFlag(Target::D, 0, flag::kD);
  state[Reg::I] = makeFlag(Target::I, 0, flag::kI);
  state[Reg::Z] = makeFlag(Target::Z, 1, 0);
  state[Reg::C] = makeFlag(Target::C, 0, flag::kC);
  for (size_t index = 0; index < behind_.size(); ++index)
    state.registers[kFirstBehind + index] =
        make(behind_[index], {.target = Target::Behind, .address = static_cast<uint16_t>(index)});
  if (problem_.map.cpu() == Cpu::W65816)
    assumptions_.use(Default::Emulation);
  return state;
}

std::optional<Fact::Pointer> Inputs::pointerOf(Value low, Value high) const {
  if (low.code != Value::kIdentity || high.code != Value::kIdentity)
    return std::nullopt;
  const Variable& first = values_.variable(low.var);
  const Variable& second = values_.variable(high.var);
  if (first.kind != Variable::Kind::Input || second.kind != Variable::Kind::Input)
    return std::nullopt;
  if (first.target <= Target::Y && second.target <= Target::Y && first.target != second.target)
    return Fact::Pointer{first.target, second.target};
  if (first.target == Target::Memory && second.target == Target::Memory &&
      first.address + 1 == second.address)
    return Fact::Pointer{.cell = first.address};
  return std::nullopt;
}

std::vector<std::string> Inputs::factsUsed() const {
  std::vector<std::string> texts;
  for (const Fact& fact : llvm::concat<const Fact>(problem_.facts, problem_.calleeFacts))
    if ((fact.target >= Target::Memory ? used_.contains(&fact) : problem_.fact(fact.target) == &fact) &&
        !llvm::is_contained(texts, fact.text))
      texts.push_back(fact.text);
  return texts;
}

} // namespace nibproof::prover
