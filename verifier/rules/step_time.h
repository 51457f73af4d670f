// step-time: a step lasts from a phase coming on until the next comes on or it goes off.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

/// The fastest that DOS steps; nothing shorter is known to work.
inline constexpr uint32_t kStepCycles = 5800;

class StepTime {
public:
  void elapse(uint32_t cycles) {
    if (moving_ && (cycles_ += cycles) >= kStepCycles)
      *this = {};
  }

  /// A phase's switch is touched.
  void change(RuleContext& context, Switch phase, bool on) {
    if (on ? moving_ && phase == phase_ : phase != phase_)
      return;
    if (moving_) {
      Fault& fault = context.report(Rule::StepTime, Severity::Warning, context.at,
                                    "the head gets " + context.cyclesText(cycles_, kStepCycles) +
                                        " for a step; less than 5800 may not move it");
      fault.since = at_;
      fault.cycles = cycles_;
      fault.wanted = kStepCycles;
    }
    *this = {};
    if (on) {
      context.seen.steps = true;
      moving_ = true;
      phase_ = phase;
      at_ = context.at;
    }
  }

  bool counting() const { return moving_; }
  bool operator==(const StepTime&) const = default;

private:
  bool moving_ = false;
  Switch phase_ = Switch::Phase0;
  uint16_t at_ = 0;
  uint32_t cycles_ = 0;
};

} // namespace nibproof::rules
