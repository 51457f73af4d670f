#include "verifier/prover/refine/prove.h"

#include "verifier/prover/engine/attempt.h"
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

constexpr uint64_t kStepsPerBudgetUnit = 1'000'000;
/// Of the budget: what warnings alone may spend on finer tries, and what suggestions may spend.
constexpr uint64_t kMinorShare = 10;
constexpr unsigned kMostRounds = 10;
constexpr size_t kMostSearches = 24;

/// Facts that the prover cannot start from.
std::optional<std::string> unusableFact(const Problem& problem) {
  if (const Fact* q7 = problem.fact(Fact::Target::Q7); q7 != nullptr && q7->values.contains(1))
    return "with Q7 on at entry, where the sequencer's slots fall is unknown; check from where Q7 goes on";
  for (Fact::Target target : {Fact::Target::S, Fact::Target::Motor, Fact::Target::IwmMode})
    if (const Fact* fact = problem.fact(target);
        fact != nullptr && (fact->slotTerm || fact->values.count() != 1))
      return "`" + fact->text + "` must give one value";
  return std::nullopt;
}

bool sameRootCause(const Finding& a, const Finding& b) {
  if (a.verdict == Verdict::Violated && b.verdict == Verdict::Violated && a.place.address == b.place.address)
    return true;
  if (a.rule != b.rule || a.severity != b.severity)
    return false;
  if (a.place.address == b.place.address || (!a.causes.empty() && !a.help.empty() && a.help == b.help))
    return true;
  // Two stretches that are out by the same count and run through the same code.
  return a.cycles && a.wanted && b.cycles && b.wanted && *a.cycles - *a.wanted == *b.cycles - *b.wanted &&
         a.causes.empty() == b.causes.empty() && llvm::any_of(a.path, [&](const PathStep& mine) {
           return llvm::any_of(
               b.path, [&](const PathStep& theirs) { return mine.place.address == theirs.place.address; });
         });
}

class Prover {
public:
  explicit Prover(const Problem& problem)
      : problem_(problem), budget_(problem.spec.budget * kStepsPerBudgetUnit),
        minorBudget_(budget_ / kMinorShare), cycles_(budget_) {}

  Proof run() {
    if (const std::optional<std::string> reason = unusableFact(problem_)) {
      world_ = std::make_unique<World>(problem_, Precision{});
      world_->record.touchedCard = true;
      addUnproved({.place = problem_.map.place(problem_.entry), .message = *reason});
      return finish();
    }
    world_ = attempt(problem_, {}, budget_);
    judge();
    for (unsigned round = 0; round < kMostRounds && !violated_ && !world_->record.outOfBudget && refine();
         ++round)
      judge();
    reportDoubts();
    if (verdict() == Verdict::Proved &&
        (world_->record.touchedCard || !world_->context.seen.claims.empty())) {
      Confirmation confirmation = confirm(*world_);
      run_ = std::move(confirmation.run);
      if (confirmation.finding)
        add(std::move(*confirmation.finding));
    }
    return finish();
  }

private:
  bool fails(const Fault& fault) const {
    return fault.severity == Severity::Error || (problem_.spec.strict && fault.severity == Severity::Warning);
  }

  Verdict verdict() const {
    Verdict worst = Verdict::Proved;
    for (const Finding& finding : findings_)
      worst = std::max(worst, finding.verdict);
    return worst;
  }

  /// Gives the finding as it was added, or null if an earlier one has the same cause.
  Finding* add(Finding finding) {
    if (problem_.spec.strict && finding.severity == Severity::Warning) {
      finding.severity = Severity::Error;
      finding.verdict = finding.path.empty() ? Verdict::Unproved : Verdict::Violated;
    }
    if (llvm::any_of(findings_, [&](const Finding& old) { return sameRootCause(old, finding); }))
      return nullptr;
    return &findings_.emplace_back(std::move(finding));
  }

  Finding* addUnproved(Finding finding) {
    finding.severity = Severity::Error;
    finding.verdict = Verdict::Unproved;
    return add(std::move(finding));
  }

  /// Sorts the suspicions into findings and doubts.
  void judge() {
    findings_.clear();
    doubts_.clear();
    size_t searches = 0;
    for (const Suspicion& suspicion : world_->suspicions.all()) {
      const Fault& fault = suspicion.fault;
      if (!needsReplay(fault, problem_.spec.strict)) {
        add(findingFor(problem_.map, fault));
        continue;
      }
      uint64_t share = ++searches > kMostSearches ? 0 : fails(fault) ? cycles_ / 2 : cycles_ / kMinorShare;
      cycles_ -= share;
      Evidence evidence = seekWitness(*world_, suspicion, share);
      cycles_ += share;
      const bool shown = evidence.finding && evidence.finding->rule == fault.rule &&
                         evidence.finding->place.address == fault.at;
      if (!shown)
        doubts_.push_back({&suspicion, suspicion.occurrences.front().involved.empty() ? evidence.stopped
                                                                                      : evidence.reached});
      Finding* finding = evidence.finding ? add(std::move(*evidence.finding)) : nullptr;
      if (finding == nullptr || finding->verdict != Verdict::Violated)
        continue;
      if (!std::exchange(violated_, true))
        run_ = std::move(evidence.run);
      // An index that was never meant to get so large is more often a missing fact than a bug.
      const Instruction faulty = problem_.map.instruction(fault.at);
      const bool strayed = faulty.indexed() && !namedSwitch(faulty);
      if (shown && problem_.spec.advise && (strayed || !finding->causes.empty()))
        finding->neededFacts = suggestFacts(*world_, suspicion, minorBudget_);
    }
  }

  /// The next finer precision that the doubts point to; the same one if there is none.
  Precision finer() const {
    std::array<Blame, 2> blames; // Of the recent branches, then of all.
    bool worthwhile = false;
    for (const Doubt& doubt : doubts_) {
      const Occurrence& first = doubt.suspicion->occurrences.front();
      // The path is real and its obstacle no fault of the prover's: nothing finer will get past.
      if (doubt.suspicion->fault.rule == Rule::Unfollowed && doubt.real &&
          !blame(*world_, first, Reach::Involved).blurred())
        return world_->domain.precision;
      worthwhile = true;
      for (const Occurrence* occurrence : {&first, &doubt.suspicion->occurrences.back()})
        for (unsigned wide = 0; wide < 2; ++wide) {
          Blame found = blame(*world_, *occurrence, wide != 0 ? Reach::Whole : Reach::Recent);
          blames[wide].loops.merge(found.loops);
          blames[wide].combinations.merge(found.combinations);
        }
    }
    Precision next = world_->domain.precision;
    const auto unchanged = [&] { return worthwhile && next == world_->domain.precision; };
    if (unchanged())
      next.unrolled.merge(blames[0].loops);
    if (unchanged())
      next.keepApart = true;
    if (unchanged())
      next.unrolled.merge(blames[1].loops);
    if (unchanged())
      next.split.merge(blames[0].combinations);
    if (unchanged())
      next.split.merge(blames[1].combinations);
    return next;
  }

  bool refine() {
    const Precision next = finer();
    if (next == world_->domain.precision)
      return false;
    const bool major =
        llvm::any_of(doubts_, [&](const Doubt& doubt) { return fails(doubt.suspicion->fault); });
    std::unique_ptr<World> world = attempt(problem_, next, major ? budget_ : minorBudget_);
    ranOut_ = world->record.outOfBudget;
    if (!ranOut_)
      world_ = std::move(world);
    return !ranOut_;
  }

  void reportDoubts() {
    // Beside a violation, a fault that could not be shown is most likely its shadow.
    if (violated_)
      return;
    const std::string raise = "raise the budget with --budget " + std::to_string(problem_.spec.budget * 4);
    if (world_->record.outOfBudget)
      addUnproved(
          {.place = problem_.map.place(problem_.entry),
           .message = "this routine has more paths than the budget of " +
                      std::to_string(problem_.spec.budget) + " million steps allows; raise it with --budget",
           .help = {"facts that narrow its inputs, or an --entry nearer to the timed code, also help"}});
    for (const Doubt& doubt : doubts_) {
      const Fault& fault = doubt.suspicion->fault;
      Finding finding = findingFor(problem_.map, fault);
      if (fault.rule != Rule::Unfollowed)
        finding.message = "not ruled out, though no run shows it: " + finding.message;
      if (!fails(fault)) {
        finding.severity = Severity::Note;
        add(std::move(finding));
        continue;
      }
      finding.message += describeUnknown(*world_, *doubt.suspicion);
      if (ranOut_)
        finding.help.push_back("a finer search ran out of steps; " + raise);
      Finding* added = addUnproved(std::move(finding));
      if (added != nullptr && added->neededFacts.empty() && problem_.spec.advise)
        added->neededFacts = suggestFacts(*world_, *doubt.suspicion, minorBudget_);
    }
  }

  Proof finish() {
    Inputs& inputs = world_->domain.inputs;
    const Observations& seen = world_->context.seen;
    if (world_->record.touchedCard)
      inputs.use(Default::Q7Off);
    if (seen.bursts && problem_.fact(Fact::Target::Motor) == nullptr)
      inputs.use(Default::DriveReady);
    for (const Statement& statement : problem_.map.program().statements)
      if (statement.kind == Statement::Kind::Data &&
          inputs.consulted().find_first_in(
              statement.address % kAddresses,
              std::min(statement.address % kAddresses + statement.size, kAddresses)) >= 0)
        inputs.use(Default::AssembledData);

    RoutineResult result{.entry = problem_.entry,
                         .place = problem_.map.place(problem_.entry),
                         .cpu = problem_.map.cpu(),
                         .verdict = verdict(),
                         .intervals = {seen.intervals.begin(), seen.intervals.end()},
                         .assumptions = inputs.assumptions(),
                         .run = std::move(run_)};
    for (uint16_t address : world_->record.exits)
      result.assumptions.push_back("the routine ends at " + problem_.map.name(address));
    if (result.verdict == Verdict::Proved)
      result.established = established(world_->context, [&](Rule rule) {
        return llvm::none_of(findings_, [&](const Finding& finding) { return finding.rule == rule; });
      });
    return {std::move(result),          std::move(findings_),    seen,
            world_->record.touchedCard, world_->record.executed, world_->domain.written,
            inputs.consulted()};
  }

  struct Doubt {
    const Suspicion* suspicion;
    bool real; ///< A replay met the same obstacle.
  };

  const Problem& problem_;
  uint64_t budget_;
  uint64_t minorBudget_;
  uint64_t cycles_; ///< For replays.
  std::unique_ptr<World> world_;
  std::vector<Finding> findings_;
  std::vector<Doubt> doubts_;
  std::optional<RunSummary> run_;
  bool violated_ = false;
  bool ranOut_ = false;
};

} // namespace

Proof prove(const Problem& problem) { return Prover(problem).run(); }

} // namespace nibproof::prover
