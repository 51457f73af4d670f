#include "verifier/prover/image.h"

#include "asm/hex.h"
#include "asm/isa/disassemble.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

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

Image::Image(const Program& program, Cpu cpu)
    : program_(program), cpu_(cpu), bytes_(kAddresses), held_(kAddresses) {
  for (const Segment& segment : program.segments)
    for (size_t i = 0; i < segment.bytes.size(); ++i) {
      const uint16_t address = segment.origin + i;
      if (held_[address] && bytes_[address] != segment.bytes[i] && !overlap_)
        overlap_ = address;
      held_.set(address);
      bytes_[address] = segment.bytes[i];
    }
}

const Statement* Image::statement(uint16_t address) const {
  for (const Statement& statement : llvm::reverse(program_.statements))
    if (static_cast<uint16_t>(address - statement.address) < statement.size)
      return &statement;
  return nullptr;
}

Place Image::place(SourceLoc loc) const {
  if (loc.line == 0)
    return {.file = program_.path};
  return {program_.files[loc.file].path, loc.line, loc.column, {}, std::string(program_.lineText(loc))};
}

Place Image::place(uint16_t address) const {
  const Statement* source = statement(address);
  Place result = place(source != nullptr ? source->loc : SourceLoc{});
  result.address = address;
  if (source == nullptr && holds(address))
    result.text = instructionText(address);
  return result;
}

std::string Image::instructionText(uint16_t address) const {
  const Statement* source = statement(address);
  if (source != nullptr && source->kind == Statement::Kind::Instruction && source->address == address)
    return source->text;
  std::array<uint8_t, 4> bytes;
  for (unsigned i = 0; i < bytes.size(); ++i)
    bytes[i] = byte(address + i);
  return holds(address) ? disassemble(cpu_, address, bytes) : hexWord(address);
}

const Symbol* Image::symbolAt(uint16_t address) const {
  const Symbol* best = nullptr;
  for (const Symbol& symbol : program_.symbols)
    if (symbol.value == address && symbol.scope.empty() && !symbol.name.starts_with(']') &&
        (best == nullptr || (symbol.isLabel && !best->isLabel)))
      best = &symbol;
  return best;
}

std::string Image::name(uint16_t address) const {
  if (const Symbol* symbol = symbolAt(address))
    return symbol->name;
  // Within a line of the program, a cell goes by that line's label.
  if (const Statement* source = statement(address))
    if (const Symbol* symbol = symbolAt(source->address))
      return symbol->name + "+" + std::to_string(address - source->address);
  return address < 0x100 ? hexByte(address) : hexWord(address);
}

std::string Image::name(uint16_t first, uint16_t last) const {
  if (first == last)
    return name(first);
  const Symbol* symbol = symbolAt(first);
  return name(first) + ".." +
         (symbol != nullptr ? symbol->name + "+" + std::to_string(last - first) : name(last));
}

} // namespace nibproof::prover
