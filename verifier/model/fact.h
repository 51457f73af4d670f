// A fact: what one register, flag, switch or stretch of memory holds on entry.
#pragma once

#include "verifier/model/byte_set.h"

#include <optional>
#include <string>

namespace nibproof {

struct Fact {
  /// Slot is written `slot = 6` or `slot in 5..6`, Motor `MOTOR = 0`, IwmMode `IWM = $0F`. Behind is one
  /// cell at offset `first` from where a pointer aims on entry: `[[PTR]+1]`, or `[[A:Y]+1]` with A the high
  /// byte.
  enum class Target : uint8_t {
    A,
    X,
    Y,
    S,
    C,
    Z,
    I,
    D,
    V,
    N,
    Q6,
    Q7,
    Motor,
    Phase0,
    Phase1,
    Phase2,
    Phase3,
    IwmMode,
    Slot,
    Memory,
    Behind
  };

  /// slot * scale + offset, modulo 256, in the bits of `mask`. The other bits may be anything.
  struct SlotTerm {
    uint8_t scale = 16;
    uint8_t offset = 0;
    uint8_t mask = 0xFF;
    uint8_t at(unsigned slot) const { return (slot * scale + offset) & mask; }
    /// Every byte that it allows for this slot.
    ByteSet allowed(unsigned slot) const;
  };

  /// Two cells from `cell`, low byte first, or else two registers.
  struct Pointer {
    Target low = Target::Memory;
    Target high = Target::Memory;
    uint16_t cell = 0;
    bool operator==(const Pointer&) const = default;
  };

  Target target = Target::A;
  uint16_t first = 0; ///< With `last`, the cells of a Memory fact; each is independent of the others.
  uint16_t last = 0;
  ByteSet values = ByteSet::all(); ///< Never empty. Unused where `slotTerm` is set.
  std::optional<SlotTerm> slotTerm;
  std::string text; ///< As the user wrote it, for reports.
  Pointer pointer;

  ByteSet allowed(unsigned slot) const { return slotTerm ? slotTerm->allowed(slot) : values; }
  ByteSet allowedInAnySlot() const;
  bool saysNothing() const { return !slotTerm && values.full(); }
};

constexpr bool isSwitch(Fact::Target target) {
  return target >= Fact::Target::Q6 && target <= Fact::Target::IwmMode;
}
/// 0 to 3 for the target of a phase.
constexpr unsigned phaseOf(Fact::Target target) {
  return static_cast<unsigned>(target) - static_cast<unsigned>(Fact::Target::Phase0);
}
inline constexpr std::array kPhaseTargets = {Fact::Target::Phase0, Fact::Target::Phase1, Fact::Target::Phase2,
                                             Fact::Target::Phase3};

/// What a fact's target is called, and the values that it can have.
struct TargetInfo {
  const char* name;
  uint8_t least;
  uint8_t most;
};
const TargetInfo& infoOf(const Fact& fact);
inline bool holdsByte(const Fact& fact) { return infoOf(fact).most == 255; }

/// The fact in words that parse back to it: "[$0800..$08FF] in $00..$3F". It does not read `text`.
std::string formatFact(const Fact& fact);

/// The same, with a Memory fact's cells, or the cell that holds a pointer, named by the caller:
/// "BUF..BUF+255".
std::string formatFact(const Fact& fact, const std::string& cells);

} // namespace nibproof
