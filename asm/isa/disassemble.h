// One instruction as text, for code that has no source line.
#pragma once

#include "asm/isa/isa.h"

#include <span>
#include <string>

namespace nibproof {

/// "STA $C08D,X" for the instruction that starts `bytes` and runs at `address`. An undocumented
/// opcode, or one whose operand is cut off, gives "DFB $02".
std::string disassemble(Cpu cpu, uint16_t address, std::span<const uint8_t> bytes);

/// How a mode is written, with `%` for the address: "(%),Y".
std::string_view operandPattern(Mode mode);

} // namespace nibproof
