// The Monitor routines that are modelled without a ROM. A call to any other ROM address stops a run.
#pragma once

#include "verifier/model/apple2.h"

#include <array>
#include <cstdint>
#include <string_view>

namespace nibproof {

/// CSW and KSW, the vectors through which the Monitor prints and reads keys.
inline constexpr uint16_t kOutputHook = 0x36;
inline constexpr uint16_t kInputHook = 0x38;

constexpr uint16_t kMonitorWait = 0xFCA8;

/// What WAIT takes with the caller's JSR and its own RTS. It leaves A = 0, Z = 1, C = 1, N = 0, V = 0 and a
/// 1 just below the return address, keeps X and Y, and needs D clear.
constexpr uint32_t waitCycles(uint8_t a) {
  constexpr uint32_t kFromZero = 167299; // Not the formula at 256: the first SBC borrows.
  return a == 0 ? kFromZero : (26 + 27 * a + 5 * a * a) / 2;
}

struct MonitorRoutine {
  enum class Kind : uint8_t {
    Wait,
    Return, ///< A bare RTS.
    // The rest print. Their real time depends on the screen; the machine counts only their RTS. They may
    // change N, Z, C and V, and the stack below S.
    Character,
    NewLine,
    HexByte,
    HexDigit,
    HexAX,
    HexYX,
    HexX,
    ThreeBlanks,
    Blanks,
    Error,
    Bell,
    Home,
  };
  uint16_t address;
  std::string_view name;
  Kind kind;
  std::string_view changes; ///< Which of A, X and Y.

  constexpr bool exactTime() const { return kind == Kind::Wait || kind == Kind::Return; }
};

inline constexpr std::array<MonitorRoutine, 15> kMonitorRoutines = {{
    {kMonitorWait, "WAIT", MonitorRoutine::Kind::Wait, "A"},
    {0xFF58, "IORTS", MonitorRoutine::Kind::Return, ""},
    {0xFDED, "COUT", MonitorRoutine::Kind::Character, ""},
    {0xFDF0, "COUT1", MonitorRoutine::Kind::Character, ""},
    {0xFD8E, "CROUT", MonitorRoutine::Kind::NewLine, "A"},
    {0xFDDA, "PRBYTE", MonitorRoutine::Kind::HexByte, "A"},
    {0xFDE3, "PRHEX", MonitorRoutine::Kind::HexDigit, "A"},
    {0xF941, "PRNTAX", MonitorRoutine::Kind::HexAX, "A"},
    {0xF940, "PRNTYX", MonitorRoutine::Kind::HexYX, "A"},
    {0xF944, "PRNTX", MonitorRoutine::Kind::HexX, "A"},
    {0xF948, "PRBLNK", MonitorRoutine::Kind::ThreeBlanks, "AX"},
    {0xF94A, "PRBL2", MonitorRoutine::Kind::Blanks, "AX"},
    {0xFF2D, "PRERR", MonitorRoutine::Kind::Error, "A"},
    {0xFF3A, "BELL", MonitorRoutine::Kind::Bell, "A"},
    {0xFC58, "HOME", MonitorRoutine::Kind::Home, "AY"},
}};

constexpr const MonitorRoutine* findMonitorRoutine(uint16_t address) {
  for (const MonitorRoutine& routine : kMonitorRoutines)
    if (routine.address == address)
      return &routine;
  return nullptr;
}

} // namespace nibproof
