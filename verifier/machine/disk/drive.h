// What a 5.25 and a 3.5 drive have in common: a disk that turns under a head, which reads and writes cells.
#pragma once

#include "verifier/machine/disk/timing.h"
#include "verifier/media/disk.h"

#include <algorithm>

namespace nibproof::machine {

class Drive {
public:
  Drive(media::DiskKind kind, double speedPercent, uint64_t seed);
  Drive(const Drive&) = delete;
  Drive& operator=(const Drive&) = delete;

  void insert(media::Disk disk);
  /// The disk stays available from disk(), so that it can be saved.
  void eject();
  const media::Disk* disk() const { return disk_ ? &*disk_ : nullptr; }
  bool loaded() const { return loaded_; }
  bool writeProtected() const { return loaded_ && disk()->writeProtected; }
  media::DiskKind kind() const { return kind_; }

  unsigned position() const { return position_; }
  void moveTo(unsigned position);

  /// Turns the disk, as a series of `span(pulse, ticks)`: up to `longest` ticks, with a read pulse on the
  /// first or none.
  template <typename Span>
  void turn(Ticks ticks, uint32_t longest, Span&& span) {
    uint32_t untilCell = untilCell_;
    while (ticks > 0) {
      bool pulse = false;
      if (untilCell < kFineTicks) {
        pulse = nextCell();
        untilCell += cellTime_;
      }
      const uint32_t length = std::min<Ticks>(ticks, std::min(longest, untilCell / kFineTicks));
      span(pulse, length);
      untilCell -= length * kFineTicks;
      ticks -= length;
    }
    untilCell_ = untilCell;
  }
  void turn(Ticks ticks) {
    turn(ticks, kTicksPerCell, [](bool, unsigned) {});
  }
  /// What the read amplifier gave for the last cell.
  bool readLine() const { return (window_ & 2) != 0; }

  /// Each of these turns the disk by so many cells. Writing needs a disk.
  void write(const std::vector<bool>& cells, size_t first);
  void erase(size_t cells);
  void pass(size_t cells) { cell_ = (cell_ + cells) % cells_; }

  size_t cellsPerTurn() const { return cells_; }
  /// Reads the last `count` cells that passed the head, as the track holds them. At most a turn.
  void readPassed(size_t count, NibbleReader& reader) const;

private:
  /// The read amplifier is a cell behind the head. After four cells with no flux its gain is so high that it
  /// invents pulses.
  bool nextCell() {
    window_ = (window_ << 1 | (track_ != nullptr && track_->get(cell_) ? 1 : 0)) & 0x0F;
    if (++cell_ == cells_)
      cell_ = 0;
    return window_ != 0 ? readLine() : noise();
  }
  bool noise();
  media::BitTrack& trackForWriting();
  void findTrack();

  const media::BitTrack* track_ = nullptr;
  size_t cell_ = 0;
  size_t cells_ = 1;
  uint32_t cellTime_ = 0;  ///< In fine ticks.
  uint32_t untilCell_ = 0; ///< In fine ticks.
  unsigned window_ = 0;
  uint64_t random_;

  media::DiskKind kind_;
  double speed_;
  unsigned position_ = 0;
  bool loaded_ = false;
  size_t imageRecords_ = 0; ///< Tracks after these were first written in this drive.
  std::optional<media::Disk> disk_;
};

} // namespace nibproof::machine
