// read-poll and read-gap: a whole nibble stays in the latch for about 8 cycles, and the next comes 32 later.
// A read counts as a poll only once the code has branched on what it got.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class ReadTiming {
public:
  /// The instruction at `context.at` is about to start.
  void arrive(RuleContext& context);
  void elapse(const RuleContext& context, uint32_t cycles);
  /// So long passes that many nibbles do, though nobody knows how long.
  void elapseLong(const RuleContext& context);

  /// The latch is read.
  void read(RuleContext& context);
  /// A branch has narrowed the last read to `value`.
  void tested(RuleContext& context, const ByteSet& value);
  /// A branch has gone by how the last read compares with another unknown, such as a prologue held in memory.
  void compared() { last_.rejected |= last_.outcome == Outcome::Nibble; }
  /// The last read is put away: in a buffer or a checksum, on the stack or on the screen.
  void kept() { last_.kept |= counting() && last_.outcome != Outcome::Empty; }

  bool counting() const;
  bool awaitsTest() const { return last_.outcome == Outcome::Untested; }
  /// Whether the two differ only in how late they already are. The earlier then stands for both: it is the
  /// graver fault, since a very long gap may be a pause.
  bool near(const ReadTiming& other) const;
  void keepShorter(const ReadTiming& other) { last_.cycles = std::min(last_.cycles, other.last_.cycles); }
  bool operator==(const ReadTiming&) const = default;

private:
  enum class Outcome : uint8_t { None, Untested, Either, Empty, Nibble };
  struct Read {
    Outcome outcome = Outcome::None;
    Site site;
    bool fresh = false;    ///< The branch that found the nibble has not yet led anywhere.
    bool rejected = false; ///< It is none of the few nibbles that the code asked for.
    bool kept = false;
    bool blind = false;  ///< An untested read came when the next nibble was due, and may have taken it.
    bool vague = false;  ///< The count is only a least one.
    uint32_t cycles = 0; ///< Since this read; for `before_`, until the next one.
    bool operator==(const Read&) const = default;
  };

  void skipUntested(const RuleContext& context);
  std::string elapsedText(const RuleContext& context) const;
  void judgePoll(RuleContext& context) const;
  void judgeGap(RuleContext& context) const;

  Read last_;
  Read before_; ///< The poll before `last_`, kept until that proves to be one too.
};

/// How grave a fault of these rules is, given what each poll is for; nothing if it is harmless.
std::optional<Severity> weighRead(const Fault& fault, const Observations& seen);

} // namespace nibproof::rules
