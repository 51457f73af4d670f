#include "verifier/rules/review.h"

#include "verifier/rules/step_time.h"

namespace nibproof::rules {
namespace {

std::string rangeText(const std::set<uint32_t>& counts) {
  const std::string least = std::to_string(*counts.begin());
  return counts.size() == 1 ? least : least + " to " + std::to_string(*counts.rbegin());
}

} // namespace

std::optional<Severity> weigh(const Fault& fault, const RuleContext& context) {
  const bool inHunt = context.seen.hunts.contains(fault.site);
  if (inHunt && fault.late == Fault::Late::AfterOther)
    return std::nullopt;
  // Within a hunt a lost nibble may be the one sought, but then it comes round again.
  const Severity severity =
      inHunt && fault.late == Fault::Late::AfterItself ? Severity::Warning : fault.severity;
  if (severity != Severity::Error && context.spec.allowed.contains({fault.at, fault.rule}))
    return std::nullopt;
  return severity;
}

bool needsReplay(const Fault& fault, bool strict) {
  if (fault.severity != Severity::Warning)
    return fault.severity == Severity::Error;
  return strict ? fault.rule != Rule::Interrupts
                : fault.rule == Rule::WriteStart || fault.rule == Rule::StepTime ||
                      fault.rule == Rule::ReadPoll || fault.rule == Rule::ReadGap ||
                      fault.needs != Fault::Needs::Nothing;
}

std::vector<std::string> established(const RuleContext& context, llvm::function_ref<bool(Rule)> holds) {
  const Observations& seen = context.seen;
  std::vector<std::string> phrases;
  if (seen.handshakes)
    phrases.emplace_back("each store to the IWM follows a handshake");
  if (!seen.polls.empty() && holds(Rule::ReadPoll))
    phrases.push_back("polls take " + rangeText(seen.polls) + " cycles");
  if (!seen.gaps.empty() && holds(Rule::ReadGap))
    phrases.push_back("the next poll follows a good read in " + rangeText(seen.gaps) + " cycles");
  if (seen.steps && holds(Rule::StepTime))
    phrases.push_back("each step gets " + std::to_string(kStepCycles) + " cycles or more");
  for (unsigned claim : seen.claims)
    phrases.push_back("cycles " + context.spec.claims[claim].text);
  if (phrases.empty() && seen.intervals.empty())
    phrases.emplace_back("Q7 is off whenever it returns");
  return phrases;
}

} // namespace nibproof::rules
