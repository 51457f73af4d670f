// The Apple II's addresses and times that more than one layer has to know.
#pragma once

#include <cstdint>

namespace nibproof {

inline constexpr uint16_t kStackPage = 0x0100;
inline constexpr uint16_t kIoPage = 0xC000;
inline constexpr uint16_t kSlotSwitches = 0xC080; ///< Plus 16 times the slot.
/// From here up, an address that the program has not filled is ROM.
inline constexpr uint16_t kRomStart = 0xC100;

// Registers of the IIgs, which read back what was stored.
inline constexpr uint16_t kSlotRomSelect =
    0xC02D;                                       ///< SLTROMSEL: a bit for each slot that is given to a card.
inline constexpr uint16_t kDiskRegister = 0xC031; ///< DISKREG: chooses between the 5.25 and the 3.5 drives.
inline constexpr uint8_t kSelLine = 0x80;         ///< Its bit for the 3.5 drives' SEL line.
inline constexpr uint16_t kSpeedRegister = 0xC036; ///< CYAREG: chooses between 1 and 2.8 MHz.

inline constexpr unsigned kDefaultSlot = 6;
inline constexpr unsigned kLastSlot = 7;

constexpr bool isIo(uint32_t address) { return (address & 0xFF00) == kIoPage; }
/// 1 to 7, or 0 if the address belongs to no slot's card.
constexpr unsigned slotOf(uint32_t address) {
  return isIo(address) && address >= kSlotSwitches ? (address - kSlotSwitches) / 16 : 0;
}

/// The sequencer shifts or loads once in each bit cell.
inline constexpr uint32_t kCellCycles = 4;
inline constexpr uint32_t kNibbleCycles = 8 * kCellCycles;

/// How much of its callers' stack a routine may drop and still be taken to return: four return addresses.
inline constexpr unsigned kMostDroppedBytes = 8;

inline constexpr uint32_t kJsrCycles = 6;
inline constexpr uint32_t kRtsCycles = 6;

} // namespace nibproof
