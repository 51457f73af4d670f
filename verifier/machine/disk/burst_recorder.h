// Keeps the log of bursts, and carries their cells to the disk. Cells wait in the log until something changes
// that decides where they go, which keeps the disk out of the sequencer's inner loop.
#pragma once

#include "verifier/machine/disk/drive.h"
#include "verifier/machine/disk/log.h"

#include <utility>

namespace nibproof::machine {

/// What the head does with the cells that it is sent.
enum class WriteEffect : uint8_t { Blocked, Erase, Write };

class BurstRecorder {
public:
  const std::vector<Burst>& bursts() const { return bursts_; }
  /// Only between bursts.
  std::vector<Burst> takeBursts() { return std::exchange(bursts_, {}); }
  /// The burst under way, or null.
  Burst* current() const { return current_; }

  Burst& begin();
  /// Sends the waiting cells to the drive.
  void flush(Drive& drive, WriteEffect effect);
  /// Reads back what has been flushed to the track under the head. Due before the head leaves it or the disk
  /// turns any further, and before `end`.
  void readBack(const Drive& drive);
  void end();

private:
  std::vector<Burst> bursts_;
  Burst* current_ = nullptr;
  size_t flushed_ = 0;
  size_t readBack_ = 0;
  bool reachedDisk_ = false;
  NibbleReader reader_;
};

} // namespace nibproof::machine
