// The processor's view of the world: 64K of memory and a count of bus cycles. Most cycles only touch memory.
// A subclass names the addresses whose cycles it has to see.
#pragma once

#include "verifier/model/apple2.h"

#include <array>
#include <cstdint>

namespace nibproof::machine {

class Bus {
public:
  static constexpr uint32_t kSize = 0x10000;

  virtual ~Bus() = default;

  [[gnu::always_inline]] uint8_t read(uint16_t address) {
    const bool watched = static_cast<uint32_t>(address - watchedFirst_) < watchedReads_;
    const uint8_t data = __builtin_expect(watched, false) ? watchedRead(address) : memory[address];
    ++cycle;
    return data;
  }

  [[gnu::always_inline]] void write(uint16_t address, uint8_t data) {
    if (__builtin_expect(address >= watchedFirst_, false))
      watchedWrite(address, data);
    else
      memory[address] = data;
    ++cycle;
  }

  uint64_t cycle = 0;       ///< The number of the cycle under way, or of the next.
  uint16_t instruction = 0; ///< The address of the instruction under way, or of the last.

protected:
  /// Watches reads of `reads` addresses from `first`, and every write from `first` up.
  void watch(uint32_t first, uint32_t reads) {
    watchedFirst_ = first;
    watchedReads_ = reads;
  }
  virtual uint8_t watchedRead(uint16_t address) = 0;
  virtual void watchedWrite(uint16_t address, uint8_t data) = 0;

private:
  uint32_t watchedFirst_ = kSize;
  uint32_t watchedReads_ = 0;

public:
  std::array<uint8_t, kSize> memory{};
};

} // namespace nibproof::machine
