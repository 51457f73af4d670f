// What the machine records of a run. Cycles are the processor's, counted from 0 when the machine was made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace nibproof::machine {

struct BusCycle {
  uint64_t cycle = 0;
  uint16_t address = 0;
  uint8_t data = 0;
  bool write = false;
  bool operator==(const BusCycle&) const = default;
};

/// One stretch with Q7 on and a drive enabled.
struct Burst {
  /// A write cycle at the controller that leaves Q6 and Q7 on.
  struct Store {
    uint64_t cycle = 0;
    uint16_t instruction = 0;
    uint8_t value = 0;
    bool operator==(const Store&) const = default;
  };

  uint64_t start = 0;            ///< The first cycle with Q7 on.
  uint64_t end = 0;              ///< The cycle that turned it off.
  uint16_t startInstruction = 0; ///< The instructions that made those two cycles.
  uint16_t endInstruction = 0;
  unsigned position = 0; ///< Of the head at the start, as Disk counts.
  bool threeInch = false;

  std::vector<Store> stores;
  std::vector<bool> cells; ///< Every cell that the controller put out, in order.

  /// Read back from the track through the sequencer when the burst ended, framed from `firstCell`.
  /// A last nibble that was cut short is not among them. Empty if nothing reached the disk.
  std::vector<uint8_t> nibbles;
  /// The first of `cells` that is still on the track: 0 unless the burst took more than a turn.
  size_t firstCell = 0;

  /// Some cells did not reach a disk: it is protected or absent or still, or phase 1 was on.
  bool blocked = false;
  /// Q7 had not gone off: the burst is still going, or the motor or Machine::finish ended it.
  bool unfinished = true;

  bool asynchronous = false; ///< Written by the IWM's handshake. The next two apply only then.
  /// How many stores had been made when the buffer ran empty. Any later ones were lost.
  std::optional<size_t> underrunAfter;
  /// The first store that replaced a byte which was still waiting in the buffer.
  std::optional<size_t> firstOverrun;

  bool operator==(const Burst&) const = default;
};

/// Something that the program did to the drive and is unlikely to have meant. The first of each kind is kept.
struct Hazard {
  enum class Kind : uint8_t {
    ShortStep,    ///< A phase went off before the head could follow it.
    EarlyWrite,   ///< A burst began before the disk was up to speed.
    WrongCellTime ///< The IWM wrote 2 us cells to a 5.25 disk or 4 us cells to a 3.5, which only erases.
  };
  Kind kind = Kind::ShortStep;
  uint64_t cycle = 0;
  uint16_t instruction = 0;
};

} // namespace nibproof::machine
