// The other half of iwm-handshake: an asynchronous writer is never late. The IWM takes its buffer once in
// every eight cells, and ends the write if it finds it empty.
//
// Software cannot see where in those eight cells it is, so this keeps the least time that may be left until
// the next store is due. A store adds a nibble's time to it. A read that finds the buffer full shows that at
// least one nibble's time is left, and one that finds it free shows that no more is.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class IwmPace {
public:
  /// Q7 has gone on.
  void begin(bool shortCells);
  bool active() const { return period_ != 0; }
  /// Whether the next store may still be in time, so that each cycle matters.
  bool counting() const { return active() && (left_ >= 0 || sinceRead_ >= 0); }

  /// `atIo` for a cycle in the I/O page, which a fast processor has to wait for.
  void elapse(const RuleContext& context, uint32_t cycles, bool atIo);
  /// A call whose time has no known bound.
  void elapseLong() { left_ = sinceRead_ = -1; }
  void read(const RuleContext& context);
  bool awaitsTest() const { return sinceRead_ >= 0; }
  void tested(const ByteSet& value);
  void store(RuleContext& context);

  bool operator==(const IwmPace&) const = default;

private:
  // In periods of the 14 MHz master clock.
  int16_t period_ = 0;
  int16_t left_ = 0;       ///< -1 once the buffer may have run empty.
  int16_t sinceRead_ = -1; ///< Of the handshake; -1 if there was none, or it is too old to tell anything.
  bool stored_ = false;
};

/// The store at `context.at` is too late. In a replay it is the machine that tells.
void reportUnderrun(RuleContext& context);

} // namespace nibproof::rules
