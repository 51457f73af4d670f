#include "verifier/rules/review.h"

#include "verifier/rules/read_timing.h"
#include "verifier/rules/step_time.h"

namespace nibproof::rules {
namespace {

std::string rangeText(const std::set<uint32_t>& counts) {
  const std::string least = std::to_string(*counts.begin());
  return counts.size() == 1 ? least : least + " to " + std::to_string(*counts.rbegin());
}

} // namespace

std::optional<Severity> weigh(const Fault& fault, const RuleContext& context) {
  return weighRead(fault, context.seen);
}

bool needsReplay(const Fault& fault, bool strict) {
  if (fault.evident)
    return false;
  if (fault.severity != Severity::Warning)
    return fault.severity == Severity::Error;
  return strict ? fault.rule != Rule::Interrupts
                : fault.rule == Rule::StepTime || fault.rule == Rule::ReadPoll ||
                      fault.rule == Rule::ReadGap || fault.rule == Rule::Assume ||
                      fault.rule == Rule::IwmStrobe || fault.needs != Fault::Needs::Nothing;
}

Family familyOf(Rule rule) {
  return rule == Rule::StepTime                            ? Family::Steps
         : rule == Rule::ReadPoll || rule == Rule::ReadGap ? Family::Reads
                                                           : Family::Writes;
}

std::vector<Family> familiesNeeded(const Observations& seen) {
  std::vector<Family> families;
  if (!seen.reads.empty())
    families.push_back(Family::Reads);
  if (!seen.steps.empty())
    families.push_back(Family::Steps);
  if (seen.handshakes)
    families.push_back(Family::Pace);
  return families;
}

void addObservations(Observations& all, const Observations& more, Family family) {
  if (family != Family::Reads)
    return;
  all.polls = more.polls;
  all.pollTimes = more.pollTimes;
  all.gaps = more.gaps;
  all.untestedReads = more.untestedReads;
}

Conclusions conclude(const Observations& seen, const spec::CheckSpec& spec,
                     llvm::function_ref<bool(Rule)> holds, bool keepsPace) {
  Conclusions result;
  const auto say = [&](bool applies, Rule rule, const std::string& proved, const char* open) {
    if (applies && !holds(rule))
      result.open.emplace_back(open);
    else if (!proved.empty() && applies)
      result.proved.push_back(proved);
  };
  const bool writes = !seen.bursts.empty();
  say(seen.handshakes, Rule::IwmHandshake, "each store to the IWM follows a handshake", "the handshakes");
  if (seen.handshakes)
    (keepsPace ? result.proved : result.open)
        .emplace_back(keepsPace ? "the IWM's buffer never runs empty" : "that it keeps up with the IWM");
  say(true, Rule::IwmStrobe, "", "that each 3.5 command is the one meant");
  say(writes, Rule::Interrupts, "", "that no interrupt comes in a burst");
  say(writes, Rule::WriteTail, "", "that the last nibble is whole");
  say(writes, Rule::WriteNibble, "", "that each nibble can be read");
  say(!seen.reads.empty(), Rule::ReadPoll,
      seen.pollTimes.empty() ? "" : "polls take " + rangeText(seen.pollTimes) + " cycles",
      "the polling loops");
  say(!seen.reads.empty(), Rule::ReadGap,
      seen.gaps.empty() ? "" : "the next poll follows a good read in " + rangeText(seen.gaps) + " cycles",
      "the time between nibbles read");
  say(!seen.steps.empty(), Rule::StepTime,
      "each step gets " + std::to_string(kStepCycles) + " cycles or more", "the time that a step gets");
  say(true, Rule::Assume, "", "what its callees assume");
  for (unsigned claim : seen.claims)
    result.proved.push_back("cycles " + spec.claims[claim].text);
  for (unsigned claim : seen.patterns)
    result.proved.push_back("writes " + spec.writes[claim].pattern.text);
  for (const std::string& promise : seen.promises)
    result.proved.push_back("ensures " + promise);
  if (result.proved.empty() && seen.intervals.empty())
    result.proved.emplace_back("Q7 is off whenever it returns");
  if (seen.untestedReads)
    result.open.emplace_back("the timing of reads that it does not test");
  if (seen.untimedReads)
    result.open.emplace_back("the timing of reads from the asynchronous IWM");
  return result;
}

} // namespace nibproof::rules
