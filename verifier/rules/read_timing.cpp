#include "verifier/rules/read_timing.h"

namespace nibproof::rules {
namespace {

constexpr uint32_t kLongestPoll = 7;
/// One cycle more passes at nominal speed and drops nibbles on a fast drive.
constexpr uint32_t kLongestNominalPoll = 8;
constexpr uint32_t kShortestGap = 9;
constexpr uint32_t kLongestGap = 31;
constexpr uint32_t kLongestNominalGap = 33;
/// After this long the code has turned to other work, and the next poll most likely starts afresh.
constexpr uint32_t kLimit = 128;
/// A loop that comes back for all but a few nibbles is looking for those few.
constexpr unsigned kLeastRejectedByHunt = 100;

} // namespace

bool ReadTiming::counting() const { return last_.outcome != Outcome::None && last_.cycles < kLimit; }

void ReadTiming::elapse(const RuleContext& context, uint32_t cycles) {
  if (last_.outcome == Outcome::None)
    return;
  context.count(last_.cycles, cycles, kLimit);
  // Which poll it was no longer matters, and forgetting it lets paths merge.
  if (last_.cycles >= kLimit) {
    before_ = {};
    last_ =
        last_.outcome == Outcome::Nibble ? Read{.outcome = Outcome::Nibble, .cycles = last_.cycles} : Read{};
  }
}

void ReadTiming::read(RuleContext& context, const ByteSet& last) {
  const ByteSet nibbles = last & kWholeNibbles;
  const Site site{context.at, context.caller};
  if (last_.site == site &&
      (last_.compared || (nibbles != kWholeNibbles && nibbles.count() >= kLeastRejectedByHunt)))
    context.seen.hunts.insert(site);
  before_ = last_.outcome == Outcome::Untested ? Read{} : last_;
  last_ = {Outcome::Untested, site};
}

void ReadTiming::tested(RuleContext& context, const ByteSet& value) {
  last_.outcome = value.subsetOf(kWholeNibbles)    ? Outcome::Nibble
                  : value.subsetOf(~kWholeNibbles) ? Outcome::Empty
                                                   : Outcome::Either;
  if (before_.outcome == Outcome::Nibble)
    judgeGap(context);
  else if (before_.outcome != Outcome::None && before_.site == last_.site)
    judgePoll(context);
  before_ = {};
}

void ReadTiming::judgePoll(RuleContext& context) const {
  const uint32_t cycles = before_.cycles;
  context.seen.polls.insert(cycles);
  if (cycles <= kLongestPoll)
    return;
  // A loop that never asks whether a nibble is whole is watching for something else, and can miss some.
  const bool loses = cycles > kLongestNominalPoll && before_.outcome == Outcome::Empty;
  Fault& fault = context.report(
      Rule::ReadPoll, loses ? Severity::Error : Severity::Warning, last_.site.at,
      "polls every " + context.cyclesText(cycles, kLimit) + ", 7 at most are safe: " +
          (cycles > kLongestNominalPoll ? "nibbles slip past" : "nibbles slip past on a fast drive"));
  fault.since = before_.site.at;
  fault.cycles = cycles;
  fault.wanted = kLongestPoll;
}

void ReadTiming::judgeGap(RuleContext& context) const {
  const uint32_t cycles = before_.cycles;
  const bool early = cycles < kShortestGap;
  // Only a loop that waits for the latch to clear comes back to the same read so soon.
  if (early && before_.site == last_.site)
    return;
  if (!early && cycles <= kLongestGap) {
    context.seen.gaps.insert(cycles);
    return;
  }
  const bool loses = cycles > kLongestNominalGap;
  Fault& fault = context.report(
      Rule::ReadGap, early || (loses && cycles < kLimit) ? Severity::Error : Severity::Warning, last_.site.at,
      context.cyclesText(cycles, kLimit) + " from a good read to this poll, 9 to 31 needed: " +
          (early   ? "the same nibble is read twice"
           : loses ? "a nibble is lost"
                   : "nibbles are lost on a fast drive"));
  if (cycles < kLimit)
    fault.since = before_.site.at;
  fault.cycles = cycles;
  fault.wanted = early ? kShortestGap : kLongestGap;
  fault.site = last_.site;
  if (!early)
    fault.late =
        before_.site == last_.site && cycles < kLimit ? Fault::Late::AfterItself : Fault::Late::AfterOther;
}

} // namespace nibproof::rules
