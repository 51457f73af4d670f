// The Disk II's logic state sequencer: a 16-state machine, run from the table in the 16-sector P6 PROM, that
// works the data latch. It ticks twice in each processor cycle.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace nibproof {

constexpr unsigned kTicksPerCycle = 2;
constexpr unsigned kTicksPerCell = 8;

/// Q7 and Q6, as a two-bit number.
enum class SequencerMode : uint8_t { Read, Sense, Shift, Load };

struct Sequencer {
  uint8_t state = 0;
  uint8_t latch = 0;

  /// `pulse` matters in Read mode, `writeProtected` in Sense mode, and `bus` in Load mode.
  void tick(SequencerMode mode, bool pulse, bool writeProtected, uint8_t bus);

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

/// The table in the order of the chip's address lines.
std::array<uint8_t, 256> sequencerProm();

/// The whole nibbles that the sequencer makes of `cells[first..]`, when it has just finished a nibble.
std::vector<uint8_t> readThroughSequencer(const std::vector<bool>& cells, size_t first = 0);

} // namespace nibproof
