// Everything that the prover knows at one point of one path, or of several merged paths.
#pragma once

#include "verifier/prover/domain/values.h"
#include "verifier/rules/watch.h"

namespace nibproof::prover {

/// A flag is kept as the byte that set it, and read off when needed: N, V, D, I and C are that byte's
/// bit at their status position, and Z is whether the byte is zero.
/// B is the 65816's hidden accumulator. Stored and Read last passed through the controller.
enum class Reg : uint8_t { A, X, Y, B, N, V, D, I, Z, C, Stored, Read };
inline constexpr unsigned kRegisters = static_cast<unsigned>(Reg::Read) + 1;

/// The stack pointer on entry, as if called with S = $FF.
inline constexpr uint8_t kEntryStack = 0xFD;

/// A step back along a path: a narrowing, or a place where two paths merged. 0 is the entry.
using TrailId = uint32_t;

/// The card that State::watch describes.
struct Card {
  static constexpr uint8_t kNone = 0;
  static constexpr uint8_t kAnySlot = 8; ///< Whichever slot the variable `slot` says.
};

struct State {
  uint16_t pc = 0;
  uint8_t s = kEntryStack;
  uint8_t card = Card::kNone; ///< A slot, or one of Card's.
  std::array<Value, kRegisters> registers;
  /// Cells written on this path; the others are as on entry.
  Trie<Value, 4> memory;
  /// Changes when a store may have hit any unknown cell, which then reads as a new unknown.
  uint32_t epoch = 0;
  Narrowings path;
  TrailId trail = 0;
  rules::Watch watch;

  Value& operator[](Reg reg) { return registers[static_cast<unsigned>(reg)]; }
  Value operator[](Reg reg) const { return registers[static_cast<unsigned>(reg)]; }

  /// Whether the two differ only in values, and so may be merged.
  bool alike(const State& other) const {
    return pc == other.pc && s == other.s && card == other.card && watch == other.watch;
  }
};

} // namespace nibproof::prover
