#include "verifier/prover/domain/memory.h"

#include <bitset>

namespace nibproof::prover {
namespace {

/// Up to here, what the program has not filled belongs to the cards, and may change at any time.
constexpr uint16_t kCardSpaceEnd = 0xD000;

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
    domain.inputs.use(Default::StackLevel);
  else if (address >= kIoPage && (switchesBanks(address, write) || (write && !isIo(address))))
    domain.inputs.use(Default::Banks);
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
  for (uint8_t x : open) {
    cells[x] = values.fold(state.path, load(domain, state, address.at(values, x)));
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
    sources.push_back({cells[x], values.domainId(state.path, cells[x].var), var, Values::singleton(x)});
    any = any | domain.possible(state, cells[x]);
    foreign &= values.whollyUnknown(state.path, cells[x]);
  }
  return values.create({.kind = Variable::Kind::Chosen, .foreign = foreign, .address = state.pc}, any,
                       sources);
}

/// The cell gets `value` if `var` is in `hits`. With no `var`, it may or may not.
void storePerhaps(Domain& domain, State& state, uint16_t cell, Value value, VarId var, const ByteSet& hits) {
  if (isDevice(domain, cell)) {
    noteAccess(domain, cell, true);
    return;
  }
  Values& values = domain.values;
  const Value old = load(domain, state, cell);
  if (old == value)
    return;
  const auto follows = [&](Value operand) { return operand.isConstant() || operand.var == var; };
  if (var != 0 && follows(old) && follows(value)) {
    Table table;
    for (unsigned x = 0; x < table.size(); ++x)
      table[x] = values.at(hits.contains(x) ? value : old, x);
    store(domain, state, cell, values.function(state.path, var, table));
    return;
  }
  const std::array sources{Source{old, values.domainId(state.path, old.var), var, values.intern(~hits)},
                           Source{value, values.domainId(state.path, value.var), var, values.intern(hits)}};
  const bool foreign = values.whollyUnknown(state.path, old) && values.whollyUnknown(state.path, value);
  store(domain, state, cell,
        values.create({.kind = Variable::Kind::Chosen, .foreign = foreign, .address = state.pc},
                      domain.possible(state, old) | domain.possible(state, value), sources));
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
  return domain.values.create({.address = at}, ByteSet::all());
}

Value load(Domain& domain, const State& state, uint16_t address) {
  noteAccess(domain, address, false);
  if (isDevice(domain, address))
    return domain.values.create({.address = state.pc, .device = address}, ByteSet::all());
  return domain.inputs.cell(state, address);
}

Value load(Domain& domain, const State& state, const Address& address) {
  if (address.isConstant())
    return load(domain, state, address.at(domain.values, 0));
  if (const VarId var = address.soleVariable(); var != 0 && !address.unknown)
    return loadByVariable(domain, state, address, var);

  Values& values = domain.values;
  ByteSet any = address.unknown ? ByteSet::all() : ByteSet();
  bool foreign = true;
  if (!address.unknown)
    forEachAddress(domain, state, address, [&](uint16_t cell) {
      const Value value = load(domain, state, cell);
      any = any | domain.possible(state, value);
      foreign &= values.whollyUnknown(state.path, value);
      domain.effort.spend(price::kItem);
      return foreign || !any.full();
    });
  return values.fold(
      state.path,
      values.create({.kind = Variable::Kind::Fetched, .foreign = foreign, .address = state.pc}, any,
                    {values.source(state.path, address.low), values.source(state.path, address.high),
                     values.source(state.path, address.index)}));
}

void store(Domain& domain, State& state, uint16_t address, Value value) {
  noteAccess(domain, address, true);
  if (isDevice(domain, address))
    return;
  domain.written.set(address);
  state.memory.set(address, value);
}

void store(Domain& domain, State& state, const Address& address, Value value) {
  Values& values = domain.values;
  if (address.isConstant()) {
    store(domain, state, address.at(values, 0), value);
  } else if (address.unknown) {
    state.epoch = domain.inputs.newEpoch();
  } else if (const VarId var = address.soleVariable(); var != 0) {
    std::map<uint16_t, ByteSet> hits;
    for (uint8_t x : values.domain(state.path, var))
      hits[address.at(values, x)].insert(x);
    domain.effort.spend(price::kChange, hits.size());
    for (const auto& [cell, xs] : hits)
      storePerhaps(domain, state, cell, values.fold(state.path, value), var, xs);
  } else {
    // The cells of which nothing is known are all forgotten at once.
    forEachAddress(domain, state, address, [&](uint16_t cell) {
      if (domain.inputs.lasting(cell) || state.memory.get(cell).isSet())
        storePerhaps(domain, state, cell, value, 0, ByteSet::all());
      return true;
    });
    state.epoch = domain.inputs.newEpoch();
  }
}

} // namespace nibproof::prover
