#include "verifier/machine/disk/drive.h"

#include "support/random.h"

namespace nibproof::machine {

using namespace media;

namespace {
/// Images give a cell's length in units of 125 ns; the usual 4 us stands for the controller's 8 ticks.
constexpr unsigned kImageUnitsPerTick = 4;
/// Whatever an image says, a cell takes a few ticks.
constexpr uint8_t kShortestCellTime = 8;
constexpr uint64_t kNoisePulsesInTen = 3;
} // namespace

Drive::Drive(DiskKind kind, double speedPercent, uint64_t seed)
    : random_(seed), kind_(kind), speed_(1 + speedPercent / 100) {
  findTrack();
  if (seed != 0) {
    pass(nextRandom(random_) % cells_);
    untilCell_ = nextRandom(random_) % cellTime_;
  }
}

void Drive::insert(Disk disk) {
  imageRecords_ = disk.records().size();
  disk_ = std::move(disk);
  loaded_ = true;
  findTrack();
}

void Drive::eject() {
  loaded_ = false;
  findTrack();
}

void Drive::moveTo(unsigned position) {
  position_ = position;
  findTrack();
}

void Drive::findTrack() {
  const Disk* inside = loaded_ ? disk() : nullptr;
  track_ = inside != nullptr ? inside->track(position_) : nullptr;
  // A track that this drive lays down has as many cells as fit in its turn, and reads back at the rate at
  // which it was written. Only a track from elsewhere shows the drive's speed.
  const size_t cells =
      track_ != nullptr ? track_->size() : static_cast<size_t>(nominalCells(kind_, position_) / speed_);
  double units = nominalCellTime(kind_);
  if (track_ != nullptr && inside->recordAt(position_) < imageRecords_)
    units = std::max(inside->cellTime, kShortestCellTime) / speed_;
  cellTime_ = static_cast<uint32_t>(units * kFineTicks / kImageUnitsPerTick);
  cell_ = cell_ * cells / cells_;
  cells_ = cells;
}

bool Drive::noise() { return nextRandom(random_) % 10 < kNoisePulsesInTen; }

BitTrack& Drive::trackForWriting() {
  Disk& inside = *disk_; // NOLINT(bugprone-unchecked-optional-access): writing needs a disk
  BitTrack& track = inside.trackForWriting(position_);
  if (track.size() != cells_)
    track = BitTrack(cells_);
  track_ = &track;
  return track;
}

void Drive::write(const std::vector<bool>& cells, size_t first) {
  BitTrack& track = trackForWriting();
  const size_t turn = cells_;
  size_t at = cell_;
  for (auto cell = cells.begin() + first, end = cells.end(); cell != end; ++cell) {
    track.set(at, *cell);
    at = at + 1 == turn ? 0 : at + 1;
  }
  cell_ = at;
}

void Drive::erase(size_t cells) { write(std::vector<bool>(cells), 0); }

void Drive::readPassed(size_t count, NibbleReader& reader) const {
  for (size_t at = (cell_ + cells_ - count) % cells_; count > 0; --count) {
    reader.read(track_ != nullptr && track_->get(at));
    at = at + 1 == cells_ ? 0 : at + 1;
  }
}

} // namespace nibproof::machine
