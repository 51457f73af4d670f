#include "asm/program/address_map.h"

#include "asm/isa/disassemble.h"
#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof {

AddressMap::AddressMap(const Program& program, Cpu cpu)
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

const Statement* AddressMap::statement(uint16_t address) const {
  for (const Statement& statement : llvm::reverse(program_.statements))
    if (static_cast<uint16_t>(address - statement.address) < statement.size)
      return &statement;
  return nullptr;
}

Place AddressMap::place(SourceLoc loc) const {
  if (loc.line == 0)
    return {.file = program_.path};
  return {program_.files[loc.file].path, loc.line, loc.column, {}, std::string(program_.lineText(loc))};
}

Place AddressMap::place(uint16_t address) const {
  const Statement* source = statement(address);
  Place result = place(source != nullptr ? source->loc : SourceLoc{});
  result.address = address;
  if (source == nullptr && holds(address))
    result.text = instructionText(address);
  return result;
}

std::string AddressMap::instructionText(uint16_t address) const {
  const Statement* source = statement(address);
  if (source != nullptr && source->kind == Statement::Kind::Instruction && source->address == address)
    return source->text;
  std::array<uint8_t, 4> bytes;
  for (unsigned i = 0; i < bytes.size(); ++i)
    bytes[i] = byte(address + i);
  return holds(address) ? disassemble(cpu_, address, bytes) : hexWord(address);
}

const Symbol* AddressMap::symbolAt(uint16_t address) const {
  const Symbol* best = nullptr;
  for (const Symbol& symbol : program_.symbols)
    if (symbol.value == address && symbol.scope.empty() && !symbol.name.starts_with(']') &&
        (best == nullptr || (symbol.isLabel && !best->isLabel)))
      best = &symbol;
  return best;
}

/// The last global label at the address, since those above it tend to end what came before.
std::string AddressMap::routineName(uint16_t address) const {
  const Symbol* best = nullptr;
  const auto rank = [](const Symbol& symbol) { return std::tuple(symbol.scope.empty(), symbol.loc.line); };
  for (const Symbol& symbol : program_.symbols)
    if (symbol.isLabel && symbol.value == address && (best == nullptr || rank(symbol) > rank(*best)))
      best = &symbol;
  return best != nullptr ? best->scope + best->name : hexWord(address);
}

std::string AddressMap::name(uint16_t address) const {
  if (const Symbol* symbol = symbolAt(address))
    return symbol->name;
  // Within a line of the program, a cell goes by that line's label.
  if (const Statement* source = statement(address))
    if (const Symbol* symbol = symbolAt(source->address))
      return symbol->name + "+" + std::to_string(address - source->address);
  return address < 0x100 ? hexByte(address) : hexWord(address);
}

std::string AddressMap::name(uint16_t first, uint16_t last) const {
  if (first == last)
    return name(first);
  const Symbol* symbol = symbolAt(first);
  return name(first) + ".." +
         (symbol != nullptr ? symbol->name + "+" + std::to_string(last - first) : name(last));
}

} // namespace nibproof
