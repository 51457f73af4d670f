#include "verifier/prover/domain/lattice.h"

#include "verifier/prover/domain/differences.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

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
          llvm::count_if(differences_, [&](const auto& d) { return d.dependsOnlyOn(link.var); });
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
      if (id == Value::kBlur)
        return false;
      const Variable::Kind kind = values_.variable(id).kind;
      return kind == Variable::Kind::Latch || kind == Variable::Kind::Hardware;
    };
    // What only one side has learnt of a variable is dropped, and leaves no link.
    bool onlyOneKnows = false;
    sides_[0]->path.differences(sides_[1]->path, [&](VarId id, SetId left, SetId right) {
      domain_.effort.spend(price::kItem);
      onlyOneKnows |=
          (left == 0 || right == 0) && !isDevice(id) && values_.variable(id).kind == Variable::Kind::Input;
    });
    return !onlyOneKnows && llvm::all_of(differences_, [&](const Difference& d) {
      return d.sides[0] == d.sides[1] || (var != 0 && d.dependsOnlyOn(var)) ||
             (isDevice(d.sides[0].var) && isDevice(d.sides[1].var) && d.sides[0].var != 0 &&
              d.sides[1].var != 0);
    }) && llvm::all_of(links_, [&](const Trail::Link& link) {
      return link.var == var || isDevice(link.var);
    });
  }

  /// Whether a cell is one function of a variable on one path and another on the other, as a track number
  /// is that was stepped in or out. Merging would cut its tie to the variable's other copies.
  bool cutsTie(VarId discriminator) const {
    return llvm::any_of(differences_, [&](const Difference& d) {
      return d.location < kAddresses && !d.inBulk && d.sides[0].var != domain_.inputs.slot() &&
             d.sides[0].var == d.sides[1].var && d.sides[0].var != 0 && d.sides[0].var != discriminator;
    });
  }

  State finish(VarId discriminator) {
    // Only a count of nibbles asks later what told the paths apart.
    gate_ = domain_.problem.spec.writes.empty() ? 0 : discriminator;
    // Differences that depend on the same pair of variables stay tied to each other.
    std::map<std::pair<VarId, VarId>, Differences> groups;
    for (const Difference& difference : differences_) {
      if (difference.sides[0] == difference.sides[1])
        assign(result_, difference.location, difference.sides[0]);
      else if (const std::optional<Value> both = tied(difference, discriminator))
        assign(result_, difference.location, values_.fold(result_.path, *both));
      else if (values_.commonMask(difference.sides[0], difference.sides[1]).isSet())
        mergeAlone(difference);
      else if (difference.inBulk)
        assign(result_, difference.location, blur(difference));
      else
        groups[{difference.sides[0].var, difference.sides[1].var}].push_back(difference);
    }
    for (const auto& [vars, group] : groups)
      if (group.size() == 1 || !mergeTogether(group))
        for (const Difference& difference : group)
          mergeAlone(difference);
    result_.exposed = exposedInBoth(domain_, *sides_[0], *sides_[1]);
    result_.watch.join(sides_[1]->watch);
    result_.mayBeSpurious &= sides_[1]->mayBeSpurious;
    result_.lostTie &= sides_[1]->lostTie;
    result_.lastStore = domain_.bursts.either(result_.lastStore, sides_[1]->lastStore);
    result_.marks.join(sides_[1]->marks);
    if (sides_[0]->epoch != sides_[1]->epoch)
      result_.epoch = domain_.inputs.newEpoch();
    result_.trail = domain_.trail.merge(values_, sides_[0]->trail, sides_[1]->trail, links_);
    return std::move(result_);
  }

private:
  /// The value as a function of the variable that tells the paths apart, or else of the slot.
  std::optional<Value> tied(const Difference& difference, VarId discriminator) {
    const auto by = [&](VarId var) { return piecewise(domain_, *sides_[0], *sides_[1], difference, var); };
    const std::optional<Value> bySlot = by(domain_.inputs.slot());
    return bySlot ? bySlot : by(discriminator);
  }

  Value blur(const Difference& difference) {
    const auto& [left, right] = difference.sides;
    return values_.blur(domain_.possible(*sides_[0], left) | domain_.possible(*sides_[1], right),
                        values_.foreign(left) && values_.foreign(right));
  }

  Value create(const std::array<Value, 2>& from, const ByteSet& set, bool foreign) {
    std::array sources{values_.source(sides_[0]->path, from[0]), values_.source(sides_[1]->path, from[1])};
    for (unsigned side = 0; side < 2 && gate_ != 0; ++side) {
      sources[side].when = gate_;
      sources[side].is = values_.domainId(sides_[side]->path, gate_);
    }
    const Value merged = values_.create({.kind = Variable::Kind::Merged,
                                         .foreign = foreign,
                                         .address = result_.pc,
                                         .mask = values_.commonMask(from[0], from[1])},
                                        set, sources);
    links_.push_back({merged.var, sources});
    return merged;
  }

  void mergeAlone(const Difference& difference) {
    const auto& [left, right] = difference.sides;
    const bool foreign = values_.foreign(left) && values_.foreign(right);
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
      const VarId var = create(from, both, foreign).var;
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
    const VarId var = create(from, ByteSet::range(0, numbers.size() - 1), foreign).var;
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
  VarId gate_ = 0; ///< What told the two paths apart.
};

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
  return a.alike(b) && a.watch == b.watch && (domain.precision.coarse || sameSlots(domain, a, b)) &&
         sameInterruptMask(domain, a, b);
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

} // namespace nibproof::prover
