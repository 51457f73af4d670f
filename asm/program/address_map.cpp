#include "asm/program/address_map.h"

#include "asm/isa/disassemble.h"
#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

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
  statements_.resize(program.statements.empty() ? 0 : kAddresses);
  for (const Statement& statement : program.statements)
    for (uint32_t i = 0; i < std::min(statement.size, kAddresses); ++i)
      statements_[(statement.address + i) % kAddresses] = &statement;
}

const Statement* AddressMap::statement(uint16_t address) const {
  return statements_.empty() ? nullptr : statements_[address];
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

/// Of the symbols that the operand names, the one whose value is nearest to the operand's.
const Symbol* AddressMap::operandSymbol(const Statement& line) const {
  const auto inName = [](char c) { return llvm::isAlnum(c) || llvm::StringRef("_.:]$").contains(c); };
  const int operand = instruction(line.address).operand;
  const auto distance = [&](const Symbol* symbol) {
    return std::abs(static_cast<int>(symbol->value % kAddresses) - operand);
  };
  const Symbol* best = nullptr;
  for (llvm::StringRef rest = llvm::StringRef(line.text).split(' ').second;
       !(rest = rest.drop_until(inName)).empty(); rest = rest.drop_while(inName))
    for (const auto& [name, symbol] : llvm::make_range(byName_.equal_range(rest.take_while(inName).upper())))
      if (best == nullptr || distance(symbol) < distance(best))
        best = symbol;
  return best != nullptr && distance(best) <= 256 ? best : nullptr;
}

void AddressMap::indexNames() const {
  std::call_once(indexed_, [this] {
    const auto usable = [](const Symbol& symbol) {
      return symbol.value < kAddresses && symbol.scope.empty() && !symbol.name.starts_with(']');
    };
    for (const Symbol& symbol : program_.symbols) {
      byName_.emplace(llvm::StringRef(symbol.name).upper(), &symbol);
      if (symbol.isLabel && usable(symbol))
        symbols_.try_emplace(symbol.value, &symbol);
    }
    for (const Statement& line : program_.statements) {
      const Instruction use = instruction(line.address);
      const Symbol* symbol = line.kind == Statement::Kind::Instruction && use.opcode.mode != Mode::Immediate
                                 ? operandSymbol(line)
                                 : nullptr;
      if (symbol == nullptr || !usable(*symbol))
        continue;
      symbols_.try_emplace(symbol->value, symbol);
      const bool pointer = !use.namesData() && use.opcode.size == 2;
      if (const uint16_t cell = use.operand + (pointer ? 1 : 0); cell > symbol->value && !use.indexed())
        bases_.try_emplace(cell, symbol);
    }
  });
}

const Symbol* AddressMap::symbolAt(uint16_t address) const {
  indexNames();
  const auto found = symbols_.find(address);
  return found != symbols_.end() ? found->second : nullptr;
}

DataTable AddressMap::tableOf(uint16_t address) const {
  indexNames();
  DataTable table{.first = instruction(address).operand};
  if (const Statement* line = statement(address);
      line != nullptr && (table.symbol = operandSymbol(*line)) != nullptr)
    table.first = table.symbol->value;
  for (const Statement* line = statement(table.first);
       line != nullptr && line->kind != Statement::Kind::Instruction && table.length < 256;
       line = symbolAt(table.first + table.length) == nullptr ? statement(table.first + table.length)
                                                              : nullptr) {
    // Filler that follows a table is no part of it.
    if (line->kind == Statement::Kind::Reserved && table.length != 0)
      break;
    table.length = line->address + line->size - table.first;
  }
  table.length = std::min(table.length, 256U);
  return table;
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
  const auto past = [&](const Symbol& symbol) {
    return symbol.name + "+" + std::to_string(address - symbol.value);
  };
  if (const auto base = bases_.find(address); base != bases_.end())
    return past(*base->second);
  // Within the program, a cell goes by its line's label, or by one just above.
  constexpr unsigned kFarthest = 16;
  if (const Statement* source = statement(address))
    for (uint16_t start = source->address;
         start + kFarthest >= source->address && statement(start) != nullptr && start <= address; --start)
      if (const Symbol* symbol = symbolAt(start))
        return past(*symbol);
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
