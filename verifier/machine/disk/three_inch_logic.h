// The electronics of an Apple 3.5 drive. Three phase lines and SEL choose one of sixteen status bits, and the
// fourth phase line runs the command that has the same number.
#pragma once

#include "verifier/machine/disk/drive.h"

namespace nibproof::machine {

class ThreeInchLogic {
public:
  static constexpr unsigned kStrobePhase = 3;
  static constexpr Ticks kSpinUp = milliseconds(400);

  static unsigned selector(unsigned phases, bool sel);

  /// The head that the selector chooses, if it is one of the two that read.
  static std::optional<unsigned> side(unsigned selector);
  bool status(unsigned selector, const Drive& drive, Ticks now) const;
  void command(unsigned selector, Drive& drive, Ticks now);

  bool spinning() const { return spinning_; }
  bool upToSpeed(Ticks now) const { return spinning_ && now >= upToSpeedAt_; }
  /// Sets the spindle as if it had been so for a long time.
  void setSpinning(bool on) {
    spinning_ = on;
    upToSpeedAt_ = 0;
  }

private:
  bool outward_ = false;
  bool spinning_ = false;
  bool switched_ = false;
  Ticks upToSpeedAt_ = 0;
  Ticks stepDoneAt_ = 0;
};

} // namespace nibproof::machine
