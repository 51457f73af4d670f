#include "verifier/rules/write_mode.h"

#include "support/hex.h"

namespace nibproof::rules::write_tail {

void end(RuleContext& context, const BurstClock& burst, const ByteSet& last) {
  if (!burst.stored || burst.sinceStore >= kTailCycles)
    return;
  // No reader looks at a trailing sync or at the third nibble of an epilogue.
  const bool expendable = last.subsetOf(ByteSet::of(0xFF) | ByteSet::of(0xEB));
  const std::string nibble =
      last.count() == 1 ? "the last nibble, " + hexByte(last.min()) + "," : "the last nibble";
  Fault& fault = context.report(Rule::WriteTail, expendable ? Severity::Note : Severity::Warning, context.at,
                                "Q7 goes off after " + context.cyclesText(burst.sinceStore, kTailCycles) +
                                    ", so " + nibble + " keeps " +
                                    std::to_string((burst.sinceStore + 1) / kCellCycles) + " of its 8 bits");
  fault.since = burst.storeAt;
  fault.cycles = burst.sinceStore;
  fault.wanted = kTailCycles;
}

} // namespace nibproof::rules::write_tail
