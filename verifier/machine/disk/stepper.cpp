#include "verifier/machine/disk/stepper.h"

#include "verifier/media/disk.h"

namespace nibproof::machine {

using namespace media;

namespace {

constexpr unsigned kQuartersPerTurn = 8;

/// Opposite phases cancel, and two neighbours pull to the place between them.
std::optional<unsigned> pullOf(unsigned phases) {
  const auto on = [&](unsigned phase) { return static_cast<int>(phases >> phase & 1); };
  const int towardsZero = on(0) - on(2);
  const int towardsTwo = on(1) - on(3);
  if (towardsTwo == 0)
    return towardsZero == 0 ? std::nullopt : std::optional<unsigned>(towardsZero > 0 ? 0 : 4);
  return towardsTwo > 0 ? 2 - towardsZero : 6 + towardsZero;
}

} // namespace

int Stepper::direction(unsigned position) const {
  if (!pull_)
    return 0;
  const unsigned ahead = (*pull_ - position) % kQuartersPerTurn;
  if (ahead == 0 || ahead == kQuartersPerTurn / 2)
    return 0;
  if (ahead < kQuartersPerTurn / 2)
    return position + 1 < kPositions ? 1 : 0;
  return position > 0 ? -1 : 0;
}

void Stepper::energise(unsigned phases, unsigned position, Ticks now) {
  const std::optional<unsigned> pull = pullOf(phases);
  if (pull == pull_)
    return;
  const int before = direction(position);
  pull_ = pull;
  const int after = direction(position);
  if (after != before)
    due_ = after == 0 ? kNever : now + kQuarterTrackTicks;
}

unsigned Stepper::move(unsigned position) {
  position += direction(position);
  due_ = direction(position) == 0 ? kNever : due_ + kQuarterTrackTicks;
  return position;
}

} // namespace nibproof::machine
