#include "verifier/input/debug/layout.h"

#include "asm/isa/instruction.h"
#include "support/hex.h"
#include "support/text.h"
#include "verifier/model/apple2.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::input {
namespace {

/// Bytes of the binary that run at consecutive addresses.
struct BinaryPart {
  int64_t offset = 0;
  uint32_t address = 0;
  uint32_t size = 0;
  unsigned diskUses = 0; ///< With its annotations.

  bool holds(int64_t at) const { return at >= offset && at < offset + size; }
  bool overlaps(uint32_t first, uint32_t count) const {
    return first < address + size && address < first + count;
  }
};

Instruction instructionAt(std::span<const uint8_t> binary, size_t at) {
  return Instruction::decode(Cpu::Cmos65C02, 0, [&](uint16_t index) {
    return at + index < binary.size() ? binary[at + index] : uint8_t{0};
  });
}

/// Whether the bytes at `at` are an instruction that names a disk controller's switch.
bool namesDiskSwitch(std::span<const uint8_t> binary, size_t at) {
  const Instruction use = instructionAt(binary, at);
  // With no index, the first sixteen are the language card's.
  return use.namesData() && isIo(use.operand) && use.operand >= kSlotSwitches &&
         (use.indexed() || slotOf(use.operand) != 0);
}

std::vector<BinaryPart> partsOf(DebugInfo& info, const Description& description,
                                std::span<const uint8_t> binary) {
  std::vector<BinaryPart> parts;
  for (const Emission& made : info.emissions) {
    if (parts.empty() || made.address - made.offset != parts.back().address - parts.back().offset)
      parts.push_back({made.offset, made.address});
    BinaryPart& part = parts.back();
    part.size = std::max<int64_t>(part.size, made.offset + made.size - part.offset);
    // What a listing leaves out goes with the line before it.
    const size_t next = &made - info.emissions.data() + 1;
    const int64_t end =
        next < info.emissions.size() ? info.emissions[next].offset : static_cast<int64_t>(binary.size());
    const int64_t first = made.offset + (made.loc.line == 0 ? 0 : made.size);
    unsigned uses = 0;
    for (int64_t at = first; at < end; ++at)
      uses += namesDiskSwitch(binary, at) ? 1 : 0;
    part.diskUses += uses;
    if (uses > 1 && !description.statements.empty())
      info.report(Diagnostic::Level::Warning, {},
                  "the bytes from " + hexWord(made.address + first - made.offset) +
                      " seem to use the disk but have no source lines, so they are checked only as far as "
                      "other code calls them");
  }
  for (const auto& [offset, statement] : description.statements)
    if (statement.kind == Statement::Kind::Instruction && namesDiskSwitch(binary, offset))
      for (BinaryPart& part : parts)
        part.diskUses += part.holds(offset) ? 1 : 0;
  for (const auto& [offset, annotation] : description.annotations)
    for (BinaryPart& part : parts)
      part.diskUses += part.holds(offset) ? 1 : 0;
  return parts;
}

/// `lead`, and each part that shares no address with another. Which of the rest are in memory with it is
/// not known.
std::vector<const BinaryPart*> partsBeside(const BinaryPart* lead,
                                           const std::vector<const BinaryPart*>& ranked) {
  std::vector<const BinaryPart*> chosen;
  for (const BinaryPart* part : ranked)
    if (part == lead || llvm::none_of(ranked, [&](const BinaryPart* other) {
          return other != part && other->overlaps(part->address, part->size);
        }))
      chosen.push_back(part);
  llvm::sort(chosen);
  return chosen;
}

/// Whether an overlay that names no switch may still have a say in the disk's timing: it names an address of
/// a part beside it that uses the disk, or that part names one of its own, or an index may carry one of its
/// stores to a controller.
bool bearsOnDisk(const BinaryPart& overlay, const std::vector<const BinaryPart*>& beside,
                 const Description& description, std::span<const uint8_t> binary) {
  return llvm::any_of(description.statements, [&](const AtOffset<Statement>& line) {
    if (line.item.kind != Statement::Kind::Instruction || line.offset < 0)
      return false;
    const Instruction use = instructionAt(binary, line.offset);
    if (overlay.holds(line.offset) && use.indexed() && use.writesMemory() && isIo(use.operand))
      return true;
    const uint32_t span = use.indexed() ? 256 : 1;
    return use.opcode.size == 3 && llvm::any_of(beside, [&](const BinaryPart* part) {
             return part->diskUses != 0 &&
                    ((overlay.holds(line.offset) && part->overlaps(use.operand, span)) ||
                     (part->holds(line.offset) && overlay.overlaps(use.operand, span)));
           });
  });
}

} // namespace

std::vector<Program> layOut(DebugInfo& info, const Description& description, std::span<const uint8_t> binary,
                            std::optional<uint32_t> origin) {
  const std::vector<BinaryPart> parts = partsOf(info, description, binary);
  std::vector<const BinaryPart*> ranked;
  ranked.reserve(parts.size());
  for (const BinaryPart& part : parts)
    ranked.push_back(&part);
  llvm::stable_sort(ranked,
                    [](const BinaryPart* a, const BinaryPart* b) { return a->diskUses > b->diskUses; });
  const auto bytesOf = [&](const BinaryPart& part) {
    return std::vector<uint8_t>(binary.begin() + part.offset, binary.begin() + part.offset + part.size);
  };

  const bool loadsWhole = origin.value_or(parts[0].address) + binary.size() - parts[0].offset <= kIoPage;
  std::vector<Program> programs;
  std::vector<const BinaryPart*> laidOut;
  size_t leftOut = 0;
  // Resident parts stand alone only if no overlay is laid out with them, or an overlay's cells would pass for
  // inputs.
  const std::vector<const BinaryPart*> resident = partsBeside(nullptr, ranked);
  std::vector<const BinaryPart*> leads = ranked;
  std::stable_partition(leads.begin(), leads.end(),
                        [&](const BinaryPart* part) { return !llvm::is_contained(resident, part); });
  for (const BinaryPart* lead : leads) {
    if (llvm::is_contained(laidOut, lead))
      continue;
    const std::vector<const BinaryPart*> chosen = partsBeside(lead, ranked);
    const bool isLast = programs.empty() && lead == leads.back();
    if (!isLast && !llvm::is_contained(resident, lead) && lead->diskUses == 0 &&
        !bearsOnDisk(*lead, chosen, description, binary)) {
      ++leftOut;
      continue;
    }
    llvm::append_range(laidOut, chosen);
    Program& program = programs.emplace_back(Program{.files = info.files, .editable = false});
    for (const BinaryPart* part : chosen)
      program.segments.push_back({part->address, bytesOf(*part)});
    for (const BinaryPart& part : parts)
      if (const int64_t load = origin.value_or(parts[0].address) + part.offset - parts[0].offset;
          load != part.address && loadsWhole && part.address < kAddresses &&
          llvm::none_of(chosen, [&](const BinaryPart* other) { return other->overlaps(load, part.size); }))
        program.loadImages.push_back({.loaded = {static_cast<uint32_t>(load), bytesOf(part)},
                                      .runsAt = part.address,
                                      .displaced = !llvm::is_contained(chosen, &part)});
    const auto take = [&](const auto& all, auto& taken, bool withLoose = true) {
      for (const auto& each : all)
        if ((each.offset < 0 && withLoose) ||
            llvm::any_of(chosen, [&](const BinaryPart* part) { return part->holds(each.offset); }))
          taken.push_back(each.item);
    };
    take(description.statements, program.statements);
    take(description.symbols, program.symbols, false);
    // A label that is tied to no bytes may be one of another overlay's buffers.
    for (const auto& [offset, symbol] : description.symbols)
      if (offset < 0 && chosen.size() != parts.size())
        program.symbols.emplace_back(symbol).isLabel = false;
      else if (offset < 0)
        program.symbols.push_back(symbol);
    take(description.annotations, program.annotations);
  }
  if (leftOut != 0)
    info.report(Diagnostic::Level::Note, {},
                "not checked: " + counted(leftOut, "overlay") +
                    " in which nothing names a disk controller, or resident code that uses one");
  return programs;
}

} // namespace nibproof::input
