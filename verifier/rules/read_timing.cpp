#include "verifier/rules/read_timing.h"

#include <utility>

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
/// A read that comes this long after a nibble may be meant for the next, which is due at 32.
constexpr uint32_t kShortestBlindGap = 26;
/// A loop that comes back for all but a few nibbles is looking for those few.
constexpr unsigned kLeastRejectedByHunt = 100;

} // namespace

bool ReadTiming::counting() const { return last_.outcome != Outcome::None && last_.cycles < kLimit; }

bool ReadTiming::near(const ReadTiming& other) const {
  const auto isLate = [](const Read& read) {
    return read.cycles > kLongestNominalGap && read.cycles < kLimit;
  };
  ReadTiming same = other;
  if (isLate(last_) && isLate(other.last_))
    same.last_.cycles = last_.cycles;
  return same == *this;
}

void ReadTiming::arrive(RuleContext& context) {
  if (std::exchange(last_.fresh, false))
    context.seen.polls[last_.site].goesOnTo.insert(context.at);
}

void ReadTiming::elapse(const RuleContext& context, uint32_t cycles) {
  if (last_.outcome == Outcome::None)
    return;
  context.count(last_.cycles, cycles, kLimit);
  if (last_.cycles < kLimit)
    return;
  skipUntested(context);
  // Forgetting what no longer matters lets paths merge. A replay cannot tell what is kept, and keeps the
  // site.
  const bool siteMatters = last_.outcome == Outcome::Empty || last_.kept || context.exactCounts;
  if (last_.outcome == Outcome::Nibble || last_.outcome == Outcome::Empty)
    last_ = {.outcome = last_.outcome,
             .site = siteMatters ? last_.site : Site{},
             .kept = last_.kept,
             .vague = last_.vague && context.exactCounts,
             .cycles = last_.cycles};
  else
    last_ = {};
}

void ReadTiming::elapseLong(const RuleContext& context) {
  last_.vague = before_.vague = context.exactCounts;
  elapse(context, kLimit);
}

/// A read that was never tested is no poll, and the count goes on from the poll before it.
void ReadTiming::skipUntested(const RuleContext& context) {
  if (last_.outcome != Outcome::Untested)
    return;
  const uint32_t since = last_.cycles;
  last_ = std::exchange(before_, {});
  if (last_.outcome == Outcome::Nibble || last_.outcome == Outcome::Empty) {
    last_.blind |= last_.outcome == Outcome::Nibble && last_.cycles >= kShortestBlindGap;
    context.count(last_.cycles, since, kLimit);
  } else {
    last_ = {};
  }
}

void ReadTiming::read(RuleContext& context) {
  context.seen.untestedReads |= last_.outcome == Outcome::Untested && last_.kept;
  skipUntested(context);
  before_ = last_;
  last_ = {Outcome::Untested, {context.at, context.caller}};
}

void ReadTiming::tested(RuleContext& context, const ByteSet& value) {
  if (!counting())
    return;
  const Outcome earlier = last_.outcome;
  last_.outcome = value.subsetOf(kWholeNibbles)    ? Outcome::Nibble
                  : value.subsetOf(~kWholeNibbles) ? Outcome::Empty
                                                   : Outcome::Either;
  const ByteSet nibbles = value & kWholeNibbles;
  // A loop that passes over the syncs is looking for whatever ends them.
  last_.rejected =
      (nibbles != kWholeNibbles && nibbles.count() >= kLeastRejectedByHunt) || nibbles == ByteSet::of(kSync);
  last_.fresh = last_.outcome == Outcome::Nibble && earlier != Outcome::Nibble;
  if (earlier != Outcome::Untested)
    return;

  Poll& poll = context.seen.polls[last_.site];
  if (before_.outcome != Outcome::None && before_.site == last_.site) {
    poll.waits |= before_.outcome == Outcome::Empty;
    poll.rejects |= before_.rejected;
    poll.keeps |= before_.kept && before_.cycles < kLimit;
  }
  if (before_.outcome == Outcome::Nibble)
    judgeGap(context);
  else if (before_.outcome == Outcome::Empty ||
           (before_.outcome == Outcome::Either && before_.site == last_.site))
    judgePoll(context);
  before_ = {};
}

std::string ReadTiming::elapsedText(const RuleContext& context) const {
  return before_.vague ? std::to_string(kLimit) + " or more cycles"
                       : context.cyclesText(before_.cycles, kLimit);
}

void ReadTiming::judgePoll(RuleContext& context) const {
  const uint32_t cycles = before_.cycles;
  const bool again = before_.site == last_.site;
  if (!again) {
    Fault& fault =
        context.report(Rule::ReadPoll, Severity::Warning, before_.site.at,
                       "when no nibble is ready, this poll does not come back to itself, so another "
                       "takes the nibble that it waited for");
    fault.turn = Fault::Turn::Astray;
    fault.site = before_.site;
    fault.next = last_.site;
    fault.help = "the branch for a nibble that is not ready should go to this line";
  }
  if (cycles <= kLongestPoll) {
    context.seen.pollTimes.insert(cycles);
    return;
  }
  // A loop that never asks whether a nibble is whole is watching for something else, and can miss some.
  const bool loses =
      cycles > kLongestNominalPoll && before_.outcome == Outcome::Empty && (again || cycles < kLimit);
  Fault& fault = context.report(
      Rule::ReadPoll, loses ? Severity::Error : Severity::Warning, last_.site.at,
      (again ? "polls every " + elapsedText(context)
             : "polls " + elapsedText(context) + " after a poll that found nothing") +
          ", 7 at most are safe: " +
          (cycles > kLongestNominalPoll ? "nibbles slip past" : "nibbles slip past on a fast drive"));
  fault.since = before_.site.at;
  fault.cycles = cycles;
  fault.wanted = kLongestPoll;
  if (!again) {
    fault.turn = Fault::Turn::Late;
    fault.site = last_.site;
    fault.next = before_.site;
  }
}

void ReadTiming::judgeGap(RuleContext& context) const {
  const uint32_t cycles = before_.cycles;
  const bool early = cycles < kShortestGap;
  const bool again = before_.site == last_.site;
  // Only a loop that waits for the latch to clear comes back to the same read so soon.
  if (early && again)
    return;
  if (!early && cycles <= kLongestNominalGap)
    context.seen.polls[last_.site].keepsUp |= again;
  if (!early && cycles <= kLongestGap) {
    context.seen.polls[last_.site].keepsUpSafely |= again;
    context.seen.gaps.insert(cycles);
    return;
  }
  const bool loses = cycles > kLongestNominalGap;
  Fault& fault = context.report(
      Rule::ReadGap,
      early || (loses && cycles < kLimit && !before_.blind) ? Severity::Error : Severity::Warning,
      last_.site.at,
      elapsedText(context) + " from a good read to this poll, 9 to 31 needed: " +
          (early           ? "the same nibble is read twice"
           : before_.blind ? "a nibble is lost, unless the untested read between them takes it"
           : loses         ? "a nibble is lost"
                           : "nibbles are lost on a fast drive"));
  if (cycles < kLimit || again)
    fault.since = before_.site.at;
  fault.cycles = cycles;
  fault.wanted = early ? kShortestGap : kLongestGap;
  fault.site = last_.site;
  if (!early)
    fault.turn = again ? Fault::Turn::LateAgain : Fault::Turn::Late;
}

std::optional<Severity> weighRead(const Fault& fault, const Observations& seen) {
  const auto pollAt = [&](const Site& site) {
    const auto found = seen.polls.find(site);
    return found != seen.polls.end() ? found->second : Poll{};
  };
  const Poll poll = pollAt(fault.site);
  // Two polls that lead to the same code are one loop, written out twice.
  const auto oneLoop = [&] {
    return std::any_of(poll.goesOnTo.begin(), poll.goesOnTo.end(),
                       [other = pollAt(fault.next)](uint16_t to) { return other.goesOnTo.contains(to); });
  };
  switch (fault.turn) {
  case Fault::Turn::None:
    break;
  case Fault::Turn::Astray:
    return poll.waits || oneLoop() ? std::nullopt : std::optional(fault.severity);
  case Fault::Turn::Late:
    if (fault.rule == Rule::ReadPoll && oneLoop())
      return fault.cycles > kLongestNominalPoll ? Severity::Error : Severity::Warning;
    return poll.hunts() ? std::nullopt : std::optional(fault.severity);
  case Fault::Turn::LateAgain:
    // A hunt that is late once in a while may miss what it seeks, but that comes round again.
    if (poll.hunts())
      return poll.keepsUpSafely || (poll.keepsUp && fault.cycles > kLongestNominalGap)
                 ? std::nullopt
                 : std::optional(Severity::Warning);
    // A long gap is no pause between two pieces of work if it follows every nibble.
    return fault.cycles >= kLimit && !poll.keepsUp ? Severity::Error : fault.severity;
  }
  return fault.severity;
}

} // namespace nibproof::rules
