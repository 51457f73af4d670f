// The one table of instruction facts: operation, addressing mode, size and cycles for each CPU.
// The assembler, the listing and the prover read it. The machine does not: it counts bus cycles.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace nibproof {

/// Cmos65C02 is the part Apple fitted, without Rockwell's bit instructions.
enum class Cpu : uint8_t { Nmos6502, Cmos65C02, W65816 };

/// Bits of the status register.
namespace flag {
inline constexpr uint8_t kC = 0x01, kZ = 0x02, kI = 0x04, kD = 0x08, kV = 0x40, kN = 0x80;
/// Bits 4 and 5, which PHP always pushes set.
inline constexpr uint8_t kPushed = 0x30;
} // namespace flag

// clang-format off
enum class Op : uint8_t {
  Invalid,
  ADC, AND, ASL, BCC, BCS, BEQ, BIT, BMI, BNE, BPL, BRK, BVC, BVS, CLC, CLD, CLI, CLV, CMP, CPX, CPY,
  DEC, DEX, DEY, EOR, INC, INX, INY, JMP, JSR, LDA, LDX, LDY, LSR, NOP, ORA, PHA, PHP, PLA, PLP, ROL,
  ROR, RTI, RTS, SBC, SEC, SED, SEI, STA, STX, STY, TAX, TAY, TSX, TXA, TXS, TYA,
  // 65C02
  BRA, PHX, PHY, PLX, PLY, STZ, TRB, TSB,
  // 65816
  BRL, COP, JML, JSL, MVN, MVP, PEA, PEI, PER, PHB, PHD, PHK, PLB, PLD, REP, RTL, SEP, STP, TCD, TCS,
  TDC, TSC, TXY, TYX, WAI, WDM, XBA, XCE,
};
// clang-format on

enum class Mode : uint8_t {
  Implied,
  Accumulator,
  Immediate,
  ZeroPage,
  ZeroPageX,
  ZeroPageY,
  Absolute,
  AbsoluteX,
  AbsoluteY,
  IndirectX, ///< (zp,X)
  IndirectY, ///< (zp),Y
  Indirect,  ///< (abs)
  Relative,
  ZeroPageIndirect,  ///< (zp)
  AbsoluteIndirectX, ///< (abs,X)
  Long,
  LongX,
  IndirectLong,         ///< [zp]
  IndirectLongY,        ///< [zp],Y
  AbsoluteIndirectLong, ///< [abs]
  StackRelative,        ///< n,S
  StackIndirectY,       ///< (n,S),Y
  RelativeLong,
  BlockMove,
};

constexpr unsigned kOpCount = static_cast<unsigned>(Op::XCE) + 1;
constexpr unsigned kModeCount = static_cast<unsigned>(Mode::BlockMove) + 1;

/// With the opcode, and with an 8-bit immediate.
constexpr uint8_t instructionSize(Mode mode) {
  switch (mode) {
  case Mode::Implied:
  case Mode::Accumulator:
    return 1;
  case Mode::Absolute:
  case Mode::AbsoluteX:
  case Mode::AbsoluteY:
  case Mode::Indirect:
  case Mode::AbsoluteIndirectX:
  case Mode::AbsoluteIndirectLong:
  case Mode::RelativeLong:
  case Mode::BlockMove:
    return 3;
  case Mode::Long:
  case Mode::LongX:
    return 4;
  default:
    return 2;
  }
}

/// For the 65816, size and cycles are those of emulation mode with the direct page at zero.
struct Opcode {
  Op op = Op::Invalid; ///< Invalid for an opcode that is undocumented on that CPU.
  Mode mode = Mode::Implied;
  uint8_t size = 1;
  /// With no page crossed, a branch not taken (BRA too: 2) and decimal mode off.
  uint8_t cycles = 0;
  /// Whether indexing across a page adds a cycle. False for branches, which all share one rule.
  bool pagePenalty = false;
};

const Opcode& decode(Cpu cpu, uint8_t opcode);

struct Encoded {
  bool exists = false;
  uint8_t opcode = 0;
  Cpu since = Cpu::Nmos6502; ///< The first CPU that has it.
};

Encoded encode(Op op, Mode mode);

std::string_view mnemonic(Op op);

/// "6502", "65c02" or "65816".
std::string_view cpuName(Cpu cpu);
std::optional<Cpu> parseCpu(std::string_view name);

} // namespace nibproof
