#include "verifier/prover/domain/memory.h"

#include <bitset>

namespace nibproof::prover {
namespace {

/// Up to here, what the program has not filled belongs to the cards, and may change at any time.
constexpr uint16_t kCardSpaceEnd = 0xD000;

/// A store that may hit this many cells leaves blurs in them, where the precision allows.
constexpr size_t kLeastBlurred = 16;

bool isIIgsRegister(const Domain& domain, uint16_t address) {
  return domain.problem.spec.machine == MachineKind::IIgs &&
         (address == kSlotRomSelect || address == kDiskRegister || address == kSpeedRegister);
}

bool isDevice(const Domain& domain, uint16_t address) {
  if (address < kIoPage || address >= kCardSpaceEnd || isIIgsRegister(domain, address))
    return false;
  return isIo(address) || !domain.inputs.known(address);
}

/// The IIe's auxiliary memory switches and the language card's.
bool switchesBanks(uint16_t address, bool write) {
  return (write && address >= 0xC000 && address <= 0xC00B) || address / 16 == kSlotSwitches / 16;
}

void noteAccess(Domain& domain, uint16_t address, bool write) {
  if (address / 256 == kStackPage / 256)
    domain.assumeUnlessStated(rules::Default::StackLevel, Fact::Target::S);
  else if (address >= kIoPage && (switchesBanks(address, write) || (write && !isIo(address))))
    domain.assumptions.use(rules::Default::Banks);
}

/// As load(), but a blur stays one.
Value look(Domain& domain, const State& state, uint16_t address) {
  noteAccess(domain, address, false);
  if (isDevice(domain, address))
    return domain.values.create({.foreign = true, .address = state.pc, .device = address}, ByteSet::all());
  if (domain.inputs.fixed(address) && !state.memory.get(address).isSet())
    domain.assumptions.use(rules::Default::AssembledData);
  return domain.inputs.content(state, address);
}

/// Calls `visit` with the offset, and the place in State::registers, of each cell behind this pointer.
template <class Visit>
void forEachBehind(Domain& domain, const Address& address, Visit&& visit) {
  const llvm::ArrayRef<const Fact*> facts = domain.inputs.behind();
  if (const auto pointer = facts.empty() ? std::nullopt : domain.inputs.pointerOf(address.low, address.high))
    for (size_t index = 0; index < facts.size(); ++index)
      if (facts[index]->pointer == *pointer)
        visit(facts[index]->first, kFirstBehind + index);
}

/// Calls `visit` with every address that is possible if the three parts are independent.
template <class Visit>
void forEachAddress(Domain& domain, const State& state, const Address& address, Visit&& visit) {
  std::bitset<512> sums;
  const ByteSet& indexes = domain.possible(state, address.index);
  for (uint8_t low : domain.possible(state, address.low))
    for (uint8_t index : indexes)
      sums.set(address.sum(low, 0, index));
  const ByteSet& highs = domain.possible(state, address.high);
  domain.effort.spend(price::kAddressSum, domain.possible(state, address.low).count() * indexes.count());
  domain.effort.spend(price::kPage, highs.count());
  for (uint8_t high : highs)
    for (unsigned sum = 0; sum < sums.size(); ++sum)
      if (sums[sum] && !visit(static_cast<uint16_t>(high * 256 + sum)))
        return;
}

Value loadByVariable(Domain& domain, const State& state, const Address& address, VarId var) {
  Values& values = domain.values;
  const ByteSet& open = values.domain(state.path, var);
  domain.effort.spend(price::kComparison, open.count());
  std::array<Value, 256> cells;
  Table table{};
  ByteSet tabled;
  bool blurred = false;
  // An unknown table that is read again and again, as one that decodes nibbles, is not worth a variable a
  // cell.
  const bool roughly = domain.precision.coarse && open.count() >= kLeastBlurred &&
                       (state.epoch != 0 || values.variable(var).fromDisk);
  for (uint8_t x : open) {
    const uint16_t cell = address.at(values, x);
    cells[x] = roughly && !domain.inputs.lasting(cell) && !state.memory.get(cell).isSet()
                   ? values.anything()
                   : values.fold(state.path, look(domain, state, cell));
    blurred |= cells[x].isBlur();
    if (cells[x].isConstant() || cells[x].var == var) {
      tabled.insert(x);
      table[x] = values.at(cells[x], x);
    }
  }
  if (tabled == open)
    return values.function(state.path, var, table);

  // The cells that are known make one source between them, and each of the others its own.
  std::vector<Source> sources;
  ByteSet any;
  for (uint8_t x : tabled)
    any.insert(table[x]);
  if (const SetId known = values.intern(tabled); !tabled.empty())
    sources.push_back({values.function({}, var, table), known, var, known});
  bool foreign = tabled.empty();
  for (const ByteSet others = open & ~tabled; uint8_t x : others) {
    if (!blurred)
      sources.push_back({cells[x], values.domainId(state.path, cells[x].var), var, Values::singleton(x)});
    any = any | domain.possible(state, cells[x]);
    foreign &= values.whollyUnknown(state.path, cells[x]);
  }
  if (blurred)
    return values.create({.kind = Variable::Kind::Blurred,
                          .foreign = foreign,
                          .fromDisk = values.variable(var).fromDisk,
                          .address = address.at(values, open.min())},
                         any);
  return values.create({.kind = Variable::Kind::Chosen, .foreign = foreign, .address = state.pc}, any,
                       sources);
}

/// `old`, or `value` if `var` is in `hits`. With no `var`, either.
Value either(Domain& domain, const State& state, Value old, Value value, VarId var, const ByteSet& hits) {
  Values& values = domain.values;
  const auto follows = [&](Value operand) { return operand.isConstant() || operand.var == var; };
  if (var != 0 && follows(old) && follows(value)) {
    Table table;
    for (unsigned x = 0; x < table.size(); ++x)
      table[x] = values.at(hits.contains(x) ? value : old, x);
    return values.function(state.path, var, table);
  }
  const std::array sources{Source{old, values.domainId(state.path, old.var), var, values.intern(~hits)},
                           Source{value, values.domainId(state.path, value.var), var, values.intern(hits)}};
  return values.create({.kind = Variable::Kind::Chosen,
                        .foreign = values.foreign(old) && values.foreign(value),
                        .address = state.pc},
                       domain.possible(state, old) | domain.possible(state, value), sources);
}

/// The cell gets `value` if `var` is in `hits`. With no `var`, it may or may not.
void storePerhaps(Domain& domain, State& state, uint16_t cell, Value value, VarId var, const ByteSet& hits,
                  bool blurs) {
  noteAccess(domain, cell, true);
  if (isDevice(domain, cell))
    return;
  Values& values = domain.values;
  const Value old = domain.inputs.content(state, cell);
  if (old == value)
    return;
  if (!state.memory.get(cell).isSet() && !domain.inputs.lasting(cell))
    state.exposed.set(cell, true);
  domain.written.set(cell);
  const Value both = blurs || old.isBlur()
                         ? values.blur(domain.possible(state, old) | domain.possible(state, value),
                                       values.foreign(old) && values.foreign(value))
                         : either(domain, state, old, value, var, hits);
  if (both != old)
    state.memory.set(cell, both);
}

/// Whether a store that may hit many cells is taken to miss this one, as code that lies beyond its table.
bool sparesCode(Domain& domain, uint16_t at, const Address& address, uint16_t cell) {
  const llvm::BitVector& code = domain.problem.code;
  if (!domain.precision.trusting || !code[cell] || !address.low.isConstant() || !address.high.isConstant())
    return false;
  // A base may lie a little before its table, and so within the code.
  const uint16_t base = address.sum(address.low.byte(), address.high.byte(), 0);
  if (cell < base || code.find_first_unset_in(base, cell) < 0)
    return false;
  domain.assumptions.use(rules::Default::TableEnds);
  domain.sparingStores.insert(at);
  return true;
}

Value fetch(Domain& domain, const State& state, const Address& address, const ByteSet& any, bool foreign) {
  Values& values = domain.values;
  return values.fold(
      state.path,
      values.create({.kind = Variable::Kind::Fetched, .foreign = foreign, .address = state.pc}, any,
                    {values.source(state.path, address.low), values.source(state.path, address.high),
                     values.source(state.path, address.index)}));
}

Value loadUnknown(Domain& domain, const State& state, const Address& address) {
  if (!address.index.isConstant() || !domain.inputs.pointerOf(address.low, address.high))
    return fetch(domain, state, address, ByteSet::all(), true);
  Value stated;
  forEachBehind(domain, address, [&](uint16_t offset, size_t place) {
    stated = offset == address.index.byte() ? state.registers[place] : stated;
  });
  if (stated.isSet())
    return stated;
  Value& value = domain.fetched[{address.low.var, address.high.var, address.index.byte(), state.epoch}];
  if (!value.isSet())
    value = fetch(domain, state, address, ByteSet::all(), true);
  return value;
}

void storeUnknown(Domain& domain, State& state, const Address& address, Value value) {
  forEachBehind(domain, address, [&](uint16_t offset, size_t place) {
    Value& cell = state.registers[place];
    if (domain.possible(state, address.index).contains(offset))
      cell = address.index.isConstant() ? value : either(domain, state, cell, value, 0, ByteSet::all());
  });
  if (domain.precision.trusting)
    domain.assumptions.use(rules::Default::PageZero);
  forgetUnknownCells(domain, state);
}

} // namespace

VarId Address::soleVariable() const {
  const VarId var = std::max({low.var, high.var, index.var});
  for (VarId part : {low.var, high.var, index.var})
    if (part != 0 && part != var)
      return 0;
  return var;
}

Value unknownByte(Domain& domain, uint16_t at) {
  return domain.values.create({.foreign = true, .address = at}, ByteSet::all());
}

Value load(Domain& domain, const State& state, uint16_t address) {
  const Value value = look(domain, state, address);
  return value.isBlur() ? domain.inputs.cell(state, address) : value;
}

Value load(Domain& domain, const State& state, const Address& address) {
  if (address.isConstant())
    return load(domain, state, address.at(domain.values, 0));
  if (address.unknown)
    return loadUnknown(domain, state, address);
  if (const VarId var = address.soleVariable(); var != 0)
    return loadByVariable(domain, state, address, var);

  ByteSet any;
  bool foreign = true;
  forEachAddress(domain, state, address, [&](uint16_t cell) {
    const Value value = look(domain, state, cell);
    any = any | domain.possible(state, value);
    foreign &= domain.values.whollyUnknown(state.path, value);
    domain.effort.spend(price::kItem);
    return foreign || !any.full();
  });
  return fetch(domain, state, address, any, foreign);
}

void store(Domain& domain, State& state, uint16_t address, Value value) {
  noteAccess(domain, address, true);
  if (isDevice(domain, address))
    return;
  domain.written.set(address);
  state.memory.set(address, value);
  if (state.exposed.get(address))
    state.exposed.set(address, false);
}

void store(Domain& domain, State& state, const Address& address, Value value) {
  Values& values = domain.values;
  if (address.isConstant()) {
    store(domain, state, address.at(values, 0), value);
  } else if (address.unknown) {
    storeUnknown(domain, state, address, value);
  } else if (const VarId var = address.soleVariable(); var != 0) {
    std::map<uint16_t, ByteSet> hits;
    for (uint8_t x : values.domain(state.path, var))
      hits[address.at(values, x)].insert(x);
    domain.effort.spend(price::kChange, hits.size());
    const bool blurs = domain.precision.coarse && hits.size() >= kLeastBlurred;
    for (const auto& [cell, xs] : hits) {
      if (blurs && sparesCode(domain, state.pc, address, cell))
        continue;
      storePerhaps(domain, state, cell, values.fold(state.path, value), var, xs, blurs);
      domain.sprayed[cell] = domain.sprayed[cell] || hits.size() >= kLeastBlurred;
    }
  } else {
    // The cells of which nothing is known are all forgotten at once.
    forEachAddress(domain, state, address, [&](uint16_t cell) {
      if (domain.inputs.lasting(cell) || state.memory.get(cell).isSet()) {
        domain.effort.spend(price::kItem);
        domain.sprayed.set(cell);
        storePerhaps(domain, state, cell, value, 0, ByteSet::all(), domain.precision.coarse);
      }
      return true;
    });
    state.epoch = domain.inputs.newEpoch();
  }
}

void forgetUnknownCells(Domain& domain, State& state) {
  state.exposed.forEach([&](uint32_t address, bool) {
    domain.effort.spend(price::kItem);
    state.memory.set(address, {});
  });
  state.exposed = {};
  state.epoch = domain.inputs.newEpoch();
}

void forgetCells(Domain& domain, State& state, uint32_t first, uint32_t count) {
  const Value anything = domain.values.anything();
  domain.effort.spend(price::kEvaluation, count);
  for (uint32_t address = first; address < std::min(first + count, kAddresses); ++address)
    if (const Value old = state.memory.get(address);
        old != anything && !isIo(address) && (old.isSet() || domain.inputs.lasting(address))) {
      domain.written.set(address);
      state.memory.set(address, anything);
    }
}

} // namespace nibproof::prover
