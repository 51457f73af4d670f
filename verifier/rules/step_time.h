// step-time: a step lasts from a phase coming on until the next comes on or it goes off.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

/// DOS 3.3 steps in 5,799 cycles at its fastest, and nothing much shorter is known to work.
inline constexpr uint32_t kStepCycles = 5750;

class StepTime {
public:
  void elapse(uint32_t cycles);
  /// A phase's switch is touched.
  void change(RuleContext& context, Switch phase, bool on);

  /// The code reads the latch, so whatever seek there was is over.
  void endSeek() { phase_ = moving_ ? phase_ : std::nullopt; }
  /// The code turns to reading. Nobody counts the cycles of a hunt, so the step is known to have had only
  /// those so far.
  void stopCounting();

  unsigned phaseKey() const { return phase_ ? 1 + static_cast<unsigned>(*phase_) : 0; }
  bool counting() const { return moving_ && !stopped_; }
  /// Whether, once `more` cycles have passed, a still longer step could not be a fault where this one is
  /// none.
  bool shorterIsWorse(uint32_t more) const;
  /// Whether the two differ only by a few cycles, so that the shorter count may stand for both.
  bool near(const StepTime& other) const;
  void keepShorter(const StepTime& other) { cycles_ = std::min(cycles_, other.cycles_); }
  bool operator==(const StepTime&) const = default;

private:
  bool moving_ = false;
  bool stopped_ = false;
  bool pullsAway_ = false;      ///< Another phase was on before this one, so the head has to follow.
  std::optional<Switch> phase_; ///< The last to come on.
  uint16_t at_ = 0;
  uint32_t cycles_ = 0;
};

} // namespace nibproof::rules
