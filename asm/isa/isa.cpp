#include "asm/isa/isa.h"

#include <llvm/ADT/StringRef.h>

#include <array>

namespace nibproof {
namespace {

using enum Op;
using enum Mode;

constexpr Cpu kC02 = Cpu::Cmos65C02;
constexpr Cpu k816 = Cpu::W65816;
constexpr std::array kCpus = {Cpu::Nmos6502, kC02, k816};

struct Row {
  Op op;
  Mode mode;
  uint8_t cycles;
  Cpu since = Cpu::Nmos6502;
};

// Each CPU has every opcode of the one before it, so one matrix serves all three.
// clang-format off
constexpr Row kMatrix[256] = {
  // $00
  {BRK, Implied, 7}, {ORA, IndirectX, 6}, {COP, Immediate, 7, k816}, {ORA, StackRelative, 4, k816},
  {TSB, ZeroPage, 5, kC02}, {ORA, ZeroPage, 3}, {ASL, ZeroPage, 5}, {ORA, IndirectLong, 6, k816},
  {PHP, Implied, 3}, {ORA, Immediate, 2}, {ASL, Accumulator, 2}, {PHD, Implied, 4, k816},
  {TSB, Absolute, 6, kC02}, {ORA, Absolute, 4}, {ASL, Absolute, 6}, {ORA, Long, 5, k816},
  // $10
  {BPL, Relative, 2}, {ORA, IndirectY, 5}, {ORA, ZeroPageIndirect, 5, kC02}, {ORA, StackIndirectY, 7, k816},
  {TRB, ZeroPage, 5, kC02}, {ORA, ZeroPageX, 4}, {ASL, ZeroPageX, 6}, {ORA, IndirectLongY, 6, k816},
  {CLC, Implied, 2}, {ORA, AbsoluteY, 4}, {INC, Accumulator, 2, kC02}, {TCS, Implied, 2, k816},
  {TRB, Absolute, 6, kC02}, {ORA, AbsoluteX, 4}, {ASL, AbsoluteX, 7}, {ORA, LongX, 5, k816},
  // $20
  {JSR, Absolute, 6}, {AND, IndirectX, 6}, {JSL, Long, 8, k816}, {AND, StackRelative, 4, k816},
  {BIT, ZeroPage, 3}, {AND, ZeroPage, 3}, {ROL, ZeroPage, 5}, {AND, IndirectLong, 6, k816},
  {PLP, Implied, 4}, {AND, Immediate, 2}, {ROL, Accumulator, 2}, {PLD, Implied, 5, k816},
  {BIT, Absolute, 4}, {AND, Absolute, 4}, {ROL, Absolute, 6}, {AND, Long, 5, k816},
  // $30
  {BMI, Relative, 2}, {AND, IndirectY, 5}, {AND, ZeroPageIndirect, 5, kC02}, {AND, StackIndirectY, 7, k816},
  {BIT, ZeroPageX, 4, kC02}, {AND, ZeroPageX, 4}, {ROL, ZeroPageX, 6}, {AND, IndirectLongY, 6, k816},
  {SEC, Implied, 2}, {AND, AbsoluteY, 4}, {DEC, Accumulator, 2, kC02}, {TSC, Implied, 2, k816},
  {BIT, AbsoluteX, 4, kC02}, {AND, AbsoluteX, 4}, {ROL, AbsoluteX, 7}, {AND, LongX, 5, k816},
  // $40
  {RTI, Implied, 6}, {EOR, IndirectX, 6}, {WDM, Immediate, 2, k816}, {EOR, StackRelative, 4, k816},
  {MVP, BlockMove, 7, k816}, {EOR, ZeroPage, 3}, {LSR, ZeroPage, 5}, {EOR, IndirectLong, 6, k816},
  {PHA, Implied, 3}, {EOR, Immediate, 2}, {LSR, Accumulator, 2}, {PHK, Implied, 3, k816},
  {JMP, Absolute, 3}, {EOR, Absolute, 4}, {LSR, Absolute, 6}, {EOR, Long, 5, k816},
  // $50
  {BVC, Relative, 2}, {EOR, IndirectY, 5}, {EOR, ZeroPageIndirect, 5, kC02}, {EOR, StackIndirectY, 7, k816},
  {MVN, BlockMove, 7, k816}, {EOR, ZeroPageX, 4}, {LSR, ZeroPageX, 6}, {EOR, IndirectLongY, 6, k816},
  {CLI, Implied, 2}, {EOR, AbsoluteY, 4}, {PHY, Implied, 3, kC02}, {TCD, Implied, 2, k816},
  {JML, Long, 4, k816}, {EOR, AbsoluteX, 4}, {LSR, AbsoluteX, 7}, {EOR, LongX, 5, k816},
  // $60
  {RTS, Implied, 6}, {ADC, IndirectX, 6}, {PER, RelativeLong, 6, k816}, {ADC, StackRelative, 4, k816},
  {STZ, ZeroPage, 3, kC02}, {ADC, ZeroPage, 3}, {ROR, ZeroPage, 5}, {ADC, IndirectLong, 6, k816},
  {PLA, Implied, 4}, {ADC, Immediate, 2}, {ROR, Accumulator, 2}, {RTL, Implied, 6, k816},
  {JMP, Indirect, 5}, {ADC, Absolute, 4}, {ROR, Absolute, 6}, {ADC, Long, 5, k816},
  // $70
  {BVS, Relative, 2}, {ADC, IndirectY, 5}, {ADC, ZeroPageIndirect, 5, kC02}, {ADC, StackIndirectY, 7, k816},
  {STZ, ZeroPageX, 4, kC02}, {ADC, ZeroPageX, 4}, {ROR, ZeroPageX, 6}, {ADC, IndirectLongY, 6, k816},
  {SEI, Implied, 2}, {ADC, AbsoluteY, 4}, {PLY, Implied, 4, kC02}, {TDC, Implied, 2, k816},
  {JMP, AbsoluteIndirectX, 6, kC02}, {ADC, AbsoluteX, 4}, {ROR, AbsoluteX, 7}, {ADC, LongX, 5, k816},
  // $80
  {BRA, Relative, 2, kC02}, {STA, IndirectX, 6}, {BRL, RelativeLong, 4, k816}, {STA, StackRelative, 4, k816},
  {STY, ZeroPage, 3}, {STA, ZeroPage, 3}, {STX, ZeroPage, 3}, {STA, IndirectLong, 6, k816},
  {DEY, Implied, 2}, {BIT, Immediate, 2, kC02}, {TXA, Implied, 2}, {PHB, Implied, 3, k816},
  {STY, Absolute, 4}, {STA, Absolute, 4}, {STX, Absolute, 4}, {STA, Long, 5, k816},
  // $90
  {BCC, Relative, 2}, {STA, IndirectY, 6}, {STA, ZeroPageIndirect, 5, kC02}, {STA, StackIndirectY, 7, k816},
  {STY, ZeroPageX, 4}, {STA, ZeroPageX, 4}, {STX, ZeroPageY, 4}, {STA, IndirectLongY, 6, k816},
  {TYA, Implied, 2}, {STA, AbsoluteY, 5}, {TXS, Implied, 2}, {TXY, Implied, 2, k816},
  {STZ, Absolute, 4, kC02}, {STA, AbsoluteX, 5}, {STZ, AbsoluteX, 5, kC02}, {STA, LongX, 5, k816},
  // $A0
  {LDY, Immediate, 2}, {LDA, IndirectX, 6}, {LDX, Immediate, 2}, {LDA, StackRelative, 4, k816},
  {LDY, ZeroPage, 3}, {LDA, ZeroPage, 3}, {LDX, ZeroPage, 3}, {LDA, IndirectLong, 6, k816},
  {TAY, Implied, 2}, {LDA, Immediate, 2}, {TAX, Implied, 2}, {PLB, Implied, 4, k816},
  {LDY, Absolute, 4}, {LDA, Absolute, 4}, {LDX, Absolute, 4}, {LDA, Long, 5, k816},
  // $B0
  {BCS, Relative, 2}, {LDA, IndirectY, 5}, {LDA, ZeroPageIndirect, 5, kC02}, {LDA, StackIndirectY, 7, k816},
  {LDY, ZeroPageX, 4}, {LDA, ZeroPageX, 4}, {LDX, ZeroPageY, 4}, {LDA, IndirectLongY, 6, k816},
  {CLV, Implied, 2}, {LDA, AbsoluteY, 4}, {TSX, Implied, 2}, {TYX, Implied, 2, k816},
  {LDY, AbsoluteX, 4}, {LDA, AbsoluteX, 4}, {LDX, AbsoluteY, 4}, {LDA, LongX, 5, k816},
  // $C0
  {CPY, Immediate, 2}, {CMP, IndirectX, 6}, {REP, Immediate, 3, k816}, {CMP, StackRelative, 4, k816},
  {CPY, ZeroPage, 3}, {CMP, ZeroPage, 3}, {DEC, ZeroPage, 5}, {CMP, IndirectLong, 6, k816},
  {INY, Implied, 2}, {CMP, Immediate, 2}, {DEX, Implied, 2}, {WAI, Implied, 3, k816},
  {CPY, Absolute, 4}, {CMP, Absolute, 4}, {DEC, Absolute, 6}, {CMP, Long, 5, k816},
  // $D0
  {BNE, Relative, 2}, {CMP, IndirectY, 5}, {CMP, ZeroPageIndirect, 5, kC02}, {CMP, StackIndirectY, 7, k816},
  {PEI, ZeroPageIndirect, 6, k816}, {CMP, ZeroPageX, 4}, {DEC, ZeroPageX, 6}, {CMP, IndirectLongY, 6, k816},
  {CLD, Implied, 2}, {CMP, AbsoluteY, 4}, {PHX, Implied, 3, kC02}, {STP, Implied, 3, k816},
  {JML, AbsoluteIndirectLong, 6, k816}, {CMP, AbsoluteX, 4}, {DEC, AbsoluteX, 7}, {CMP, LongX, 5, k816},
  // $E0
  {CPX, Immediate, 2}, {SBC, IndirectX, 6}, {SEP, Immediate, 3, k816}, {SBC, StackRelative, 4, k816},
  {CPX, ZeroPage, 3}, {SBC, ZeroPage, 3}, {INC, ZeroPage, 5}, {SBC, IndirectLong, 6, k816},
  {INX, Implied, 2}, {SBC, Immediate, 2}, {NOP, Implied, 2}, {XBA, Implied, 3, k816},
  {CPX, Absolute, 4}, {SBC, Absolute, 4}, {INC, Absolute, 6}, {SBC, Long, 5, k816},
  // $F0
  {BEQ, Relative, 2}, {SBC, IndirectY, 5}, {SBC, ZeroPageIndirect, 5, kC02}, {SBC, StackIndirectY, 7, k816},
  {PEA, Absolute, 5, k816}, {SBC, ZeroPageX, 4}, {INC, ZeroPageX, 6}, {SBC, IndirectLongY, 6, k816},
  {SED, Implied, 2}, {SBC, AbsoluteY, 4}, {PLX, Implied, 4, kC02}, {XCE, Implied, 2, k816},
  {JSR, AbsoluteIndirectX, 8, k816}, {SBC, AbsoluteX, 4}, {INC, AbsoluteX, 7}, {SBC, LongX, 5, k816},
};
// clang-format on

constexpr bool isShift(Op op) { return op == ASL || op == LSR || op == ROL || op == ROR; }

/// These take the cycle that fixes the high address byte whether or not it needs fixing.
constexpr bool writesMemory(Op op) { return op == STA || op == STZ || op == INC || op == DEC || isShift(op); }

constexpr Opcode describe(Cpu cpu, Row row) {
  if (cpu < row.since)
    return {};
  const bool indexed = row.mode == AbsoluteX || row.mode == AbsoluteY || row.mode == IndirectY;
  Opcode opcode{row.op, row.mode, instructionSize(row.mode), row.cycles, indexed && !writesMemory(row.op)};
  if (cpu == kC02 && row.mode == Indirect)
    ++opcode.cycles; // The price of carrying into the pointer's high byte.
  if (cpu == kC02 && row.mode == AbsoluteX && isShift(row.op)) {
    --opcode.cycles;
    opcode.pagePenalty = true;
  }
  return opcode;
}

constexpr auto kOpcodes = [] {
  std::array<std::array<Opcode, 256>, kCpus.size()> table{};
  for (Cpu cpu : kCpus)
    for (size_t code = 0; code < 256; ++code)
      table[static_cast<size_t>(cpu)][code] = describe(cpu, kMatrix[code]);
  return table;
}();

constexpr auto kEncodings = [] {
  std::array<std::array<Encoded, kModeCount>, kOpCount> table{};
  for (size_t code = 0; code < 256; ++code) {
    const Row& row = kMatrix[code];
    table[static_cast<size_t>(row.op)][static_cast<size_t>(row.mode)] = {true, static_cast<uint8_t>(code),
                                                                         row.since};
  }
  return table;
}();

constexpr std::string_view kMnemonics =
    "???"
    "ADCANDASLBCCBCSBEQBITBMIBNEBPLBRKBVCBVSCLCCLDCLICLVCMPCPXCPYDECDEXDEYEORINCINXINYJMPJSRLDALDXLDY"
    "LSRNOPORAPHAPHPPLAPLPROLRORRTIRTSSBCSECSEDSEISTASTXSTYTAXTAYTSXTXATXSTYABRAPHXPHYPLXPLYSTZTRBTSB"
    "BRLCOPJMLJSLMVNMVPPEAPEIPERPHBPHDPHKPLBPLDREPRTLSEPSTPTCDTCSTDCTSCTXYTYXWAIWDMXBAXCE";
static_assert(kMnemonics.size() == 3 * kOpCount);

} // namespace

const Opcode& decode(Cpu cpu, uint8_t opcode) { return kOpcodes[static_cast<size_t>(cpu)][opcode]; }

Encoded encode(Op op, Mode mode) { return kEncodings[static_cast<size_t>(op)][static_cast<size_t>(mode)]; }

std::string_view mnemonic(Op op) { return kMnemonics.substr(3 * static_cast<size_t>(op), 3); }

std::string_view cpuName(Cpu cpu) { return cpu == k816 ? "65816" : cpu == kC02 ? "65c02" : "6502"; }

std::optional<Cpu> parseCpu(std::string_view name) {
  for (Cpu cpu : kCpus)
    if (llvm::StringRef(name).equals_insensitive(cpuName(cpu)))
      return cpu;
  return std::nullopt;
}

} // namespace nibproof
