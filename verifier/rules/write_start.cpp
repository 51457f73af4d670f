#include "verifier/rules/write_mode.h"

namespace nibproof::rules::write_start {

// Only sense mode resets the sequencer. Out of read mode its state, and so where its load cycles fall,
// depends on the bits under the head.
void enter(RuleContext& context, Level q6, bool phase1) {
  if (q6 != Level::On) {
    Fault& fault = context.derail(Rule::WriteStart, "write mode is not entered from sense mode, so the "
                                                    "sequencer may be out of step with the stores");
    fault.help = "sense first, with LDA $C08D,X and LDA $C08E,X, and leave $C08C alone until the first store";
    // A 6850 serial chip has its data register at this address, and needs no strobe.
    const AddressMap& map = context.problem.map;
    if (const Instruction next = map.instruction(map.instruction(context.at).next());
        !next.namesData() || !isIo(next.operand))
      fault.help += "; if this store is for another card, say `;@ allow coverage`";
    if (q6 == Level::Unknown)
      fault.fact = "Q6 = 1";
  } else if (phase1 && context.problem.intends.phase1) {
    context.assumptions.use(Default::Phase1Meant);
  } else if (phase1) {
    context.derail(Rule::WriteStart, "phase 1 is still on, and the drive does not write while it is").help =
        "turn every phase off after a seek; for SmartPort, whose protocol has it on, give --intend phase1";
  }
}

void firstStore(RuleContext& context, const BurstClock& burst) {
  if (burst.inLoadCycle())
    return;
  Fault& fault =
      context.derail(Rule::WriteStart, "the first store's write cycle is not a load cycle, so the latch "
                                       "loads other bytes from the bus");
  fault.help = "start with STA $C08F,X: its dummy read turns Q7 on one cycle before it writes, which an "
               "absolute or page-crossing store does not";
}

} // namespace nibproof::rules::write_start
