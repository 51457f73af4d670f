#include "verifier/prover/refine/inquiry.h"

#include "verifier/prover/engine/survey.h"
#include "verifier/prover/refine/blame.h"
#include "verifier/prover/refine/evidence.h"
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
constexpr uint64_t kMinorShare = 10; ///< What warnings alone may spend on finer tries, and what advice may.
constexpr uint64_t kExactShare = 30; ///< A first try with nothing coarse, which settles a small routine.
constexpr uint64_t kCoarseShare = 8; ///< Each finer try that stays coarse.
constexpr uint64_t kFineShare = 3;   ///< Each of the others, but for a last one that is plainly exact.
constexpr unsigned kMostRounds = 12;
constexpr size_t kMostSearches = 24;

} // namespace

Inquiry::Inquiry(const Problem& problem, Family family, const World* earlier, Flow& flow, uint64_t budget)
    : spec_(problem.spec), family_(family), flow_(flow), allowance_(budget), budget_(budget),
      minorBudget_(budget / kMinorShare), cycles_(budget) {
  // The steps' rule needs ties that the other families give up.
  const bool seeds = earlier != nullptr && family != Family::Steps &&
                     earlier->domain.effort.steps() > kCheapSteps && !earlier->record.cutShort;
  const Precision start = earlier != nullptr && family != Family::Writes ? earlier->domain.precision
                                                                         : Precision{.trusting = true};
  world_ = attempt(problem, start, family, flow, budget_, seeds ? earlier->loops : LoopMemory());
  if (family == Family::Writes) {
    doWithoutTrust();
    separateSlots();
  }
  // Where even the coarse exploration is long, finer ones seldom end.
  if (const uint64_t first = world_->domain.effort.steps();
      family == Family::Writes && first > allowance_ / kMinorShare)
    forgone_ = budget_ - std::min(budget_, 2 * first + allowance_ / kMinorShare);
  budget_ -= forgone_;
  judge();
  for (unsigned round = 0; round < kMostRounds && !settled() && refine();)
    ++round;
}

uint64_t Inquiry::steps() const {
  return (allowance_ - forgone_ - budget_) + (allowance_ / kMinorShare - minorBudget_) +
         (allowance_ - cycles_);
}

bool Inquiry::fails(const Fault& fault) const {
  return fault.severity == Severity::Error || (spec_.strict && fault.severity == Severity::Warning);
}

/// A routine that is cheap to explore gets a proof with fewer assumptions, or a verdict on what they would
/// hide.
void Inquiry::doWithoutTrust() {
  Precision wary = world_->domain.precision;
  wary.trusting = false;
  if (!world_->domain.assumptions.trusted()) {
    world_->domain.precision = wary;
    return;
  }
  if (world_->domain.effort.steps() > kCheapSteps)
    return;
  uint64_t share = std::min(budget_, 4 * kCheapSteps);
  if (std::unique_ptr<World> world = attempt(world_->domain.problem, wary, family_, flow_, share);
      !world->record.outOfBudget)
    world_ = std::move(world);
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

void Inquiry::judge() {
  shown_.clear();
  doubts_.clear();
  std::vector<const Suspicion*> order;
  for (const Suspicion& suspicion : world_->suspicions.all())
    order.push_back(&suspicion);
  std::stable_partition(order.begin(), order.end(),
                        [&](const Suspicion* each) { return fails(each->fault); });

  size_t searches = 0;
  for (const Suspicion* suspicion : order) {
    const Fault& fault = suspicion->fault;
    if (!needsReplay(fault, spec_.strict)) {
      shown_.push_back({suspicion, findingFor(world_->domain.problem.map, fault)});
      continue;
    }
    const Occurrence& first = suspicion->occurrences.front();
    // A replay can only tell whether the obstacle is real, which is moot if the prover may have made it up.
    const bool moot = fault.rule == Rule::Unfollowed &&
                      (family_ != Family::Writes || blame(*world_, first, Reach::Involved).blurred());
    uint64_t share = moot || ++searches > kMostSearches
                         ? 0
                         : cycles_ / (fails(fault) && fault.rule != Rule::Unfollowed ? 4 : 3 * kMinorShare);
    cycles_ -= share;
    Evidence evidence = seekWitness(*world_, *suspicion, share);
    cycles_ += share;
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
    return doubt.suspicion->fault.rule == Rule::Unfollowed && doubt.real;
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

Finding Inquiry::outOfBudget() const {
  const Problem& problem = world_->domain.problem;
  const bool matters = family_ != Family::Steps || spec_.strict;
  Finding finding{
      .severity = matters ? Severity::Error : Severity::Note,
      .verdict = matters ? Verdict::Unproved : Verdict::Proved,
      .place = problem.map.place(problem.entry),
      .message = std::string(family_ == Family::Writes  ? "this routine has"
                             : family_ == Family::Reads ? "this routine's reads have"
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
  if (!fails(fault) || (family_ == Family::Steps && !spec_.strict)) {
    finding.severity = Severity::Note;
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
  uint64_t adviceBudget = advise ? allowance_ / kMinorShare * 2 : 0;
  const auto addFacts = [&](Finding& finding, const Suspicion& suspicion) {
    if (finding.neededFacts.empty() && adviceBudget > 0)
      finding.neededFacts = suggestFacts(*world_, suspicion, flow_, adviceBudget);
  };
  for (const auto& [suspicion, finding] : shown_) {
    all.push_back(finding);
    // An index that was never meant to get so large is more often a missing fact than a bug.
    const Instruction faulty = world_->domain.problem.map.instruction(finding.place.address.value_or(0));
    if (suspicion != nullptr && finding.verdict == Verdict::Violated &&
        (!finding.causes.empty() || (faulty.indexed() && !namedSwitch(faulty))))
      addFacts(all.back(), *suspicion);
  }
  // Beside a violation, a fault that could not be shown is most likely its shadow, and cannot change the
  // verdict.
  if (violated_)
    return all;
  if (world_->record.outOfBudget)
    all.push_back(outOfBudget());
  for (const Doubt& doubt : doubts_) {
    all.push_back(reportDoubt(doubt));
    if (all.back().severity == Severity::Error)
      addFacts(all.back(), *doubt.suspicion);
  }
  return all;
}

} // namespace nibproof::prover
