#include "verifier/machine/disk/burst_recorder.h"

namespace nibproof::machine {

Burst& BurstRecorder::begin() {
  flushed_ = readBack_ = 0;
  reachedDisk_ = false;
  reader_ = {};
  current_ = &bursts_.emplace_back();
  return *current_;
}

void BurstRecorder::flush(Drive& drive, WriteEffect effect) {
  if (current_ == nullptr || flushed_ == current_->cells.size())
    return;
  const size_t count = current_->cells.size() - flushed_;
  if (effect == WriteEffect::Write)
    drive.write(current_->cells, flushed_);
  else if (effect == WriteEffect::Erase)
    drive.erase(count);
  else
    drive.pass(count);
  (effect == WriteEffect::Blocked ? current_->blocked : reachedDisk_) = true;
  flushed_ += count;
}

void BurstRecorder::readBack(const Drive& drive) {
  if (current_ == nullptr)
    return;
  size_t count = flushed_ - readBack_;
  if (count > drive.cellsPerTurn()) {
    count = drive.cellsPerTurn();
    current_->firstCell = flushed_ - count;
    reader_ = {};
  }
  drive.readPassed(count, reader_);
  readBack_ = flushed_;
}

void BurstRecorder::end() {
  if (reachedDisk_)
    current_->nibbles = std::move(reader_.nibbles);
  current_ = nullptr;
}

} // namespace nibproof::machine
