#include "asm/output/listing.h"
#include "asm/program/address_map.h"
#include "lsp/view.h"
#include "support/hex.h"
#include "verifier/model/apple2.h"
#include "verifier/report/line_cycles.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::lsp {
namespace {

/// Empty for an address that is no switch that we know.
std::string describeSwitch(uint32_t address) {
  constexpr std::array kController = {
      "turns the motor off; it runs on for about a second",
      "turns the motor on",
      "selects drive 1",
      "selects drive 2",
      "Q6 off: with Q7 off, reads the data latch; with Q7 on, lets it shift out, or reads an IWM's handshake",
      "Q6 on: with Q7 off, senses write protection; with Q7 on, a store here loads the next nibble",
      "Q7 off: ends writing; with Q6 on, bit 7 is set for a protected disk",
      "Q7 on: starts writing, and a store here loads the first nibble"};
  constexpr std::pair<uint16_t, const char*> kOthers[] = {
      {0xC000, "the keyboard: bit 7 is set when a key is waiting"},
      {0xC010, "clears the keyboard's strobe"},
      {0xC030, "clicks the speaker"},
      {kSlotRomSelect, "the IIgs's SLTROMSEL: a bit for each slot that is given to a card"},
      {kDiskRegister, "the IIgs's DISKREG: bit 6 chooses the 3.5 drives, and bit 7 is their SEL line"},
      {kSpeedRegister, "the IIgs's CYAREG: bit 7 is 2.8 MHz, and bits 0 to 3 undo that while a motor is on"}};
  for (const auto& [known, text] : kOthers)
    if (address == known)
      return hexWord(address) + " is " + text;
  if (address >= kAddresses || !isIo(address) || address < kSlotSwitches)
    return "";
  const unsigned offset = address % 16;
  const std::string where =
      slotOf(address) != 0 ? " in slot " + std::to_string(slotOf(address)) : " plus slot*16";
  return hexWord(address) + where + ", on a disk controller: " +
         (offset >= 8
              ? kController[offset - 8]
              : "turns stepper phase " + std::to_string(offset / 2) + (offset % 2 != 0 ? " on" : " off"));
}

std::string describeCrossing(const Instruction& use, const LineTiming* timing) {
  if (use.opcode.mode == Mode::Relative)
    return use.operand / 256 != use.next() / 256 ? "Taken, it crosses a page." : "It stays within its page.";
  if (!use.opcode.pagePenalty)
    return "";
  if (use.opcode.mode == Mode::IndirectY)
    return "It takes a cycle more if Y carries the pointer over a page.";
  const bool byX = use.opcode.mode == Mode::AbsoluteX;
  const unsigned least = 256 - use.operand % 256;
  const ByteSet indexes = timing != nullptr ? timing->registers[byX ? 1 : 2] : ByteSet();
  if (least == 256)
    return "It cannot cross a page.";
  return std::string("It crosses a page when ") + (byX ? "X" : "Y") + " >= " + hexByte(least) +
         (indexes.empty()          ? "."
          : indexes.max() < least  ? ", which it never is here."
          : indexes.min() >= least ? ", which it always is here."
                                   : ", which it may be here.");
}

std::string describeRegisters(const LineTiming& timing) {
  constexpr size_t kLongest = 48;
  std::vector<std::string> facts;
  for (unsigned index = 0; index < timing.registers.size(); ++index) {
    const ByteSet& values = timing.registers[index];
    if (values.empty())
      return "";
    Fact fact{.target = static_cast<Fact::Target>(index), .values = values};
    if (formatFact(fact).size() > kLongest)
      fact.values = ByteSet::range(values.min(), values.max());
    facts.push_back("`" + formatFact(fact) + "`");
  }
  return "Before it: " + llvm::join(facts, ", ");
}

void describeInstruction(const View& view, const Statement& statement, std::vector<std::string>& parts) {
  const Program& program = view.assembly.program;
  std::vector<uint8_t> bytes(statement.size);
  for (uint32_t index = 0; index < statement.size; ++index)
    bytes[index] = program.byteAt(statement.address + index).value_or(0);
  const Instruction use = Instruction::decode(report::cpuFor(view.cpu(), bytes[0]), statement.address,
                                              [&](uint16_t at) { return program.byteAt(at).value_or(0); });
  const auto found = view.timings.find(statement.address);
  const LineTiming* timing = found != view.timings.end() ? &found->second : nullptr;
  parts.push_back("`" + hexWord(statement.address) + ": " + hexBytes(bytes, " ") + "` " +
                  report::cyclesOf(program, statement, view.cpu()) + " cycles. " +
                  describeCrossing(use, timing));
  if (timing != nullptr && !timing->totals.empty())
    parts.push_back("Since the last store: " + describeTotals(*timing) + " cycles.");
  if (timing != nullptr)
    parts.push_back(describeRegisters(*timing));
  if (use.namesData())
    parts.push_back(describeSwitch(use.operand));
}

void describeName(const View& view, const Name& name, std::vector<std::string>& parts) {
  const Name* defined = view.names.definitionOf(name);
  const Program& program = view.assembly.program;
  const auto atDefinition = llvm::find_if(program.symbols, [&](const Symbol& symbol) {
    return defined != nullptr && symbol.loc.file == defined->file &&
           symbol.loc.line == defined->span.line + 1;
  });
  if (const Symbol* symbol = atDefinition != program.symbols.end()
                                 ? &*atDefinition
                                 : program.findSymbol(name.text, name.scope)) {
    parts.push_back("`" + symbol->name + " = " +
                    (symbol->value < 256 ? hexByte(symbol->value) : hexWord(symbol->value)) + "` (" +
                    std::to_string(symbol->value) + ")");
    parts.push_back(describeSwitch(symbol->value));
  } else if (defined != nullptr) {
    parts.push_back("`" + view.names.lineText(defined->file, defined->span.line).trim().str() + "`");
  }
}

} // namespace

Json hover(const View& view, const Json& params) {
  constexpr size_t kMostInstructions = 8;
  std::vector<std::string> parts;
  if (const Name* name = view.nameAt(params))
    describeName(view, *name, parts);
  const std::optional<uint32_t> line = view.shift.toBuilt(numberOf(field(params, "position.line")));
  size_t shown = 0;
  for (const Statement& statement : view.assembly.program.statements)
    if (statement.loc.file == view.file && statement.loc.line - 1 == line &&
        statement.kind == Statement::Kind::Instruction && ++shown <= kMostInstructions)
      describeInstruction(view, statement, parts);
  std::vector<std::string> distinct;
  for (const std::string& part : parts)
    if (!part.empty() && !llvm::is_contained(distinct, part))
      distinct.push_back(part);
  return distinct.empty()
             ? Json()
             : Json{{"contents", {{"kind", "markdown"}, {"value", llvm::join(distinct, "\n\n")}}}};
}

} // namespace nibproof::lsp
