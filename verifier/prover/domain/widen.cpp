// The half of lattice.h that closes loops.
#include "verifier/prover/domain/differences.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// A counter moves by this much at most. A seek's takes 4 to come back to the same phase.
constexpr unsigned kLongestStride = 4;

/// The bytes from `first` to `last` that end as members of `set` do. The low two bits tie a track to its
/// stepper phase, and four make a slot's address.
ByteSet filled(const ByteSet& set, unsigned first, unsigned last) {
  static constexpr ByteSet kSixteens = ByteSet::range(0, 255, 16);
  ByteSet result;
  for (unsigned low = 0; low < 4; ++low)
    if (!(set & ByteSet::range(low, 255, 4)).empty())
      result = result | ByteSet::range(low, 255, 4);
  return (set.subsetOf(kSixteens) ? kSixteens : result) & ByteSet::range(first, last);
}

/// A set that need not grow again soon. It stops at the next constant that the loop compares with, or where a
/// count down to zero would; unless `coarse`, also short of a power of two.
ByteSet extrapolated(const ByteSet& old, const ByteSet& grown, const ByteSet& limits, bool coarse) {
  ByteSet tops = ByteSet::of(255);
  for (unsigned power = 2; !coarse && power < 256; power *= 2)
    tops.insert(power - 1);
  ByteSet bottoms = ByteSet::range(0, 1);
  for (uint8_t limit : limits) {
    tops = tops | ByteSet::range(std::max<int>(limit - 1, 0), limit);
    bottoms = bottoms | ByteSet::range(limit, std::min(limit + 1, 255));
  }
  const unsigned last = grown.max() > old.max() ? tops.next(grown.max()) : grown.max();
  const unsigned first =
      grown.min() < old.min() ? (bottoms & ByteSet::range(0, grown.min())).max() : grown.min();
  const bool counts = grown.count() > 1 && grown.next(grown.min() + 1) == grown.min() + 1U;
  return counts ? ByteSet::range(first, last) : filled(grown, first, last);
}

/// Only part of a flag's byte matters, so the rest is given up at once.
ByteSet asFlag(const ByteSet& set, Location location) {
  const auto keep = [&](uint8_t bits) {
    ByteSet clear;
    for (unsigned byte = 0; byte < 256; ++byte)
      if ((byte & bits) == 0)
        clear.insert(byte);
    return set.subsetOf(clear) ? clear : set.subsetOf(~clear) ? ~clear : ByteSet::all();
  };
  // clang-format off
  switch (location < kAddresses ? Reg::A : static_cast<Reg>(location - kAddresses)) {
  case Reg::N: return keep(flag::kN);
  case Reg::V: return keep(flag::kV);
  case Reg::C: return keep(flag::kC);
  case Reg::Z: return keep(0xFF);
  default: return set;
  }
  // clang-format on
}

ByteSet grow(const Domain& domain, Location location, Loose& loose, const ByteSet& old, const ByteSet& both) {
  // A seek's index into its table of delays takes a few turns to reach the end, and would be lost beyond it.
  constexpr unsigned kLongestRamp = 16;
  if (domain.precision.forSteps && location >= kAddresses && both.max() < kLongestRamp)
    return both;
  const bool creeps = both.max() - old.max() + old.min() - both.min() <= static_cast<int>(kLongestStride);
  // Registers wait longer, since they often settle once the counter in memory that feeds them has.
  const unsigned patience = domain.precision.coarse && creeps ? 1 : location < kAddresses ? 2 : 3;
  return ++loose.growths > patience ? extrapolated(old, both, loose.limits, domain.precision.coarse) : both;
}

/// Whether `value` is what `bound` says, for each value that the state leaves to `bound`'s variable.
bool follows(Domain& domain, const State& state, Value value, Value bound) {
  if (bound.isBlur())
    return domain.possible(state, value).subsetOf(domain.possible(state, bound)) &&
           (!domain.values.foreign(bound) || domain.values.foreign(value));
  if (!value.isConstant() && value.var != bound.var)
    return false;
  for (uint8_t x : domain.values.domain(state.path, bound.var))
    if (domain.values.at(value, x) != domain.values.at(bound, x))
      return false;
  return true;
}

Value loosen(Domain& domain, const State& state, const ByteSet& set, bool foreign,
             const std::array<Source, 2>& sources, llvm::SmallVectorImpl<Trail::Link>& links) {
  const Value value =
      domain.values.create({.kind = Variable::Kind::Widened,
                            .foreign = foreign,
                            .address = state.pc,
                            .mask = domain.values.commonMask(sources[0].value, sources[1].value)},
                           set, sources);
  links.push_back({value.var, sources});
  return value;
}

} // namespace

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
  domain.effort.spend(price::kComparison, invariant.loose.size());
  for (const auto& [location, loose] : invariant.loose) {
    const Value allowed = valueAt(domain, bound, location);
    const Value value = valueAt(domain, state, location);
    if (!domain.possible(state, value).subsetOf(domain.possible(bound, allowed)) ||
        (values.foreign(allowed) && !values.foreign(value)) ||
        values.commonMask(allowed, value) != values.maskOf(allowed))
      return false;
  }
  exposedInBoth(domain, bound, state).differences(bound.exposed, [&](uint32_t address, bool, bool) {
    within &= !bound.memory.get(address).isSet();
  });
  return within && llvm::all_of(differences(domain, bound, state), [&](const Difference& difference) {
           return invariant.loose.contains(difference.location) ||
                  follows(domain, state, difference.sides[1],
                          exactValueAt(domain, bound, difference.location));
         });
}

void widen(Domain& domain, Invariant& invariant, const State& next, bool gently) {
  Values& values = domain.values;
  State& state = invariant.state;
  invariant.looseEpoch |= state.epoch != next.epoch;
  state.exposed = exposedInBoth(domain, state, next);
  std::set<Location> bulk;
  for (const Difference& difference : differences(domain, state, next)) {
    if (difference.inBulk)
      bulk.insert(difference.location);
    if (invariant.loose.contains(difference.location))
      continue;
    if (difference.sides[0].isConstant() && difference.sides[0] == difference.sides[1])
      assign(state, difference.location, difference.sides[0]);
    else if (const std::optional<Value> bySlot =
                 piecewise(domain, state, next, difference, domain.inputs.slot()))
      assign(state, difference.location, *bySlot);
    else
      invariant.loose.try_emplace(difference.location);
  }

  llvm::SmallVector<Trail::Link, 8> links;
  for (auto& [location, loose] : invariant.loose) {
    const Value old = valueAt(domain, state, location);
    const Value now = valueAt(domain, next, location);
    const ByteSet& before = domain.possible(state, old);
    ByteSet both = asFlag(before | domain.possible(next, now), location);
    if (!old.isBlur())
      loose.limits = loose.limits | values.limitsOf(old.var);
    if (both != before && !gently)
      both = grow(domain, location, loose, before, both);
    const bool foreign = values.foreign(old) && values.foreign(now);
    assign(state, location,
           old.isBlur() || bulk.contains(location)
               ? values.blur(both, foreign)
               : loosen(domain, state, both, foreign,
                        {values.source(state.path, old), values.source(next.path, now)}, links));
  }
  domain.effort.spend(price::kItem, invariant.loose.size());
  unite(domain, state.path, next.path);
  if (invariant.looseEpoch)
    state.epoch = domain.inputs.newEpoch();
  state.marks.join(next.marks);
  state.lastStore = domain.bursts.either(state.lastStore, next.lastStore);
  state.trail = domain.trail.merge(values, state.trail, next.trail, links);
}

void summarise(Domain& domain, const Invariant& invariant, LoopSummary& summary) {
  summary.looseEpoch |= invariant.looseEpoch;
  domain.effort.spend(price::kItem, invariant.loose.size());
  for (const auto& [location, loose] : invariant.loose) {
    const Value value = valueAt(domain, invariant.state, location);
    const auto [place, isNew] = summary.changes.try_emplace(location);
    LoopSummary::Change& change = place->second;
    change.values = change.values | domain.possible(invariant.state, value);
    change.foreign = domain.values.foreign(value) && (isNew || change.foreign);
    change.blurred |= value.isBlur();
    change.loose = {std::max(change.loose.growths, loose.growths), change.loose.limits | loose.limits};
  }
}

Invariant widenAtOnce(Domain& domain, const State& state, const LoopSummary& summary) {
  Values& values = domain.values;
  Invariant invariant{state, {}, summary.looseEpoch};
  State& wide = invariant.state;
  llvm::SmallVector<Trail::Link, 8> links;
  domain.effort.spend(price::kChange, summary.changes.size());
  for (const auto& [location, change] : summary.changes) {
    const Value now = valueAt(domain, state, location);
    const ByteSet both = asFlag(change.values | domain.possible(state, now), location);
    const bool foreign = change.foreign && values.foreign(now);
    if (location < kAddresses && !state.memory.get(location).isSet() && !domain.inputs.lasting(location))
      wide.exposed.set(location, true);
    if (change.blurred || now.isBlur()) {
      assign(wide, location, values.blur(both, foreign));
    } else {
      const Source source = values.source(state.path, now);
      assign(wide, location, loosen(domain, state, both, foreign, {source, source}, links));
    }
    invariant.loose.emplace_hint(invariant.loose.end(), location, change.loose);
  }
  if (summary.looseEpoch)
    wide.epoch = domain.inputs.newEpoch();
  wide.trail = domain.trail.merge(values, state.trail, state.trail, links);
  return invariant;
}

} // namespace nibproof::prover
