#include "verifier/prover/merge.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr size_t kMostKeptApart = 300;

/// A cell's address, or kAddresses plus a register's number.
using Location = uint32_t;

Value valueAt(World& world, const State& state, Location location) {
  return location < kAddresses ? world.inputs.cell(state, location) : state.registers[location - kAddresses];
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
};

using Differences = llvm::SmallVector<Difference, 8>;

Differences differences(World& world, const State& a, const State& b) {
  Differences found;
  const auto compare = [&](Location location) {
    const Value left = valueAt(world, a, location);
    const Value right = valueAt(world, b, location);
    if (left != right)
      found.push_back({location, {world.values.fold(a.path, left), world.values.fold(b.path, right)}});
  };
  for (unsigned reg = 0; reg < kRegisters; ++reg)
    compare(kAddresses + reg);
  a.memory.differences(b.memory, [&](uint32_t address, Value, Value) { compare(address); });
  world.values.work += 4 + 2 * found.size();
  return found;
}

/// Widens `a`'s narrowings to allow `b`'s. Gives the variables that both had narrowed, differently.
llvm::SmallVector<Trail::Link, 8> unite(Values& values, Narrowings& a, const Narrowings& b) {
  llvm::SmallVector<Trail::Link, 8> links;
  a.keepCommon(b, [&](VarId var, SetId left, SetId right) {
    values.work += 4;
    links.push_back({var, {Source{Value::variable(var), left}, Source{Value::variable(var), right}}});
    const SetId both = values.intern(values.set(left) | values.set(right));
    return both == values.variable(var).domain ? 0 : both;
  });
  return links;
}

bool dependsOnlyOn(const Difference& difference, VarId var) {
  return llvm::all_of(difference.sides, [&](Value value) { return value.isConstant() || value.var == var; });
}

class Merger {
public:
  Merger(World& world, const State& left, const State& right)
      : world_(world), values_(world.values), sides_{&left, &right}, result_(left),
        differences_(differences(world, left, right)), links_(unite(values_, result_.path, right.path)) {}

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
      result_.epoch = world_.inputs.newEpoch();
    result_.trail = world_.trail.merge(values_, sides_[0]->trail, sides_[1]->trail, links_);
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

  Value create(const std::array<Value, 2>& from, const ByteSet& domain, bool foreign) {
    const std::array sources{values_.source(sides_[0]->path, from[0]),
                             values_.source(sides_[1]->path, from[1])};
    const Value merged = values_.create(
        {.kind = Variable::Kind::Merged, .foreign = foreign, .address = result_.pc}, domain, sources);
    links_.push_back({merged.var, sources});
    return merged;
  }

  void mergeAlone(const Difference& difference) {
    const auto& [left, right] = difference.sides;
    const bool foreign =
        values_.whollyUnknown(sides_[0]->path, left) && values_.whollyUnknown(sides_[1]->path, right);
    const ByteSet both = world_.possible(*sides_[0], left) | world_.possible(*sides_[1], right);
    assign(result_, difference.location, values_.fold({}, create(difference.sides, both, foreign)));
  }

  /// Makes one variable that numbers the combinations which the group can have, if a byte can hold them.
  bool mergeTogether(const Differences& group) {
    std::array<Value, 2> from{group[0].sides[0], group[0].sides[1]};
    const auto sameTables = [](const Difference& d) { return d.sides[0].code == d.sides[1].code; };
    const bool foreign = values_.variable(from[0].var).foreign && values_.variable(from[1].var).foreign;
    if (llvm::all_of(group, sameTables)) {
      from = {Value::variable(from[0].var), Value::variable(from[1].var)};
      const ByteSet both = world_.possible(*sides_[0], from[0]) | world_.possible(*sides_[1], from[1]);
      const VarId var = create(from, both,
                               foreign && world_.possible(*sides_[0], from[0]).full() &&
                                   world_.possible(*sides_[1], from[1]).full())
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
        values_.work += 1 + group.size() / 16;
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

  World& world_;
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

bool sameSlots(World& world, const State& a, const State& b) {
  const VarId slot = world.inputs.slot();
  return world.values.domainId(a.path, slot) == world.values.domainId(b.path, slot);
}

/// I matters to a rule but is in no rule's state, so a path that has it clear must not hide behind another.
bool sameInterruptMask(World& world, const State& a, const State& b) {
  const auto mask = [&](const State& state) {
    return world.values.apply(state.path, state.pc, Fn::And, state[Reg::I], Value::of(flag::kI));
  };
  return a[Reg::I] == b[Reg::I] || world.possible(a, mask(a)) == world.possible(b, mask(b));
}

/// Whether the two are about to part again: at a branch, or in the caller that tests the carry for an error.
bool aboutToPart(World& world, const State& a, const State& b) {
  const auto differ = [&](Reg reg, Fn fn, uint8_t operand) {
    const Value left = world.values.apply(a.path, a.pc, fn, a[reg], Value::of(operand));
    const Value right = world.values.apply(b.path, b.pc, fn, b[reg], Value::of(operand));
    return left.isConstant() && right.isConstant() && left != right;
  };
  const Op op = world.problem.image.instruction(a.pc).opcode.op;
  return ((op == Op::BCC || op == Op::BCS || op == Op::RTS) && differ(Reg::C, Fn::And, flag::kC)) ||
         ((op == Op::BNE || op == Op::BEQ) && differ(Reg::Z, Fn::ZeroFlag, 0)) ||
         ((op == Op::BPL || op == Op::BMI) && differ(Reg::N, Fn::And, flag::kN));
}

} // namespace

bool merge(World& world, State& into, const State& other, size_t alike) {
  if (!sameInterruptMask(world, into, other) || aboutToPart(world, into, other))
    return false;
  Merger merger(world, into, other);
  const VarId discriminator = merger.discriminator();
  if (!sameSlots(world, into, other)) {
    if (discriminator != world.inputs.slot() || !merger.exactBy(discriminator))
      return false;
  } else if (world.precision.keepApart ? alike <= kMostKeptApart && !merger.exactBy(discriminator)
                                       : alike == 1 && merger.cutsTie(discriminator)) {
    return false;
  }
  into = merger.finish(discriminator);
  return true;
}

bool Invariant::accepts(World& world, const State& next) const {
  return state_.alike(next) && sameSlots(world, state_, next) && sameInterruptMask(world, state_, next);
}

bool Invariant::absorb(World& world, const State& next, bool gently) {
  Values& values = world.values;
  bool grown = state_.epoch != next.epoch && !std::exchange(looseEpoch_, true);
  // Only a variable that this state still uses can matter, but one more turn is cheaper than finding out.
  Narrowings path = state_.path;
  unite(values, path, next.path);
  state_.path.differences(path, [&](VarId, SetId, SetId) { grown = true; });

  for (const Difference& difference : differences(world, state_, next))
    if (difference.sides[0].isConstant() && difference.sides[0] == difference.sides[1])
      assign(state_, difference.location, difference.sides[0]);
    else
      grown |= loose_.try_emplace(difference.location).second;

  struct Next {
    Source source;
    ByteSet domain;
    bool foreign;
  };
  std::vector<Next> nexts;
  for (auto& [location, growths] : loose_) {
    const Value old = valueAt(world, state_, location);
    const Value now = valueAt(world, next, location);
    ByteSet domain = world.possible(state_, old) | world.possible(next, now);
    if (domain != world.possible(state_, old)) {
      grown = true;
      // Registers wait longer, since they often settle once the counter in memory that feeds them has.
      const unsigned patience = location < kAddresses ? 2 : 4;
      if (++growths > patience && !gently)
        domain = widened(domain);
    }
    const bool foreign = values.whollyUnknown(state_.path, old) && values.whollyUnknown(next.path, now);
    grown |= foreign != values.whollyUnknown(state_.path, old);
    nexts.push_back({values.source(next.path, now), domain, foreign});
  }
  values.work += loose_.size();
  if (!grown)
    return false;

  llvm::SmallVector<Trail::Link, 8> links;
  auto item = nexts.begin();
  for (const auto& [location, growths] : loose_) {
    const std::array sources{values.source(state_.path, valueAt(world, state_, location)), item->source};
    const Value value =
        values.create({.kind = Variable::Kind::Widened, .foreign = item->foreign, .address = state_.pc},
                      item->domain, sources);
    links.push_back({value.var, sources});
    assign(state_, location, value);
    ++item;
  }
  state_.path = path;
  if (looseEpoch_)
    state_.epoch = world.inputs.newEpoch();
  state_.trail = world.trail.merge(values, state_.trail, next.trail, links);
  return true;
}

} // namespace nibproof::prover
