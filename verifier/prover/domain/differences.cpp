#include "verifier/prover/domain/differences.h"

namespace nibproof::prover {
namespace {

/// This many neighbouring cells that all differ are a buffer. Page zero and the stack hold none.
constexpr size_t kLeastBulk = 16;
constexpr Location kFirstBuffer = 0x200;

} // namespace

Value valueAt(Domain& domain, const State& state, Location location) {
  if (domain.precision.coarse && state.epoch != 0 && location >= kFirstBuffer && location < kAddresses &&
      !domain.inputs.lasting(location) && !state.memory.get(location).isSet())
    return domain.values.anything();
  return exactValueAt(domain, state, location);
}

Value exactValueAt(Domain& domain, const State& state, Location location) {
  return location < kAddresses ? domain.inputs.content(state, location)
                               : state.registers[location - kAddresses];
}

void assign(State& state, Location location, Value value) {
  if (location < kAddresses)
    state.memory.set(location, value);
  else
    state.registers[location - kAddresses] = value;
}

Differences differences(Domain& domain, const State& a, const State& b) {
  Differences found;
  const auto compare = [&](Location location, bool writtenOnce) {
    const Value left = valueAt(domain, a, location);
    const Value right = valueAt(domain, b, location);
    if (left != right || (writtenOnce && left.isBlur()))
      found.push_back({location,
                       {domain.values.fold(a.path, left), domain.values.fold(b.path, right)},
                       left.isBlur() || right.isBlur()});
  };
  for (unsigned reg = 0; reg < kRegisters; ++reg)
    compare(kAddresses + reg, false);
  const size_t firstCell = found.size();
  a.memory.differences(b.memory, [&](uint32_t address, Value left, Value right) {
    compare(address, left.isSet() != right.isSet());
  });
  domain.effort.spend(price::kLookup);
  domain.effort.spend(price::kChange, found.size());

  for (size_t first = firstCell; domain.precision.coarse && first + kLeastBulk <= found.size(); ++first)
    if (found[first].location >= kFirstBuffer &&
        found[first + kLeastBulk - 1].location - found[first].location == kLeastBulk - 1)
      for (size_t index = first; index < first + kLeastBulk; ++index)
        found[index].inBulk = true;
  return found;
}

std::optional<Value> piecewise(Domain& domain, const State& a, const State& b, const Difference& difference,
                               VarId var) {
  if (var == 0 || !difference.dependsOnlyOn(var))
    return std::nullopt;
  Values& values = domain.values;
  const ByteSet& first = values.domain(a.path, var);
  const ByteSet& second = values.domain(b.path, var);
  for (const ByteSet both = first & second; uint8_t x : both)
    if (values.at(difference.sides[0], x) != values.at(difference.sides[1], x))
      return std::nullopt;
  Table table{};
  for (uint8_t x : first)
    table[x] = values.at(difference.sides[0], x);
  for (uint8_t x : second)
    table[x] = values.at(difference.sides[1], x);
  return values.function({}, var, table);
}

llvm::SmallVector<Trail::Link, 8> unite(Domain& domain, Narrowings& a, const Narrowings& b) {
  Values& values = domain.values;
  llvm::SmallVector<Trail::Link, 8> links;
  a.keepCommon(b, [&](VarId var, SetId left, SetId right) {
    domain.effort.spend(price::kLookup);
    links.push_back({var, {Source{Value::variable(var), left}, Source{Value::variable(var), right}}});
    const SetId both = values.intern(values.set(left) | values.set(right));
    return both == values.variable(var).domain ? 0 : both;
  });
  return links;
}

Trie<bool, 4> exposedInBoth(Domain& domain, const State& a, const State& b) {
  Trie<bool, 4> exposed = a.exposed;
  const auto expose = [&](uint32_t address) {
    if (!exposed.get(address))
      exposed.set(address, true);
  };
  a.exposed.differences(b.exposed, [&](uint32_t address, bool, bool) { expose(address); });
  a.memory.differences(b.memory, [&](uint32_t address, Value left, Value right) {
    if (left.isSet() != right.isSet() && !domain.inputs.lasting(address))
      expose(address);
  });
  return exposed;
}

} // namespace nibproof::prover
