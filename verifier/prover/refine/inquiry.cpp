#include "verifier/prover/refine/inquiry.h"

#include "verifier/prover/engine/survey.h"
#include "verifier/prover/refine/blame.h"
#include "verifier/prover/refine/callee.h"
#include "verifier/prover/refine/evidence.h"
#include "verifier/prover/refine/seeks.h"
#include "verifier/prover/refine/suggest.h"
#include "verifier/replay/explain.h"
#include "verifier/rules/review.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace replay;
using namespace rules;
using namespace spec;

namespace {

// Shares of the budget.
constexpr uint64_t kMinorShare = 10; ///< What warnings alone may spend on finer tries.
constexpr uint64_t kExactShare = 30; ///< A first try with nothing coarse, which settles a small routine.
constexpr uint64_t kCoarseShare = 8; ///< Each finer try that stays coarse.
constexpr uint64_t kFineShare =
    3; ///< Each of the others, but for a last one that is plainly exact; and advice.
constexpr unsigned kMostRounds = 12;
constexpr size_t kMostSearches = 24;

} // namespace

Inquiry::Inquiry(const Problem& problem, Family family, const World* earlier, Flow& flow, uint64_t budget,
                 bool brief)
    : spec_(problem.spec), family_(family), flow_(flow), allowance_(budget), budget_(budget),
      minorBudget_(budget / kMinorShare), cycles_(budget) {
  // The steps' rule needs ties that the other families give up.
  const bool seeds =
      earlier != nullptr && family != Family::Steps &&
      (earlier->domain.effort.steps() > kCheapSteps || (earlier->seeded && family == Family::Writes)) &&
      !earlier->record.cutShort;
  const LoopMemory none;
  const LoopMemory& seed = seeds ? earlier->loops : none;
  if (family == Family::Writes) {
    // What a long routine needed in the last round it will need again.
    const bool refined = earlier != nullptr && earlier->domain.effort.steps() > kCheapSteps &&
                         earlier->domain.precision.coarse && !earlier->domain.precision.unrolled.empty();
    world_ = refined ? attempt(problem, earlier->domain.precision, family, flow, budget_, seed)
                     : firstAttempt(problem, flow, budget_, seed);
    // The seed may be all that is wrong, and to find that out costs less than a search for a witness.
    if (seeds && world_->suspicions.anyError())
      world_ = attempt(world_->domain.problem, world_->domain.precision, family, flow, budget_);
    unrollEndless();
    separateSlots();
  } else {
    Precision precision = earlier->domain.precision;
    std::erase_if(precision.unrolled, [&](uint16_t head) { return earlier->record.writing[head]; });
    precision.cases.clear();
    precision.forSteps = family == Family::Steps;
    if (family == Family::Steps && earlier->domain.effort.steps() <= kCheapSteps)
      tryInstead(problem, {.coarse = false, .trusting = precision.trusting}, kShortSeekSteps);
    if (!world_)
      world_ = attempt(problem, precision, family, flow, budget_, seed);
  }
  // Where even the coarse exploration is long, finer ones seldom end. And a large program has many parts.
  if (const uint64_t first = world_->domain.effort.steps();
      problem.isPart || first > allowance_ / kMinorShare)
    forgone_ = budget_ - std::min(budget_, 2 * first + allowance_ / kMinorShare);
  if (world_->domain.effort.steps() > allowance_ / kExactShare)
    tooCostly_.push_back({.coarse = false, .trusting = world_->domain.precision.trusting});
  budget_ -= forgone_;
  brief &= world_->domain.effort.steps() > kCheapSteps / 10 && world_->record.cutShort;
  judge();
  for (unsigned round = 0; !brief && round < kMostRounds && !settled() && refine();)
    ++round;
}

uint64_t Inquiry::steps() const {
  return (allowance_ - forgone_ - budget_) + (allowance_ / kMinorShare - minorBudget_) +
         (allowance_ - cycles_);
}

bool Inquiry::fails(const Fault& fault) const {
  return fault.severity == Severity::Error || (spec_.strict && fault.severity == Severity::Warning);
}

/// In a long routine, to run a loop turn by turn costs less than to look for an input that makes it hang.
void Inquiry::unrollEndless() {
  Precision next = world_->domain.precision;
  for (const Suspicion& suspicion : world_->suspicions.all())
    if (suspicion.fault.rule == Rule::WriteEnd)
      next.unrolled.insert(suspicion.fault.at);
  const uint64_t steps = world_->domain.effort.steps();
  if (next != world_->domain.precision && steps > kCheapSteps && !world_->record.outOfBudget)
    tryInstead(world_->domain.problem, next, 2 * steps);
}

/// Takes that exploration in place of the present one, if it ends within `most` steps.
void Inquiry::tryInstead(const Problem& problem, const Precision& precision, uint64_t most) {
  uint64_t share = std::min(budget_, most);
  budget_ -= share;
  if (std::unique_ptr<World> world = attempt(problem, precision, family_, flow_, share);
      !world->record.outOfBudget)
    world_ = std::move(world);
  budget_ += share;
}

/// A second place that holds a slot may hold another than the first: a copier's other controller, or the one
/// that was used last. They are taken for the same only where nothing else proves, and the code never tells
/// them apart.
void Inquiry::separateSlots() {
  Problem apart = world_->domain.problem;
  const auto runs = [&](const Inference& inference) {
    return inference.fact.slotTerm && world_->record.executed[inference.at];
  };
  const bool dead =
      llvm::any_of(apart.inferred, [&](const Inference& each) { return each.fact.slotTerm && !runs(each); });
  const size_t own = std::min<size_t>(llvm::find_if(apart.inferred, runs) - apart.inferred.begin(),
                                      apart.inferred.size() - 1);
  bool any = false;
  for (size_t index = 0; index < apart.inferred.size(); ++index)
    if (index != own && apart.inferred[index].fact.slotTerm) {
      apart.untie(index);
      any |= !apart.inferred[index].fact.slotTerm;
    }
  if (!any || world_->record.outOfBudget)
    return;
  uint64_t share = dead ? budget_ : budget_ / kCoarseShare;
  budget_ -= share;
  std::unique_ptr<World> world = attempt(apart, world_->domain.precision, family_, flow_, share);
  budget_ += share;
  if ((dead && !world_->record.cutShort) ||
      (!world->record.outOfBudget && (dead || !world->suspicions.anyError())))
    world_ = std::move(world);
}

/// A driver may get to its burst only with a disk that no replay has, such as one with the right file on it.
/// The burst is then replayed by itself, and shows any fault that does not hang on its inputs.
Evidence Inquiry::startNearer(const Suspicion& suspicion) {
  const Fault& fault = suspicion.fault;
  const auto& bursts = world_->record.bursts;
  const auto burst = llvm::find_if(bursts, [&](const auto& each) { return each.first.at == fault.burst; });
  if (!world_->record.readLatch || world_->domain.effort.steps() <= kCheapSteps || burst == bursts.end() ||
      fault.rule == Rule::Unfollowed || world_->context.hasIwm() || world_->domain.problem.isPart)
    return {};
  Problem watching = world_->domain.problem;
  const uint16_t start = burst->first.at;
  watching.watched.clear();
  watching.watchedAt = start;
  const std::unique_ptr<World> whole =
      attempt(watching, world_->domain.precision, family_, flow_, budget_, world_->loops);
  const std::vector<State>& states = whole->record.calls[start];
  if (whole->record.outOfBudget || llvm::all_of(states, [](const State& state) { return state.lostTie; }))
    return {};

  Problem own = problemAtCalls(whole->domain, start, states);
  own.isPart = true;
  const bool senses = llvm::all_of(states, [&](const State& state) {
    return state.watch.card(whole->context, burst->second.card).switches.q6 == Level::On;
  });
  if (!senses)
    return {};
  own.facts.push_back({.target = Fact::Target::Q6, .values = ByteSet::of(1)});
  Flow flow(own.map, own.spec);
  const std::unique_ptr<World> part = attempt(own, {.trusting = true}, family_, flow, budget_);
  const auto same =
      llvm::find_if(part->suspicions.all(), [&](const Suspicion& each) { return each.fault.shows(fault); });
  if (same == part->suspicions.all().end())
    return {};
  Evidence evidence = seekWitness(*part, *same, cycles_);
  if (!evidence.shown)
    return {};
  evidence.finding->help.push_back("the replay starts at " + own.map.name(start) +
                                   ", since no disk that was tried leads the whole routine this far");
  return evidence;
}

void Inquiry::judge() {
  shown_.clear();
  doubts_.clear();
  std::vector<const Suspicion*> order;
  for (const Suspicion& suspicion : world_->suspicions.all())
    order.push_back(&suspicion);
  std::stable_partition(order.begin(), order.end(),
                        [&](const Suspicion* each) { return fails(each->fault); });

  size_t searches = 0;
  bool startedNearer = false;
  for (const Suspicion* suspicion : order) {
    const Fault& fault = suspicion->fault;
    if (!needsReplay(fault, spec_.strict)) {
      shown_.push_back({suspicion, findingFor(world_->domain.problem.map, fault)});
      continue;
    }
    const Occurrence& first = suspicion->occurrences.front();
    // A replay can only tell whether the obstacle is real, which is moot if the prover may have made it up.
    const bool moot = fault.rule == Rule::Unfollowed && (family_ != Family::Writes || fault.wantsFact ||
                                                         blame(*world_, first, Reach::Involved).blurred());
    uint64_t share = moot || ++searches > kMostSearches
                         ? 0
                         : cycles_ / (fails(fault) && fault.rule != Rule::Unfollowed ? 4 : 3 * kMinorShare);
    cycles_ -= share;
    Evidence evidence = seekWitness(*world_, *suspicion, share);
    cycles_ += share;
    if (!evidence.finding && !evidence.reached && fault.burst && fails(fault) &&
        !std::exchange(startedNearer, true))
      evidence = startNearer(*suspicion);
    if (!evidence.shown)
      doubts_.push_back({suspicion, first.involved.empty() ? evidence.stopped : evidence.reached});
    if (!evidence.finding)
      continue;
    const Severity severity = evidence.finding->severity;
    if ((severity == Severity::Error || (spec_.strict && severity == Severity::Warning)) &&
        !std::exchange(violated_, true))
      run_ = std::move(evidence.run);
    shown_.push_back({evidence.shown ? suspicion : nullptr, std::move(*evidence.finding)});
  }
}

bool Inquiry::settled() const {
  // A path that is real, with an obstacle that is no fault of the prover's, gets no further by a finer try.
  const auto hopeless = [&](const Doubt& doubt) {
    return doubt.suspicion->fault.rule == Rule::Unfollowed &&
           (doubt.real || doubt.suspicion->fault.wantsFact);
  };
  return violated_ || doubts_.empty() || world_->record.outOfBudget || llvm::any_of(doubts_, hopeless);
}

/// The finer precisions that the doubts point to, the most promising first.
std::vector<Precision> Inquiry::finer() const {
  std::array<Blame, 2> blames; // Of the recent branches, then of all.
  bool runaway = false;
  for (const Doubt& doubt : doubts_) {
    const Suspicion& suspicion = *doubt.suspicion;
    runaway |= suspicion.fault.runawayPointer;
    for (const Occurrence* occurrence : {&suspicion.occurrences.front(), &suspicion.occurrences.back()})
      for (unsigned wide = 0; wide < 2; ++wide) {
        Blame found = blame(*world_, *occurrence, wide != 0 ? Reach::Whole : Reach::Recent);
        blames[wide].loops.merge(found.loops);
        blames[wide].combinations.merge(found.combinations);
      }
  }
  const Precision& now = world_->domain.precision;
  std::vector<Precision> ladder;
  const auto rung = [&](auto&& change) {
    Precision next = now;
    change(next);
    if (next != now && !llvm::is_contained(tooCostly_, next))
      ladder.push_back(std::move(next));
  };
  if (world_->seeded)
    return {now};
  if (tooCostly_.empty())
    rung([](Precision& next) { next.coarse = false; });
  rung([&](Precision& next) { next.unrolled.merge(blames[0].loops); });
  rung([](Precision& next) { next.keepApart = true; });
  rung([&](Precision& next) { next.unrolled.merge(blames[1].loops); });
  rung([&](Precision& next) { next.split.merge(blames[0].combinations); });
  rung([&](Precision& next) { next.split.merge(blames[1].combinations); });
  rung([&](Precision& next) { next.trusting |= runaway; });
  if (now.coarse && !tooCostly_.empty())
    ladder.push_back({.coarse = false, .trusting = now.trusting});
  return ladder;
}

/// Gives false if no finer try came to an end.
bool Inquiry::refine() {
  const bool major = llvm::any_of(doubts_, [&](const Doubt& doubt) { return fails(doubt.suspicion->fault); });
  uint64_t& purse = major ? budget_ : minorBudget_;
  if (!major && world_->domain.effort.steps() > purse / 4)
    return false;
  const bool coarse = world_->domain.precision.coarse;
  for (bool again = true; std::exchange(again, false);)
    for (const Precision& next : finer()) {
      const bool firstExact = coarse && !next.coarse && tooCostly_.empty();
      uint64_t share = std::min(purse, firstExact                                 ? allowance_ / kExactShare
                                       : next.coarse && !world_->seeded           ? allowance_ / kCoarseShare
                                       : next.keepApart || !next.unrolled.empty() ? allowance_ / kFineShare
                                                                                  : purse);
      if (share == 0)
        return false;
      purse -= share;
      std::unique_ptr<World> world = attempt(world_->domain.problem, next, family_, flow_, share);
      purse += share;
      if (!world->record.outOfBudget) {
        world_ = std::move(world);
        judge();
        return true;
      }
      ranOut_ = true;
      tooCostly_.push_back(next);
      if ((again = firstExact))
        break;
    }
  return false;
}

bool Inquiry::holds(Rule rule) const {
  return complete() && !world_->suspicions.waived(rule) &&
         llvm::none_of(world_->suspicions.all(), [&](const Suspicion& each) {
           return each.fault.rule == rule && each.fault.severity != Severity::Note;
         });
}

bool Inquiry::spoils(uint16_t burst) const {
  return llvm::any_of(shown_, [&](const Shown& each) {
    return each.finding.verdict == Verdict::Violated && each.suspicion != nullptr &&
           each.suspicion->fault.burst == burst;
  });
}

Remark Inquiry::obstacle() const {
  const AddressMap& map = world_->domain.problem.map;
  for (const Suspicion& suspicion : world_->suspicions.all())
    if (suspicion.fault.derails)
      return {map.place(suspicion.fault.at), suspicion.fault.message};
  return {map.place(world_->record.costliestLoop.value_or(world_->domain.problem.entry)),
          "the budget ran out here"};
}

Finding Inquiry::outOfBudget() const {
  const Problem& problem = world_->domain.problem;
  const bool matters = !isMinor(family_) || spec_.strict;
  Finding finding{
      .severity = matters ? Severity::Error : Severity::Note,
      .verdict = matters ? Verdict::Unproved : Verdict::Proved,
      .place = problem.map.place(problem.entry),
      .message = std::string(family_ == Family::Writes  ? "this routine has"
                             : family_ == Family::Reads ? "this routine's reads have"
                             : family_ == Family::Pace  ? "this routine's handshakes have"
                                                        : "this routine's steps have") +
                 " more paths than the budget of " + std::to_string(spec_.budget) +
                 " million steps allows; raise it with --budget",
      .help = {"facts that narrow its inputs, or an --entry nearer to the timed code, also help"}};
  if (const std::optional<uint16_t> head = world_->record.costliestLoop)
    finding.causes.push_back({problem.map.place(*head), "the loop that starts here took the most turns"});
  return finding;
}

Finding Inquiry::reportDoubt(const Doubt& doubt) {
  const Fault& fault = doubt.suspicion->fault;
  Finding finding = findingFor(world_->domain.problem.map, fault);
  if (fault.rule != Rule::Unfollowed)
    finding.message = "not ruled out, though no run shows it: " + finding.message;
  if (!fails(fault) || (isMinor(family_) && !spec_.strict)) {
    finding.severity = fault.underrun ? Severity::Warning : Severity::Note;
    return finding;
  }
  finding.severity = Severity::Error;
  finding.verdict = Verdict::Unproved;
  finding.message += describeUnknown(*world_, *doubt.suspicion);
  if (ranOut_)
    finding.help.push_back("a finer search ran out of steps; raise the budget with --budget " +
                           std::to_string(spec_.budget * 4));
  return finding;
}

std::vector<Finding> Inquiry::findings(bool advise) {
  std::vector<Finding> all;
  uint64_t adviceBudget = advise ? allowance_ / kFineShare : 0;
  bool answered = false;
  const auto addFacts = [&](Finding& finding, const Suspicion& suspicion) {
    if (!finding.neededFacts.empty() || adviceBudget == 0 || answered)
      return;
    Advice advice = suggestFacts(*world_, suspicion, flow_, adviceBudget);
    finding.neededFacts = std::move(advice.facts);
    answered =
        advice.settlesAll && (suspicion.fault.wantsFact || world_->domain.effort.steps() > kCheapSteps);
  };
  for (const auto& [suspicion, finding] : shown_) {
    all.push_back(finding);
    // An index that was never meant to get so large is more often a missing fact than a bug.
    const Instruction faulty = world_->domain.problem.map.instruction(finding.place.address.value_or(0));
    if (suspicion != nullptr && finding.verdict == Verdict::Violated &&
        (!finding.causes.empty() || suspicion->fault.needs == Fault::Needs::ThisNibble ||
         (faulty.indexed() && !namedSwitch(faulty))))
      addFacts(all.back(), *suspicion);
  }
  // Beside a violation, a fault that could not be shown is most likely its shadow, and cannot change the
  // verdict.
  if (violated_)
    return all;
  if (world_->record.outOfBudget)
    all.push_back(outOfBudget());
  const Problem& problem = world_->domain.problem;
  for (const auto& [index, met] : world_->record.placedFactsMet)
    if (const PlacedFact& placed = problem.placedFacts[index];
        (!met || !world_->record.ends) && complete() && !problem.intends.endless)
      all.push_back(
          {.rule = Rule::Assume,
           .verdict = Verdict::Unproved,
           .place = problem.map.place(placed.at),
           .message = "`" + placed.fact.text +
                      (met ? "` leaves no path that ends" : "` is false on every path that gets here")});
  if (world_->record.outOfBudget && isMinor(family_) && !spec_.strict)
    return all;
  for (const Doubt& doubt : doubts_) {
    if (const Fault& fault = doubt.suspicion->fault;
        fault.underrun && spec_.allowed.contains({fault.at, fault.rule}))
      continue;
    all.push_back(reportDoubt(doubt));
    if (all.back().severity == Severity::Error)
      addFacts(all.back(), *doubt.suspicion);
  }
  return all;
}

} // namespace nibproof::prover
