// interrupts: one interrupt in a burst ruins it, so I must be set throughout.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class Interrupts {
public:
  /// Called after each instruction that leaves Q7 on.
  void during(RuleContext& context, Level masked) {
    if (masked == Level::On || masked == reported_)
      return;
    reported_ = masked;
    Fault& fault = masked == Level::Off ? context.report(Rule::Interrupts, Severity::Error, context.at,
                                                         "interrupts are enabled in write mode")
                                        : context.report(Rule::Interrupts, Severity::Warning, context.at,
                                                         "interrupts may be enabled in write mode");
    fault.help = masked == Level::Off ? "set I with SEI before Q7 goes on, and keep it set until Q7 is off"
                                      : "add SEI, unless the caller masks them";
    fault.fact = masked == Level::Off ? "" : "I = 1";
  }

  bool operator==(const Interrupts&) const = default;

private:
  Level reported_ = Level::On;
};

} // namespace nibproof::rules
