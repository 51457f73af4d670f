// Time as the controller and the drives keep it.
#pragma once

#include "verifier/machine/disk/sequencer.h"

namespace nibproof::machine {

/// Sequencer ticks: half cycles of the 1 MHz clock, whatever speed the processor runs at.
using Ticks = uint64_t;

constexpr Ticks kNever = ~Ticks{0};
constexpr uint64_t kCyclesPerSecond = 1'020'484;
constexpr Ticks milliseconds(uint64_t count) { return count * kCyclesPerSecond * kTicksPerCycle / 1000; }

/// A drive that is off speed needs fractions of a tick. This many make one.
constexpr uint32_t kFineTicks = 1 << 16;

} // namespace nibproof::machine
