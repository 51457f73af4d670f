#include "asm/isa/instruction.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof {

llvm::SmallVector<uint16_t, 2> Instruction::successors() const {
  switch (opcode.op) {
  case Op::JMP:
    if (opcode.mode != Mode::Absolute)
      return {};
    [[fallthrough]];
  case Op::BRA:
  case Op::BRL:
    return {operand};
  case Op::Invalid:
  case Op::BRK:
  case Op::RTS:
  case Op::RTI:
  case Op::RTL:
  case Op::JML:
  case Op::STP:
    return {};
  default:
    if (opcode.mode == Mode::Relative && operand != next())
      return {next(), operand};
    return {next()};
  }
}

bool Instruction::writesMemory() const {
  constexpr Op kWriters[] = {Op::STA, Op::STX, Op::STY, Op::STZ, Op::INC, Op::DEC,
                             Op::ASL, Op::LSR, Op::ROL, Op::ROR, Op::TRB, Op::TSB};
  return opcode.mode != Mode::Accumulator && opcode.mode != Mode::Implied &&
         llvm::is_contained(kWriters, opcode.op);
}

bool Instruction::indexed() const {
  constexpr Mode kIndexed[] = {Mode::ZeroPageX, Mode::ZeroPageY, Mode::AbsoluteX, Mode::AbsoluteY,
                               Mode::LongX};
  return llvm::is_contained(kIndexed, opcode.mode);
}

bool Instruction::namesData() const {
  constexpr Mode kDirect[] = {Mode::ZeroPage, Mode::Absolute, Mode::Long};
  return !llvm::is_contained(std::array{Op::JMP, Op::JSR, Op::JML, Op::JSL, Op::PEA}, opcode.op) &&
         (indexed() || llvm::is_contained(kDirect, opcode.mode));
}

} // namespace nibproof
