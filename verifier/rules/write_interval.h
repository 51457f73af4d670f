// write-interval: stores are 32 cycles apart, or longer by whole cells where that is meant.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class WriteInterval {
public:
  /// The count above which every interval after this store is wrong.
  static uint32_t limit(const spec::CheckSpec& spec, uint16_t storeAt);

  /// `last` is the nibble whose time this store ends. Gives whether the interval was right.
  bool store(RuleContext& context, const BurstClock& burst, const ByteSet& last, const ByteSet& value);

  bool operator==(const WriteInterval&) const = default;

private:
  bool judge(RuleContext& context, const BurstClock& burst, const ByteSet& last) const;

  uint8_t prologue_ = 0; ///< How much of D5 AA AD the last stores were.
};

} // namespace nibproof::rules
