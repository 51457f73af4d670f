#include "verifier/prover/domain/lattice.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

Value valueAt(Domain& domain, const State& state, Location location) {
  return location < kAddresses ? domain.inputs.cell(state, location) : state.registers[location - kAddresses];
}

void assign(State& state, Location location, Value value) {
  if (location < kAddresses)
    state.memory.set(location, value);
  else
    state.registers[location - kAddresses] = value;
}

struct Difference {
  Location location;
  std::array<Value, 2> sides;

  /// Each path leaves only the same constant.
  bool isMoot() const { return sides[0].isConstant() && sides[0] == sides[1]; }
};

using Differences = llvm::SmallVector<Difference, 8>;

Differences differences(Domain& domain, const State& a, const State& b) {
  Differences found;
  const auto compare = [&](Location location) {
    const Value left = valueAt(domain, a, location);
    const Value right = valueAt(domain, b, location);
    if (left != right)
      found.push_back({location, {domain.values.fold(a.path, left), domain.values.fold(b.path, right)}});
  };
  for (unsigned reg = 0; reg < kRegisters; ++reg)
    compare(kAddresses + reg);
  a.memory.differences(b.memory, [&](uint32_t address, Value, Value) { compare(address); });
  domain.effort.spend(price::kLookup);
  domain.effort.spend(price::kChange, found.size());
  return found;
}

/// Widens `a`'s narrowings to allow `b`'s. Gives the variables that both had narrowed, differently.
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

bool dependsOnlyOn(const Difference& difference, VarId var) {
  return llvm::all_of(difference.sides, [&](Value value) { return value.isConstant() || value.var == var; });
}

class Joiner {
public:
  Joiner(Domain& domain, const State& left, const State& right)
      : domain_(domain), values_(domain.values), sides_{&left, &right}, result_(left),
        differences_(differences(domain, left, right)), links_(unite(domain, result_.path, right.path)) {}

  /// A variable that tells the two paths apart, and of which most differences are functions.
  VarId discriminator() const {
    VarId best = 0;
    ptrdiff_t most = -1;
    for (const Trail::Link& link : links_) {
      if (!(values_.set(link.sides[0].domain) & values_.set(link.sides[1].domain)).empty())
        continue;
      const auto covered =
          llvm::count_if(differences_, [&](const auto& d) { return dependsOnlyOn(d, link.var); });
      if (covered > most) {
        most = covered;
        best = link.var;
      }
    }
    return best;
  }

  /// Whether `var` accounts for every difference. What was learnt of past hardware reads does not count.
  bool exactBy(VarId var) const {
    const auto isDevice = [&](VarId id) {
      const Variable::Kind kind = values_.variable(id).kind;
      return kind == Variable::Kind::Latch || kind == Variable::Kind::Hardware;
    };
    return llvm::all_of(differences_,
                        [&](const Difference& d) {
                          return d.sides[0] == d.sides[1] || (var != 0 && dependsOnlyOn(d, var)) ||
                                 (isDevice(d.sides[0].var) && isDevice(d.sides[1].var) &&
                                  d.sides[0].var != 0 && d.sides[1].var != 0);
                        }) &&
           llvm::all_of(links_,
                        [&](const Trail::Link& link) { return link.var == var || isDevice(link.var); });
  }

  /// Whether a cell is one function of a variable on one path and another on the other, as a track number
  /// is that was stepped in or out. Merging would cut its tie to the variable's other copies.
  bool cutsTie(VarId discriminator) const {
    return llvm::any_of(differences_, [&](const Difference& d) {
      return d.location < kAddresses && d.sides[0].var == d.sides[1].var && d.sides[0].var != 0 &&
             d.sides[0].var != discriminator;
    });
  }

  State finish(VarId discriminator) {
    // Differences that depend on the same pair of variables stay tied to each other.
    std::map<std::pair<VarId, VarId>, Differences> groups;
    for (const Difference& difference : differences_) {
      if (difference.sides[0] == difference.sides[1])
        assign(result_, difference.location, difference.sides[0]);
      else if (discriminator != 0 && dependsOnlyOn(difference, discriminator))
        assign(result_, difference.location, piecewise(difference, discriminator));
      else
        groups[{difference.sides[0].var, difference.sides[1].var}].push_back(difference);
    }
    for (const auto& [vars, group] : groups)
      if (group.size() == 1 || !mergeTogether(group))
        for (const Difference& difference : group)
          mergeAlone(difference);
    if (sides_[0]->epoch != sides_[1]->epoch)
      result_.epoch = domain_.inputs.newEpoch();
    result_.trail = domain_.trail.merge(values_, sides_[0]->trail, sides_[1]->trail, links_);
    return std::move(result_);
  }

private:
  Value piecewise(const Difference& difference, VarId var) {
    Table table{};
    for (unsigned side = 0; side < 2; ++side)
      for (uint8_t x : values_.domain(sides_[side]->path, var))
        table[x] = values_.at(difference.sides[side], x);
    return values_.function(result_.path, var, table);
  }

  Value create(const std::array<Value, 2>& from, const ByteSet& set, bool foreign) {
    const std::array sources{values_.source(sides_[0]->path, from[0]),
                             values_.source(sides_[1]->path, from[1])};
    const Value merged = values_.create(
        {.kind = Variable::Kind::Merged, .foreign = foreign, .address = result_.pc}, set, sources);
    links_.push_back({merged.var, sources});
    return merged;
  }

  void mergeAlone(const Difference& difference) {
    const auto& [left, right] = difference.sides;
    const bool foreign =
        values_.whollyUnknown(sides_[0]->path, left) && values_.whollyUnknown(sides_[1]->path, right);
    const ByteSet both = domain_.possible(*sides_[0], left) | domain_.possible(*sides_[1], right);
    assign(result_, difference.location, values_.fold({}, create(difference.sides, both, foreign)));
  }

  /// Makes one variable that numbers the combinations which the group can have, if a byte can hold them.
  bool mergeTogether(const Differences& group) {
    std::array<Value, 2> from{group[0].sides[0], group[0].sides[1]};
    const auto sameTables = [](const Difference& d) { return d.sides[0].code == d.sides[1].code; };
    const bool foreign = values_.variable(from[0].var).foreign && values_.variable(from[1].var).foreign;
    if (llvm::all_of(group, sameTables)) {
      from = {Value::variable(from[0].var), Value::variable(from[1].var)};
      const ByteSet both = domain_.possible(*sides_[0], from[0]) | domain_.possible(*sides_[1], from[1]);
      const VarId var = create(from, both,
                               foreign && domain_.possible(*sides_[0], from[0]).full() &&
                                   domain_.possible(*sides_[1], from[1]).full())
                            .var;
      for (const Difference& difference : group)
        assign(result_, difference.location, {var, difference.sides[0].code});
      return true;
    }

    std::unordered_map<std::string, uint8_t> numbers;
    std::array<Table, 2> numbering{};
    std::vector<Table> tables(group.size(), Table{});
    for (unsigned side = 0; side < 2; ++side)
      for (uint8_t x : values_.domain(sides_[side]->path, from[side].var)) {
        std::string combination;
        for (const Difference& difference : group)
          combination += static_cast<char>(values_.at(difference.sides[side], x));
        domain_.effort.spend(price::kItem);
        domain_.effort.spend(price::kEvaluation, group.size());
        const uint8_t number = numbers.try_emplace(combination, numbers.size()).first->second;
        if (numbers.size() > 256)
          return false;
        numbering[side][x] = number;
        for (size_t i = 0; i < group.size(); ++i)
          tables[i][number] = combination[i];
      }
    for (unsigned side = 0; side < 2; ++side)
      from[side] = values_.function(sides_[side]->path, from[side].var, numbering[side]);
    const VarId var = create(from, ByteSet::range(0, numbers.size() - 1), false).var;
    for (size_t i = 0; i < group.size(); ++i)
      assign(result_, group[i].location, values_.function(result_.path, var, tables[i]));
    return true;
  }

  Domain& domain_;
  Values& values_;
  std::array<const State*, 2> sides_;
  State result_;
  Differences differences_;
  llvm::SmallVector<Trail::Link, 8> links_;
};

/// A set that need not grow again soon. It keeps the low two bits, which tie a track to its stepper phase,
/// and a bound that suits track and sector numbers.
ByteSet widened(const ByteSet& set) {
  const unsigned last = set.max() < 64 ? 63 : 255;
  ByteSet result;
  for (unsigned low = 0; low < 4; ++low)
    if (!(set & ByteSet::range(low, 255, 4)).empty())
      result = result | ByteSet::range(low, last, 4);
  return result;
}

} // namespace

bool sameSlots(Domain& domain, const State& a, const State& b) {
  const VarId slot = domain.inputs.slot();
  return domain.values.domainId(a.path, slot) == domain.values.domainId(b.path, slot);
}

bool sameInterruptMask(Domain& domain, const State& a, const State& b) {
  const auto mask = [&](const State& state) {
    return domain.values.apply(state.path, state.pc, Fn::And, state[Reg::I], Value::of(flag::kI));
  };
  return a[Reg::I] == b[Reg::I] || domain.possible(a, mask(a)) == domain.possible(b, mask(b));
}

bool comparable(Domain& domain, const State& a, const State& b) {
  return a.alike(b) && sameSlots(domain, a, b) && sameInterruptMask(domain, a, b);
}

std::optional<State> join(Domain& domain, const State& a, const State& b, Loss allowed) {
  Joiner joiner(domain, a, b);
  const VarId discriminator = joiner.discriminator();
  if ((allowed <= Loss::None && !joiner.exactBy(discriminator)) ||
      (allowed == Loss::OnlyTheSlot && discriminator != domain.inputs.slot()) ||
      (allowed == Loss::ButNoTie && joiner.cutsTie(discriminator)))
    return std::nullopt;
  return joiner.finish(discriminator);
}

bool leq(Domain& domain, const State& state, const Invariant& invariant) {
  Values& values = domain.values;
  const State& bound = invariant.state;
  bool within = bound.epoch == state.epoch || invariant.looseEpoch;
  // Only a variable that the invariant still uses can matter, but one more turn is cheaper than finding out.
  bound.path.differences(state.path, [&](VarId var, SetId allowed, SetId) {
    within &= allowed == 0 || values.domain(state.path, var).subsetOf(values.set(allowed));
  });
  if (!within)
    return false;
  for (const auto& [location, growths] : invariant.loose) {
    const Value allowed = valueAt(domain, bound, location);
    const Value value = valueAt(domain, state, location);
    if (!domain.possible(state, value).subsetOf(domain.possible(bound, allowed)) ||
        (values.whollyUnknown(bound.path, allowed) && !values.whollyUnknown(state.path, value)))
      return false;
  }
  return llvm::all_of(differences(domain, bound, state), [&](const Difference& difference) {
    return difference.isMoot() || invariant.loose.contains(difference.location);
  });
}

void widen(Domain& domain, Invariant& invariant, const State& next, bool gently) {
  Values& values = domain.values;
  State& state = invariant.state;
  invariant.looseEpoch |= state.epoch != next.epoch;
  Narrowings path = state.path;
  unite(domain, path, next.path);
  for (const Difference& difference : differences(domain, state, next))
    if (difference.isMoot())
      assign(state, difference.location, difference.sides[0]);
    else
      invariant.loose.try_emplace(difference.location);

  llvm::SmallVector<Trail::Link, 8> links;
  for (auto& [location, growths] : invariant.loose) {
    const Value old = valueAt(domain, state, location);
    const Value now = valueAt(domain, next, location);
    ByteSet both = domain.possible(state, old) | domain.possible(next, now);
    // Registers wait longer, since they often settle once the counter in memory that feeds them has.
    const unsigned patience = location < kAddresses ? 2 : 4;
    if (both != domain.possible(state, old) && ++growths > patience && !gently)
      both = widened(both);
    const bool foreign = values.whollyUnknown(state.path, old) && values.whollyUnknown(next.path, now);
    const std::array sources{values.source(state.path, old), values.source(next.path, now)};
    const Value value = values.create(
        {.kind = Variable::Kind::Widened, .foreign = foreign, .address = state.pc}, both, sources);
    links.push_back({value.var, sources});
    assign(state, location, value);
  }
  domain.effort.spend(price::kItem, invariant.loose.size());
  state.path = path;
  if (invariant.looseEpoch)
    state.epoch = domain.inputs.newEpoch();
  state.trail = domain.trail.merge(values, state.trail, next.trail, links);
}

} // namespace nibproof::prover
