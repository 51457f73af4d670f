#include "tests/domain/small_world.h"

#include <algorithm>
#include <set>

namespace nibproof::test {

using namespace prover;

namespace {

constexpr uint16_t kOrigin = 0x800;
constexpr uint16_t kFirstCell = 0x10;
constexpr Reg kRegisterOf[] = {Reg::A, Reg::X, Reg::Y};
constexpr unsigned kBytes = 4;

std::vector<Fact> smallFacts() {
  const ByteSet small = ByteSet::range(0, kBytes - 1);
  return {{.target = Fact::Target::Slot, .values = ByteSet::range(1, 3)},
          {.target = Fact::Target::A, .values = small},
          {.target = Fact::Target::X, .values = small},
          {.target = Fact::Target::Y, .values = small},
          {.target = Fact::Target::Memory, .first = kFirstCell, .last = kFirstCell + 1, .values = small}};
}

} // namespace

SmallWorld::SmallWorld(uint64_t seed, Precision precision, uint8_t opcode)
    : program_{.segments = {{kOrigin, {opcode, 0}}}}, map_(program_, Cpu::Nmos6502),
      problem_{map_, spec_, kOrigin, smallFacts(), {}, llvm::BitVector(kAddresses)}, dice{seed},
      domain(problem_, std::move(precision)), entry(domain.inputs.entryState()) {}

Value SmallWorld::get(const State& state, Part part) {
  return part < Cell ? state[kRegisterOf[part]] : domain.inputs.cell(state, kFirstCell + part - Cell);
}

void SmallWorld::set(State& state, Part part, Value value) {
  if (part < Cell)
    state[kRegisterOf[part]] = value;
  else
    state.memory.set(kFirstCell + part - Cell, value);
}

Value SmallWorld::through(const State& state, Value value, llvm::function_ref<uint8_t(uint8_t)> function) {
  if (value.isConstant())
    return Value::of(function(value.byte()));
  Table table{};
  for (unsigned x = 0; x < table.size(); ++x)
    table[x] = function(domain.values.at(value, x));
  return domain.values.function(state.path, value.var, table);
}

State SmallWorld::where(VarId var, const ByteSet& kept) {
  State state = entry;
  domain.narrow(state, var, kept);
  return state;
}

VarId SmallWorld::anyInput() {
  const unsigned choice = dice.below(std::size(kParts) + 1);
  return choice < std::size(kParts) ? input(kParts[choice]) : domain.inputs.slot();
}

/// Never none of them, and not all if there are several.
ByteSet SmallWorld::someOf(const ByteSet& set) {
  ByteSet some = ByteSet::of(set.nth(dice.below(256)));
  for (unsigned i = 2; i < set.count(); ++i)
    some.insert(set.nth(dice.below(256)));
  return some;
}

State SmallWorld::assignSome(State state) {
  for (unsigned steps = dice.below(4); steps > 0; --steps) {
    const Part part = kParts[dice.below(std::size(kParts))];
    const Value source = Value::variable(anyInput());
    const unsigned digits = dice.below(256);
    const Value choices[] = {Value::of(digits % kBytes), source, through(state, source, [&](uint8_t x) {
                               return (digits >> x % 4 * 2) % kBytes;
                             })};
    set(state, part, choices[dice.below(std::size(choices))]);
  }
  return state;
}

State SmallWorld::wander(State state) {
  for (unsigned steps = dice.below(3); steps > 0; --steps) {
    const VarId var = anyInput();
    domain.narrow(state, var, someOf(domain.values.domain(state.path, var)));
  }
  return assignSome(state);
}

std::array<State, 2> SmallWorld::arms(bool narrowing) {
  const VarId var = anyInput();
  const ByteSet all = domain.values.domain(entry.path, var);
  const ByteSet taken = someOf(all);
  const State before = assignSome(entry);
  std::array<State, 2> both{before, before};
  domain.narrow(both[0], var, taken);
  domain.narrow(both[1], var, all & ~taken);
  for (State& arm : both)
    arm = narrowing ? wander(arm) : assignSome(arm);
  return both;
}

Machines SmallWorld::machines(const State& state) {
  std::vector<Value> digits{Value::variable(domain.inputs.slot())};
  for (Part part : kParts)
    digits.push_back(get(state, part));
  std::set<VarId> vars;
  for (Value digit : digits)
    vars.insert(digit.var);

  // Each variable is chosen freely, and settles the digits that depend on it. Constants depend on variable 0.
  std::vector<unsigned> numbers{0};
  for (VarId var : vars) {
    std::set<unsigned> shares;
    for (uint8_t x : domain.values.domain(state.path, var)) {
      unsigned share = 0;
      for (Value digit : digits)
        share = share * Machines::kBase +
                (digit.var == var ? std::min<unsigned>(domain.values.at(digit, x), Machines::kBase - 1) : 0);
      shares.insert(share);
    }
    std::vector<unsigned> longer;
    for (unsigned share : shares)
      for (unsigned number : numbers)
        longer.push_back(number + share);
    numbers = std::move(longer);
  }
  Machines result;
  for (unsigned number : numbers)
    result.members.set(number);
  return result;
}

} // namespace nibproof::test
