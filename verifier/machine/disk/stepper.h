// The stepper motor of a 5.25 drive. Phase p pulls the head to the nearest quarter track that is 2p modulo 8,
// and the head takes time to get there.
#pragma once

#include "verifier/machine/disk/timing.h"

#include <optional>

namespace nibproof::machine {

class Stepper {
public:
  /// No source gives a true least step time. This makes a half track take about a millisecond.
  static constexpr Ticks kQuarterTrackTicks = Ticks{500} * kTicksPerCycle;

  /// `phases` has a bit for each phase that is energised.
  void energise(unsigned phases, unsigned position, Ticks now);
  /// When the head next moves.
  Ticks due() const { return due_; }
  /// Gives the position after the move that is due.
  unsigned move(unsigned position);

private:
  int direction(unsigned position) const;

  std::optional<unsigned> pull_;
  Ticks due_ = kNever;
};

} // namespace nibproof::machine
