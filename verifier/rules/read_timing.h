// read-poll and read-gap: a whole nibble stays in the latch for about 8 cycles, and the next comes 32 later.
// A read counts as a poll only once the code has branched on what it got.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class ReadTiming {
public:
  void elapse(const RuleContext& context, uint32_t cycles);
  /// The latch is read; `last` is what the code may have got from the read before.
  void read(RuleContext& context, const ByteSet& last);
  /// A branch has narrowed the last read to `value`.
  void tested(RuleContext& context, const ByteSet& value);

  /// A branch has gone by how the last read compares with another unknown, such as a prologue held in memory.
  void compared() { last_.compared = last_.outcome == Outcome::Nibble; }

  bool awaitsTest() const { return last_.outcome == Outcome::Untested || last_.outcome == Outcome::Either; }
  bool counting() const;
  bool operator==(const ReadTiming&) const = default;

private:
  enum class Outcome : uint8_t { None, Untested, Either, Empty, Nibble };
  struct Read {
    Outcome outcome = Outcome::None;
    Site site;
    bool compared = false;
    uint32_t cycles = 0; ///< Since this read; for `before_`, until the next one.
    bool operator==(const Read&) const = default;
  };

  void judgePoll(RuleContext& context) const;
  void judgeGap(RuleContext& context) const;

  Read last_;
  Read before_; ///< Kept until `last_` proves to be a poll.
};

} // namespace nibproof::rules
