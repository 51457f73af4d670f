#include "verifier/prover/refine/prove.h"

#include "verifier/prover/refine/confirm.h"
#include "verifier/prover/refine/seeks.h"
#include "verifier/prover/refine/shapes.h"
#include "verifier/rules/review.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// A family that cannot change the verdict gets this share of the budget.
constexpr uint64_t kLesserShare = 10;
/// Polls or steps that lie closer together than this are reported as one region.
constexpr unsigned kRegionGap = 48;

bool sameRootCause(const Finding& a, const Finding& b) {
  if (a.verdict == Verdict::Violated && b.verdict == Verdict::Violated && a.place.address == b.place.address)
    return true;
  if (a.rule != b.rule || a.severity != b.severity)
    return false;
  if (a.rule == Rule::Ensures)
    return a.message == b.message && a.place.address == b.place.address;
  if (a.place.address == b.place.address || (!a.causes.empty() && !a.help.empty() && a.help == b.help))
    return true;
  // Two stretches that are out by the same count and run through the same code.
  return a.cycles && a.wanted && b.cycles && b.wanted && *a.cycles - *a.wanted == *b.cycles - *b.wanted &&
         a.causes.empty() == b.causes.empty() && llvm::any_of(a.path, [&](const PathStep& mine) {
           return llvm::any_of(
               b.path, [&](const PathStep& theirs) { return mine.place.address == theirs.place.address; });
         });
}

class Concluder {
public:
  Concluder(Inquiry& writes, Flow& flow)
      : writes_(writes), flow_(flow), problem_(writes.world().domain.problem),
        seen_(writes.world().context.seen) {}

  Proof run(const Assumptions& alsoAssumed) {
    assumptions_ = alsoAssumed;
    take(writes_);
    // Where the writes' paths were not all followed, another family would only meet the same obstacle.
    const bool worthwhile = !writes_.world().record.outOfBudget && proof_.result.verdict != Verdict::Unproved;
    for (Family family : worthwhile ? familiesNeeded(seen_) : std::vector<Family>()) {
      if (family == Family::Steps && takeSeeks())
        continue;
      Inquiry inquiry(
          problem_, family, &writes_.world(), flow_,
          problem_.spec.budgetSteps() /
              (writes_.violated() || (isMinor(family) && !problem_.spec.strict) ? kLesserShare : 1));
      addObservations(seen_, inquiry.world().context.seen, family);
      take(inquiry);
      keepsPace_ |= family == Family::Pace && inquiry.holds(Rule::IwmHandshake);
    }
    RoutineResult& result = proof_.result;
    if (result.verdict == Verdict::Proved &&
        (writes_.world().record.touchedCard || !seen_.claims.empty() || !seen_.promises.empty())) {
      Confirmation confirmation = confirm(writes_.world());
      result.run = std::move(confirmation.run);
      if (confirmation.finding)
        add(std::move(*confirmation.finding));
    }
    describe();
    return std::move(proof_);
  }

private:
  void add(Finding finding) {
    if (problem_.spec.strict && finding.severity == Severity::Warning) {
      finding.severity = Severity::Error;
      finding.verdict = finding.path.empty() ? Verdict::Unproved : Verdict::Violated;
    }
    proof_.result.verdict = std::max(proof_.result.verdict, finding.verdict);
    if (llvm::none_of(proof_.findings, [&](const Finding& old) {
          return old.verdict >= finding.verdict && sameRootCause(old, finding);
        }))
      proof_.findings.push_back(std::move(finding));
  }

  bool takeSeeks() {
    const std::optional<Assumptions> assumed =
        proveSeeks(writes_.world(), problem_.spec.budgetSteps() / kLesserShare);
    if (!assumed)
      return false;
    assumptions_.add(*assumed);
    held_.insert(Rule::StepTime);
    complete_.insert(Family::Steps);
    return true;
  }

  /// The count runs on in code that is not followed.
  void leaveToCaller(Family family) {
    if (family == Family::Reads) {
      readsOn_ = true;
      return;
    }
    held_.erase(Rule::StepTime);
    waived_.insert(Rule::StepTime);
    if (problem_.spec.strict)
      add({.rule = Rule::StepTime,
           .verdict = Verdict::Unproved,
           .place = problem_.map.place(problem_.entry),
           .message = "this returns in the middle of a step, to code that is not followed"});
  }

  void take(Inquiry& inquiry) {
    const World& world = inquiry.world();
    Verdict verdict = inquiry.complete() ? Verdict::Proved : Verdict::Unproved;
    for (Finding& finding : inquiry.findings(problem_.spec.advise)) {
      verdict = std::max(verdict, finding.verdict);
      if (&inquiry == &writes_ || !writes_.violated() || finding.verdict != Verdict::Unproved)
        add(std::move(finding));
    }
    if (inquiry.violated() && !proof_.result.run)
      proof_.result.run = inquiry.run();
    for (const RuleInfo& info : allRules())
      if (familyOf(info.rule) == world.context.family && inquiry.holds(info.rule))
        held_.insert(info.rule);
    for (const RuleInfo& info : allRules())
      if (world.suspicions.waived(info.rule))
        waived_.insert(info.rule);
    if (problem_.isPart && world.record.endsMidCount)
      leaveToCaller(world.context.family);
    if (inquiry.complete())
      complete_.insert(world.context.family);
    if (&inquiry == &writes_)
      writesHold_ = verdict == Verdict::Proved;
    assumptions_.add(world.domain.assumptions);
    for (std::string& text : world.domain.inputs.factsUsed())
      if (!llvm::is_contained(proof_.result.assumptions, text))
        proof_.result.assumptions.push_back(std::move(text));
  }

  void addRegions(Region::Kind kind, const std::set<uint16_t>& addresses, llvm::ArrayRef<Rule> rules) {
    for (auto first = addresses.begin(), last = first; first != addresses.end(); first = ++last) {
      while (std::next(last) != addresses.end() && *std::next(last) - *last <= static_cast<int>(kRegionGap))
        ++last;
      Verdict verdict = complete_.contains(familyOf(rules[0])) ? Verdict::Proved : Verdict::Unproved;
      // What `allow` has silenced leaves no finding to tell by.
      if (llvm::any_of(rules, [&](Rule rule) { return waived_.contains(rule); }))
        verdict = Verdict::Unproved;
      for (const Finding& finding : proof_.findings)
        if (const unsigned at = finding.place.address.value_or(0);
            llvm::is_contained(rules, finding.rule) && at + kRegionGap >= *first && at <= *last + kRegionGap)
          verdict = std::max({verdict, finding.verdict, Verdict::Unproved});
      proof_.result.regions.push_back({kind, problem_.map.place(*first), verdict});
    }
  }

  void describe() {
    RoutineResult& result = proof_.result;
    result.entry = problem_.entry;
    result.place = problem_.map.place(problem_.entry);
    result.cpu = problem_.map.cpu();
    result.intervals = {seen_.intervals.begin(), seen_.intervals.end()};
    llvm::append_range(result.assumptions, assumptions_.texts());
    // A path that ends at a fault in one burst does not get to the next, so that is not proved either.
    for (uint16_t burst : seen_.bursts)
      result.regions.push_back({Region::Kind::Write, problem_.map.place(burst),
                                writes_.spoils(burst) ? Verdict::Violated
                                : writesHold_         ? Verdict::Proved
                                                      : Verdict::Unproved});
    // Most reads of the latch are made only for their switch.
    std::set<uint16_t> polls;
    for (uint16_t read : seen_.reads)
      if (spec::testsNext(problem_.map, read) ||
          llvm::any_of(seen_.polls, [&](const auto& poll) { return poll.first.at == read; }))
        polls.insert(read);
    addRegions(Region::Kind::Read, polls, {Rule::ReadPoll, Rule::ReadGap});
    addRegions(Region::Kind::Step, seen_.steps, {Rule::StepTime});
    if (result.verdict != Verdict::Proved)
      return;
    Conclusions conclusions = rules::conclude(
        seen_, problem_.spec, [&](Rule rule) { return held_.contains(rule); }, keepsPace_);
    result.shapes = shapesOf(writes_.world().domain);
    for (BurstShape& shape : result.shapes)
      shape.calls = writes_.world().record.callsAround[{shape.place.address.value_or(0), shape.caller}];
    result.established = std::move(conclusions.proved);
    result.notProved = std::move(conclusions.open);
    if (readsOn_)
      result.notProved.emplace_back("the time from its last poll to the next that its caller makes");
  }

  Inquiry& writes_;
  Flow& flow_;
  const Problem& problem_;
  Observations seen_;
  Assumptions assumptions_;
  std::set<Rule> held_;
  std::set<Rule> waived_;
  bool writesHold_ = false;
  bool readsOn_ = false;
  bool keepsPace_ = false;
  std::set<Family> complete_;
  Proof proof_{.result = {.verdict = Verdict::Proved}};
};

} // namespace

Proof conclude(Inquiry& writes, Flow& flow, const Assumptions& alsoAssumed) {
  return Concluder(writes, flow).run(alsoAssumed);
}

} // namespace nibproof::prover
