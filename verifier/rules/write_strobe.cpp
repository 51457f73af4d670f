#include "verifier/rules/write_strobe.h"

#include "verifier/rules/write_mode.h"

namespace nibproof::rules {

void WriteStrobe::strayLoad(RuleContext& context, const BurstClock& burst, uint32_t sinceStore) {
  if (stray_)
    return;
  stray_ = true;
  spoilsNibble_ = burst.stored && sinceStore < kNibbleCycles;
  if (burst.stored && sinceStore == kCellCycles) {
    Fault& fault = context.derail(Rule::WriteStrobe, "$C0nC is not touched within 4 cycles of this store, so "
                                                     "the latch loads again from the bus");
    fault.at = burst.storeAt;
    fault.since = burst.storeAt;
    fault.help = "the very next instruction must reach $C08C,X in its fourth cycle, as ORA $C08C,X does";
  }
}

void WriteStrobe::store(RuleContext& context, const BurstClock& burst) {
  if (!stray_)
    return;
  Fault& fault =
      context.derail(Rule::WriteStrobe, "Q6 goes on here and a load cycle passes, so the latch loads a "
                                        "byte that was never stored");
  fault.at = selectedAt_;
  fault.since = burst.storeAt;
  fault.help = "in write mode, touch $C0nD only with the store itself";
  *this = {};
}

void WriteStrobe::end(RuleContext& context, const BurstClock& burst) const {
  if (!stray_)
    return;
  if (spoilsNibble_ && burst.sinceStore >= kTailCycles)
    context.report(Rule::WriteStrobe, Severity::Error, selectedAt_,
                   "Q6 goes on here before the last nibble is out, so its last bits come from the bus");
  else if (burst.stored)
    context.report(Rule::WriteStrobe, Severity::Warning, selectedAt_,
                   "after the last nibble the latch loads a byte that was never stored");
  else
    context.report(Rule::WriteStrobe, Severity::Error, selectedAt_,
                   "Q6 and Q7 are on here with no store, so whatever is on the bus is written");
}

} // namespace nibproof::rules
