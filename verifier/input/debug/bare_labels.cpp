#include "verifier/input/debug/bare_labels.h"

#include "asm/program/address_map.h"
#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace nibproof::input {

std::optional<uint32_t> originFromLabels(std::span<const uint8_t> binary, std::span<const Symbol> symbols) {
  if (binary.size() > kAddresses)
    return std::nullopt;
  // Labels stand at the two ends, at the targets of branches, and after the end of a routine.
  std::set<uint32_t> landings = {0, static_cast<uint32_t>(binary.size())};
  for (size_t at = 0; at < binary.size();) {
    const Instruction instruction = Instruction::decode(Cpu::Cmos65C02, at, [&](uint16_t offset) -> uint8_t {
      return offset < binary.size() ? binary[offset] : 0;
    });
    at += instruction.opcode.size;
    if (instruction.opcode.mode == Mode::Relative && instruction.operand < binary.size())
      landings.insert(instruction.operand);
    if (instruction.opcode.op == Op::RTS || instruction.opcode.op == Op::JMP)
      landings.insert(at);
  }
  std::set<uint32_t> values;
  for (const Symbol& symbol : symbols)
    if (symbol.value <= kAddresses)
      values.insert(symbol.value);
  const std::vector<uint32_t> offsets(landings.begin(), landings.end());
  std::vector<unsigned> votes(kAddresses - binary.size() + 1);
  for (uint32_t value : values)
    for (uint32_t offset : offsets)
      if (value - offset < votes.size())
        ++votes[value - offset];
  const auto best = std::max_element(votes.begin(), votes.end());
  const unsigned most = std::exchange(*best, 0);
  const unsigned next = *std::max_element(votes.begin(), votes.end());
  return most >= 2 && 2 * most > 3 * next ? std::optional<uint32_t>(best - votes.begin()) : std::nullopt;
}

std::string whyLabelsDoNotFit(const Program& program) {
  const AddressMap map(program, Cpu::Cmos65C02);
  const uint16_t origin = program.segments.front().origin;
  if (llvm::none_of(program.symbols, [](const Symbol& symbol) { return symbol.isLabel; }))
    return "none of its labels lies in the binary at " + hexWord(origin);
  std::set<uint16_t> called;
  llvm::BitVector seen(kAddresses);
  for (std::vector<uint16_t> pending = {origin}; !pending.empty();) {
    const Instruction instruction = map.instruction(pending.back());
    pending.pop_back();
    if (!map.holds(instruction.address) || seen[instruction.address])
      continue;
    seen.set(instruction.address);
    llvm::append_range(pending, instruction.successors());
    if (instruction.opcode.op == Op::JSR && map.holds(instruction.operand)) {
      called.insert(instruction.operand);
      pending.push_back(instruction.operand);
    }
  }
  // Some assemblers leave local labels out, so a few calls may go to no label.
  const size_t named =
      llvm::count_if(called, [&](uint16_t address) { return map.symbolAt(address) != nullptr; });
  return called.size() >= 2 && 2 * named < called.size()
             ? "of the " + std::to_string(called.size()) + " subroutines that the binary calls, it names " +
                   std::to_string(named)
             : "";
}

} // namespace nibproof::input
