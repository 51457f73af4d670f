#include "verifier/machine/disk/iwm_buffer.h"

#include <utility>

namespace nibproof::machine {

void IwmBuffer::shiftIn(bool bit) {
  shifter_ = shifter_ << 1 | (bit ? 1 : 0);
  if ((shifter_ & 0x80) != 0)
    data_ = std::exchange(shifter_, 0);
}

/// A pulse gives a 1 and restarts the window. A cell and a half without one give a 0, and so does each cell
/// after.
void IwmBuffer::read(Drive& drive, Ticks ticks) {
  const int cell = static_cast<int>(cellTicks());
  drive.turn(ticks, kTicksPerCell, [&](bool pulse, unsigned length) {
    if (pulse) {
      shiftIn(true);
      untilZero_ = cell * 3 / 2;
    }
    for (untilZero_ -= static_cast<int>(length); untilZero_ < 0; untilZero_ += cell)
      shiftIn(false);
  });
}

uint8_t IwmBuffer::handshake() {
  constexpr unsigned kHiddenReads = 4;
  readsSinceUnderrun_ = underrun_ ? readsSinceUnderrun_ + 1 : 0;
  const bool shown = underrun_ && (!hidesUnderruns || readsSinceUnderrun_ > kHiddenReads);
  return (bufferFull_ ? 0 : 0x80) | (shown ? 0 : 0x40) | 0x3F;
}

uint8_t IwmBuffer::takeNibble() { return std::exchange(data_, 0); }

void IwmBuffer::beginWrite() {
  endWrite();
  shifter_ = 0;
  bitsLeft_ = 0;
  // An indexed store turns Q7 on with its dummy read, so the first byte has to be given a cycle to arrive.
  untilCellEnd_ = cellTicks();
}

void IwmBuffer::store(uint8_t value, Burst& burst) {
  if (bufferFull_ && !underrun_ && !burst.firstOverrun)
    burst.firstOverrun = burst.stores.size() - 1;
  data_ = value;
  bufferFull_ = true;
}

Ticks IwmBuffer::write(Ticks ticks, Burst& burst) {
  while (!underrun_) {
    if (ticks < untilCellEnd_) {
      untilCellEnd_ -= ticks;
      return 0;
    }
    ticks -= std::exchange(untilCellEnd_, cellTicks());
    if (bitsLeft_ > 0) {
      burst.cells.push_back((shifter_ & 0x80) != 0);
      shifter_ <<= 1;
      if (--bitsLeft_ > 0)
        continue;
    }
    if (bufferFull_) {
      shifter_ = takeNibble();
      bitsLeft_ = 8;
      bufferFull_ = false;
    } else {
      underrun_ = true;
      burst.underrunAfter = burst.stores.size();
    }
  }
  return ticks;
}

} // namespace nibproof::machine
