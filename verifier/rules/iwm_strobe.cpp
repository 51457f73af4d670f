// iwm-strobe: a 3.5 drive runs the command that CA0, CA1, CA2 and SEL spell while LSTRB, phase 3, is on.
#include "verifier/rules/watch.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::rules {
namespace {

void changeWhileStrobing(RuleContext& context, const std::string& line) {
  context
      .report(Rule::IwmStrobe, Severity::Warning, context.at,
              line + " changes while LSTRB is on, so the 3.5 drive may run another command")
      .help = "set all the select lines first, then turn LSTRB on and off";
}

} // namespace

void Watch::watchStrobe(RuleContext& context, Card& card, const Access& access) const {
  const auto phase = static_cast<unsigned>(access.which());
  const bool threeInch =
      drives_ == Level::On || (drives_ == Level::Unknown &&
                               (context.problem.drives35 || (card.switches.iwmMode & kIwmShortCells) != 0));
  if (access.which() == Switch::Phase3)
    card.strobing_ = access.on() && threeInch;
  else if (card.strobing_ && ((card.switches.phases >> phase & 1) != 0) != access.on())
    changeWhileStrobing(context, "CA" + std::to_string(phase));
}

void Watch::changeSel(RuleContext& context) const {
  if (llvm::any_of(cards_, [](const Card& card) { return card.strobing_; }))
    changeWhileStrobing(context, "SEL");
}

} // namespace nibproof::rules
