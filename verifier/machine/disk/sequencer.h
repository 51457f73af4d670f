// The Disk II's logic state sequencer: a 16-state machine, run from the table in the 16-sector P6 PROM, that
// works the data latch. It ticks twice in each processor cycle.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace nibproof::machine {

constexpr unsigned kTicksPerCycle = 2;
constexpr unsigned kTicksPerCell = 8;

/// Q7 and Q6, as a two-bit number.
enum class SequencerMode : uint8_t { Read, Sense, Shift, Load };

/// The chip's contents. Each byte is the next state and then a command for the latch.
extern const std::array<uint8_t, 256> kSequencerProm;

/// From bit 7 down, the address lines are state bits 3, 2 and 0, no pulse, Q7, Q6, QA and state bit 1.
constexpr unsigned promAddress(unsigned state, SequencerMode mode, unsigned qa, bool pulse) {
  return (state & 0xC) << 4 | (state & 1) << 5 | (pulse ? 0 : 0x10) | static_cast<unsigned>(mode) << 2 |
         qa << 1 | (state >> 1 & 1);
}

struct Sequencer {
  uint8_t state = 0;
  uint8_t latch = 0;

  /// `pulse` matters in Read mode, `writeProtected` in Sense mode, and `bus` in Load mode.
  void tick(SequencerMode mode, bool pulse, bool writeProtected, uint8_t bus) {
    const uint8_t next = kSequencerProm[promAddress(state, mode, latch >> 7, pulse)];
    state = next >> 4;
    // The command's bits are the latch's pins: not clear, the serial input, and two that choose what it does.
    if ((next & 8) == 0)
      latch = 0;
    else if ((next & 3) == 1)
      latch = latch << 1 | (next >> 2 & 1);
    else if ((next & 3) == 2)
      latch = latch >> 1 | (writeProtected ? 0x80 : 0);
    else if ((next & 3) == 3)
      latch = bus;
  }

  /// With Q7 on, each change of this is a flux reversal.
  bool writeLine() const { return (state & 8) != 0; }
  /// With Q7 on the states go round in eights, and a cell goes out at the end of each round.
  unsigned ticksToCellEnd() const { return kTicksPerCell - state % kTicksPerCell; }

  bool operator==(const Sequencer&) const = default;
};

/// What 1 to kTicksPerCell ticks make of each state and latch, worked out once from Sequencer::tick.
class SequencerJumps {
public:
  static const SequencerJumps& instance();

  /// In Read mode, with a pulse on the first tick or none at all.
  Sequencer read(Sequencer from, bool pulse, unsigned ticks) const {
    return jump(pulse ? 1 : 0, from, ticks);
  }
  Sequencer shift(Sequencer from, unsigned ticks) const { return jump(kShiftRow, from, ticks); }

private:
  static constexpr unsigned kShiftRow = 2;
  static constexpr unsigned kStates = 16;

  SequencerJumps();
  Sequencer jump(unsigned row, Sequencer from, unsigned ticks) const {
    return table_[row][ticks - 1][from.state][from.latch];
  }

  Sequencer table_[kShiftRow + 1][kTicksPerCell][kStates][256];
};

/// Makes nibbles of cells, starting as if it had just finished one.
class NibbleReader {
public:
  void read(bool cell) {
    const uint8_t before = sequencer_.latch;
    sequencer_ = jumps_->read(sequencer_, cell, kTicksPerCell);
    if ((sequencer_.latch & ~before & 0x80) != 0)
      nibbles.push_back(sequencer_.latch);
  }

  std::vector<uint8_t> nibbles;

private:
  /// In state 2 with bit 7 set, the sequencer holds its nibble until the next one's first pulse.
  Sequencer sequencer_ = {2, 0xFF};
  const SequencerJumps* jumps_ = &SequencerJumps::instance();
};

/// The whole nibbles that a NibbleReader makes of `cells[first..]`.
std::vector<uint8_t> readThroughSequencer(const std::vector<bool>& cells, size_t first = 0);

} // namespace nibproof::machine
