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

/// Whether a store that names its address may change the instruction. An indexed one counts if it starts in
/// it.
bool isPatched(const report::SourceInstruction& target, const std::vector<report::SourceInstruction>& all) {
  return llvm::any_of(all, [&](const report::SourceInstruction& other) {
    return other.use.writesMemory() && other.use.namesData() &&
           static_cast<uint16_t>(other.use.operand - target.use.address) < target.bytes.size();
  });
}

/// `timing` is empty where the prover has nothing to say.
std::string describeCrossing(const Instruction& use, const LineTiming& timing, bool patched) {
  const bool mayCross = use.opcode.mode == Mode::Relative || use.opcode.pagePenalty;
  if (patched)
    return std::string("The program stores into it") +
           (mayCross ? ", so whether it crosses a page depends on what is stored." : ".");
  if (use.opcode.mode == Mode::Relative)
    return use.operand / 256 != use.next() / 256 ? "Taken, it crosses a page." : "It stays within its page.";
  if (!mayCross)
    return "";
  if (use.opcode.mode == Mode::IndirectY)
    return "It takes a cycle more if Y carries the pointer over a page.";
  const bool byX = use.opcode.mode == Mode::AbsoluteX;
  const unsigned least = 256 - use.operand % 256;
  if (least == 256)
    return "As assembled, it cannot cross a page.";
  const ByteSet& indexes = timing.registers[byX ? 1 : 2];
  const std::string when =
      std::string("As assembled, it crosses a page when ") + (byX ? "X" : "Y") + " >= " + hexByte(least);
  if (!indexes.empty() && indexes.max() >= least)
    return when + (timing.proved && indexes.min() >= least ? ", which it always is here."
                                                           : ", which it may be here.");
  return when + (timing.proved && !indexes.empty() ? ", which it never is here." : ".");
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
  return (timing.proved ? "Before it: " : "Before it, on the paths that were followed: ") +
         llvm::join(facts, ", ");
}

/// An instruction of the line, with what every program that has it at that address knows.
struct Sighting {
  report::SourceInstruction instruction;
  bool patched = false;
  LineTiming timing;
};

std::vector<Sighting> sightingsAt(const View& view, uint32_t line) {
  constexpr size_t kMostInstructions = 8;
  std::vector<Sighting> sightings;
  for (const Reading& reading : view.readings) {
    const std::optional<uint32_t> own = reading.shift.toThen(line);
    const std::vector<report::SourceInstruction> all =
        report::instructionsOf(*reading.program, reading.cpu());
    for (const report::SourceInstruction& each : all) {
      if (each.statement->loc.file != reading.file || each.statement->loc.line - 1 != own)
        continue;
      auto known = llvm::find_if(sightings, [&](const Sighting& other) {
        return other.instruction.statement->address == each.statement->address &&
               other.instruction.bytes == each.bytes && other.instruction.cycles == each.cycles;
      });
      if (known == sightings.end() && sightings.size() == kMostInstructions)
        continue;
      if (known == sightings.end())
        known = sightings.insert(known, {each});
      known->patched |= isPatched(each, all);
      const LineTiming* timing = each.timingIn(reading.timings.lines);
      if (timing != nullptr)
        report::mergeTiming(known->timing, *timing);
      known->timing.proved &= view.doubt.empty() && (timing != nullptr || reading.timings.allProved);
    }
  }
  return sightings;
}

void describeInstruction(const Sighting& sighting, std::vector<std::string>& parts) {
  const report::SourceInstruction& made = sighting.instruction;
  std::string text = "`" + hexWord(made.statement->address) + ": " + hexBytes(made.bytes, " ") + "` " +
                     made.cycles + " cycles. " +
                     describeCrossing(made.use, sighting.timing, sighting.patched);
  if (made.displaced)
    text += "\n\nA later origin puts other bytes here, and only those are checked.";
  if (!sighting.timing.totals.empty())
    text += "\n\nSince the last store: " + describeTotals(sighting.timing) + " cycles.";
  if (const std::string registers = describeRegisters(sighting.timing); !registers.empty())
    text += "\n\n" + registers;
  parts.push_back(std::move(text));
  if (made.use.namesData() && !sighting.patched)
    parts.push_back(describeSwitch(made.use.operand));
}

void describeName(const Reading& reading, const Name& name, std::vector<std::string>& parts) {
  const NameIndex& names = reading.analysis->names();
  const Name* defined = names.definitionOf(name);
  const Program& program = *reading.program;
  const auto atDefinition = llvm::find_if(program.symbols, [&](const Symbol& symbol) {
    return defined != nullptr && symbol.loc.file == defined->file &&
           symbol.loc.line == defined->span.line + 1;
  });
  if (const Symbol* symbol = name.kind == Name::Kind::Macro ? nullptr
                             : atDefinition != program.symbols.end()
                                 ? &*atDefinition
                                 : program.findSymbol(name.text, name.scope)) {
    parts.push_back("`" + symbol->name + " = " +
                    (symbol->value < 256 ? hexByte(symbol->value) : hexWord(symbol->value)) + "` (" +
                    std::to_string(symbol->value) + ")");
    parts.push_back(describeSwitch(symbol->value));
  } else if (defined != nullptr) {
    parts.push_back("`" + names.lineText(defined->file, defined->span.line).trim().str() + "`");
  }
}

} // namespace

Json hover(const View& view, const Json& params) {
  const Span cursor = view.cursor(params);
  std::vector<std::string> parts;
  for (const Reading& reading : view.readings)
    if (const Name* name = reading.nameAt(cursor))
      describeName(reading, *name, parts);
  const std::vector<Sighting> sightings = sightingsAt(view, cursor.line);
  for (const Sighting& sighting : sightings)
    describeInstruction(sighting, parts);
  if (!sightings.empty() && !view.doubt.empty())
    parts.push_back("Not proved: " + view.doubt + ".");
  std::vector<std::string> distinct;
  for (const std::string& part : parts)
    if (!part.empty() && !llvm::is_contained(distinct, part))
      distinct.push_back(part);
  return distinct.empty()
             ? Json()
             : Json{{"contents", {{"kind", "markdown"}, {"value", llvm::join(distinct, "\n\n")}}}};
}

} // namespace nibproof::lsp
