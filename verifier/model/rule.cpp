#include "verifier/model/rule.h"

namespace nibproof {
namespace {

constexpr RuleInfo kRules[] = {
    {Rule::WriteInterval, "write-interval", Severity::Error,
     "Nibbles are stored exactly 32 cycles apart, or longer only where extra zero bits are meant",
     "The controller takes a byte from the bus only once in 4 cycles, so a store that is early or late "
     "writes garbage. Pad the path, or move the table or branch that crosses a page.",
     true},
    {Rule::WriteStrobe, "write-strobe", Severity::Error,
     "The shift strobe follows each store within 4 cycles",
     "While Q6 is on, the controller loads whatever is on the bus every 4 cycles. Touch $C08C,X with the "
     "very next instruction after each store.",
     true},
    {Rule::WriteStart, "write-start", Severity::Error,
     "Write mode is entered from sense mode with phase 1 off, by an indexed store",
     "Only sense mode puts the sequencer in step with the processor. Read $C08D,X and $C08E,X, then store "
     "the first nibble with STA $C08F,X.",
     true},
    {Rule::WriteEnd, "write-end", Severity::Error,
     "No path leaves write mode on, or turns on phase 1 or changes drives while writing",
     "The drive erases the track for as long as Q7 is on. Touch $C08E,X on every way out.", true},
    {Rule::WriteTail, "write-tail", Severity::Warning, "Write mode stays on until the last nibble is out",
     "The last bit reaches the disk 31 cycles after its store. Wait that long before $C08E,X.", true},
    {Rule::WriteNibble, "write-nibble", Severity::Warning,
     "Each nibble has bit 7 set and no three zeros in a row",
     "The controller finds a nibble by its top bit, and the drive reads three zeros as noise. Use the values "
     "of a nibble table.",
     true},
    {Rule::Interrupts, "interrupts", Severity::Warning, "Interrupts are masked while writing",
     "One interrupt in a burst ruins it. Add SEI, or assume I = 1 if the caller masks them."},
    {Rule::ReadPoll, "read-poll", Severity::Error, "A polling loop is quick enough to see every nibble",
     "A whole nibble stays in the latch for about 8 cycles. Poll with a load and a BPL back to it, in one "
     "page."},
    {Rule::ReadGap, "read-gap", Severity::Error,
     "The next poll follows a good read neither too soon nor too late",
     "Sooner than 9 cycles reads the same nibble twice, and later than 31 may lose the next. Move work out "
     "of the loop, or pad it."},
    {Rule::StepTime, "step-time", Severity::Warning, "The head is given time for each step",
     "A phase that is on too briefly may not move the head. Wait longer before the next phase."},
    {Rule::IwmHandshake, "iwm-handshake", Severity::Error,
     "Each store to the IWM follows a handshake that found its buffer free, before that has run empty",
     "The IWM holds one byte, and a store overwrites it. Wait for bit 7 of $C0nC before each store."},
    {Rule::Cycles, "cycles", Severity::Error, "A claimed cycle count holds on every path",
     "Some path between the two labels takes another time. Balance the paths, or mend the claim."},
    {Rule::Unfollowed, "unfollowed", Severity::Error, "The prover can follow every path",
     "Nothing is proved of code that cannot be followed. State the fact that the finding offers, or end the "
     "routine sooner with an exit."},
    {Rule::Coverage, "coverage", Severity::Error,
     "There is something to check, and an entry reaches all the timed code",
     "Code that no entry reaches is not checked. Name its routine as an entry."},
    {Rule::Placement, "placement", Severity::Error, "The code is right at every origin",
     "At some origins a table or a branch crosses a page. Align the code, or guard it so that it cannot be "
     "assembled there."},
    {Rule::Expectation, "expectation", Severity::Error, "A run ends as expected",
     "The run stopped early, or its end differs from its expect table. `nibproof run --trace` shows what it "
     "did to the drive."},
    {Rule::Internal, "internal", Severity::Error, "The proof and the run agree",
     "nibproof has a bug. Do not rely on the proof, and please report it with the source."},
    {Rule::Assume, "assume", Severity::Warning, "Each call keeps the facts that its callee assumes",
     "The callee was written, and proved, only for those facts. Check the value before the call, or state "
     "the same fact for the caller."},
    {Rule::Writes, "writes", Severity::Error, "Each burst matches the pattern that is claimed for it",
     "On some path a nibble has another value, or the burst another length. Mend the count, the table or the "
     "mark, or else the claim.",
     true},
    {Rule::Ensures, "ensures", Severity::Error, "What a routine ensures holds whenever it returns",
     "Some path returns with another value. Mend that path, or weaken the claim."},
    {Rule::IwmStrobe, "iwm-strobe", Severity::Warning,
     "A 3.5 drive's select lines are steady while LSTRB is on, and LSTRB is left off",
     "The drive runs whichever command its lines spell while LSTRB is on. Set CA0, CA1, CA2 and SEL first, "
     "then turn LSTRB on and off."},
};

constexpr bool inOrder() {
  for (size_t index = 0; index < std::size(kRules); ++index)
    if (kRules[index].rule != static_cast<Rule>(index))
      return false;
  return kRules[std::size(kRules) - 1].rule == Rule::IwmStrobe;
}
static_assert(inOrder(), "each Rule needs a row, in the enum's order");

} // namespace

std::span<const RuleInfo> allRules() { return kRules; }

std::vector<std::string_view> ruleNames() {
  std::vector<std::string_view> names;
  for (const RuleInfo& info : kRules)
    names.push_back(info.name);
  return names;
}

} // namespace nibproof
