#include "verifier/rules/step_time.h"

namespace nibproof::rules {
namespace {

/// A pulse that is shorter than this moves no head even a quarter track, and nobody writes it to. Seeks give
/// one to the coil that the head is already under.
constexpr uint32_t kIdlePulseCycles = 500;
constexpr uint32_t kNearCycles = 16;

} // namespace

void StepTime::elapse(uint32_t cycles) {
  if (counting() && (cycles_ += cycles) >= kStepCycles) {
    const std::optional<Switch> phase = phase_;
    *this = {};
    phase_ = phase;
  }
}

void StepTime::change(RuleContext& context, Switch phase, bool on) {
  if (on ? moving_ && phase == phase_ : phase != phase_)
    return;
  if (moving_ && (pullsAway_ || cycles_ >= kIdlePulseCycles)) {
    Fault& fault =
        context.report(Rule::StepTime, Severity::Warning, context.at,
                       "the head gets " + context.cyclesText(cycles_, kStepCycles) +
                           " for a step; less than " + std::to_string(kStepCycles) + " may not move it");
    fault.since = at_;
    fault.cycles = cycles_;
    fault.wanted = kStepCycles;
  }
  const std::optional<Switch> before = phase_;
  *this = {};
  phase_ = phase;
  if (on) {
    moving_ = true;
    pullsAway_ = before ? before != phase : context.problem.isSeeker;
    at_ = context.at;
  }
}

void StepTime::stopCounting() {
  if (!moving_)
    return;
  stopped_ = pullsAway_ = true;
  cycles_ = 0;
}

bool StepTime::shorterIsWorse(uint32_t more) const {
  return !moving_ || pullsAway_ || cycles_ + more >= kIdlePulseCycles;
}

bool StepTime::near(const StepTime& other) const {
  StepTime same = other;
  same.cycles_ = cycles_;
  return same == *this &&
         std::max(cycles_, other.cycles_) - std::min(cycles_, other.cycles_) <= kNearCycles &&
         (cycles_ < kIdlePulseCycles) == (other.cycles_ < kIdlePulseCycles);
}

} // namespace nibproof::rules
