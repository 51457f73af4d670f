// One instruction, decoded where it lies.
#pragma once

#include "asm/isa/isa.h"

#include <llvm/ADT/SmallVector.h>

namespace nibproof {

struct Instruction {
  uint16_t address = 0;
  Opcode opcode;
  uint16_t operand = 0; ///< For a branch, its target.

  uint16_t next() const { return address + opcode.size; }
  /// Where control may go without leaving the subroutine, as far as the bytes tell: a call is stepped over.
  llvm::SmallVector<uint16_t, 2> successors() const;
  bool writesMemory() const;
  /// Whether the operand is the address, or the base address, of the byte read or written.
  bool namesData() const;
  bool indexed() const;

  template <class ReadByte>
  static Instruction decode(Cpu cpu, uint16_t address, ReadByte&& read) {
    Instruction result{address, nibproof::decode(cpu, read(address))};
    if (result.opcode.size > 1)
      result.operand = read(address + 1);
    if (result.opcode.size > 2)
      result.operand |= read(address + 2) << 8;
    if (result.opcode.mode == Mode::Relative)
      result.operand = result.next() + static_cast<int8_t>(result.operand);
    if (result.opcode.mode == Mode::RelativeLong)
      result.operand += result.next();
    return result;
  }
};

} // namespace nibproof
