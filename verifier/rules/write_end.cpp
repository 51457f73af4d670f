#include "verifier/rules/write_mode.h"

namespace nibproof::rules::write_end {

void access(RuleContext& context, const Access& access, Level drive2) {
  if (access.which() == Switch::Phase1 && access.on() && context.problem.intends.phase1)
    context.assumptions.use(Default::Phase1Meant);
  else if (access.which() == Switch::Phase1 && access.on())
    context.derail(Rule::WriteEnd, "phase 1 is turned on in write mode, which stops the drive writing");
  if (access.which() == Switch::Drive && drive2 != (access.on() ? Level::On : Level::Off))
    context.derail(Rule::WriteEnd, "a drive is selected in write mode, so the rest may go to the other disk");
}

void returns(RuleContext& context) {
  context.derail(Rule::WriteEnd, "returns with Q7 on, so the drive goes on erasing the track").help =
      "touch $C08E,X on every way out";
}

void hangs(RuleContext& context) {
  if (context.problem.intends.endless)
    return context.assumptions.use(Default::EndlessMeant);
  context.derail(Rule::WriteEnd, "this loop does not end, and Q7 is on, so the whole track is overwritten")
      .help = "if the burst is meant to go on for ever, as for a spiral, give --intend endless";
}

} // namespace nibproof::rules::write_end
