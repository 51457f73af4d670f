// The rules on entering and leaving write mode, which keep no state: write-start, write-end, write-tail.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

/// A nibble's last bit goes out this long after its store.
inline constexpr uint32_t kTailCycles = kNibbleCycles - 1;

namespace write_start {
/// Q7 goes on; `q6` and `phase1` are as they were before.
void enter(RuleContext& context, Level q6, bool phase1);
void firstStore(RuleContext& context, const BurstClock& burst);
} // namespace write_start

namespace write_end {
/// Any access with Q7 on.
void access(RuleContext& context, const Access& access, Level drive2);
void returns(RuleContext& context);
void hangs(RuleContext& context);
} // namespace write_end

namespace write_tail {
void end(RuleContext& context, const BurstClock& burst, const ByteSet& last);
} // namespace write_tail

} // namespace nibproof::rules
