// The IWM's asynchronous data path, in which the chip does the timing and software follows a handshake.
#pragma once

#include "verifier/machine/disk/drive.h"
#include "verifier/machine/disk/log.h"

namespace nibproof::machine {

class IwmBuffer {
public:
  bool shortCells = false; ///< 2 us, not 4.

  bool hidesUnderruns = false; ///< See Machine::hideUnderruns.

  uint8_t handshake();

  void read(Drive& drive, Ticks ticks);
  /// The last whole nibble, once; then 0 until there is another.
  uint8_t takeNibble();

  void beginWrite();
  void store(uint8_t value, Burst& burst);
  /// Puts cells out, and gives how many of the ticks were left when the buffer ran empty.
  Ticks write(Ticks ticks, Burst& burst);
  void endWrite() { bufferFull_ = underrun_ = false; }

private:
  unsigned cellTicks() const { return shortCells ? kTicksPerCell / 2 : kTicksPerCell; }
  void shiftIn(bool bit);

  uint8_t shifter_ = 0;
  uint8_t data_ = 0;
  int untilZero_ = 0; ///< Ticks until a missing pulse counts as a 0.
  unsigned bitsLeft_ = 0;
  Ticks untilCellEnd_ = 0;
  bool bufferFull_ = false;
  bool underrun_ = false;
  unsigned readsSinceUnderrun_ = 0;
};

} // namespace nibproof::machine
