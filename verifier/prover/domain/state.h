// Everything that the prover knows at one point of one path, or of several merged paths.
#pragma once

#include "verifier/prover/domain/values.h"
#include "verifier/rules/watch.h"

namespace nibproof::prover {

/// A flag is kept as the byte that set it, and read off when needed: N, V, D, I and C are that byte's
/// bit at their status position, and Z is whether the byte is zero.
/// B is the 65816's hidden accumulator. Stored and Read last passed through the controller.
enum class Reg : uint8_t { A, X, Y, B, N, V, D, I, Z, C, Stored, Read };
/// After the registers come the cells behind pointers that facts speak of, whose addresses are not known.
inline constexpr unsigned kFirstBehind = static_cast<unsigned>(Reg::Read) + 1;
inline constexpr unsigned kMostBehind = 4;
inline constexpr unsigned kRegisters = kFirstBehind + kMostBehind;

using RegisterFile = std::array<Value, kRegisters>;

/// The stack pointer on entry, as if called with S = $FF.
inline constexpr uint8_t kEntryStack = 0xFD;

/// A step back along a path: a narrowing, or a place where two paths merged. 0 is the entry.
using TrailId = uint32_t;

/// When the path last did each of these, by the clock of Effort. The engine tells from them what a loop does.
struct Marks {
  uint64_t touch = 0;  ///< Touched a controller.
  uint64_t nibble = 0; ///< Stored a nibble.
  uint64_t round = 0;  ///< Left the head of a loop as its invariant.
  uint64_t fill = 0;   ///< Stored to a known cell of a buffer.
  uint64_t encode = 0; ///< The same, with a value of which something but not all is known.

  void join(const Marks& other) {
    *this = {std::max(touch, other.touch), std::max(nibble, other.nibble), std::max(round, other.round),
             std::max(fill, other.fill), std::max(encode, other.encode)};
  }
};

/// The last loop that prepared a buffer for writing. A driver does that for one command only, and tests the
/// command again long after, so the paths that ran the loop stay apart from those that did not.
struct Encoder {
  uint16_t head = 0;
  uint8_t depth = 0; ///< It is forgotten on return to fewer nested calls than this.
  bool operator==(const Encoder&) const = default;
};

struct State {
  uint16_t pc = 0;
  uint8_t s = kEntryStack;
  bool mayBeSpurious =
      false; ///< A branch has gone by a result of several unknowns, so no input may take this path.
  bool lostTie = false;      ///< The same, and those unknowns had one origin, which makes that likely.
  bool stillRunning = false; ///< The answer to a Fork::Kind::RunOn, for this instruction only.
  uint8_t inputCases = 0;    ///< A bit for each of Precision::cases.
  Encoder encoder;
  RegisterFile registers;
  /// Cells written on this path; the others are as on entry.
  Trie<Value, 4> memory;
  /// Cells of `memory` that only some of the merged paths wrote, so that an unknown pointer may reach them.
  Trie<bool, 4> exposed;
  /// Changes when a store may have hit any unknown cell, which then reads as a new unknown.
  uint32_t epoch = 0;
  Narrowings path;
  TrailId trail = 0;
  uint32_t lastStore = 0; ///< A node of the BurstGraph.
  rules::Watch watch;
  Marks marks;

  Value& operator[](Reg reg) { return registers[static_cast<unsigned>(reg)]; }
  Value operator[](Reg reg) const { return registers[static_cast<unsigned>(reg)]; }

  /// Whether the two differ only in values, and so may be merged.
  bool alike(const State& other) const {
    return pc == other.pc && s == other.s && inputCases == other.inputCases && encoder == other.encoder &&
           watch.alike(other.watch);
  }
};

} // namespace nibproof::prover
