#include "verifier/input/debug/match.h"

#include "asm/isa/disassemble.h"
#include "asm/isa/instruction.h"
#include "asm/output/applesingle.h"
#include "support/hex.h"
#include "support/number.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::input {
namespace {

using Bytes = std::span<const uint8_t>;

std::string mismatch(const DebugInfo& info, const std::string& binaryPath, const std::string& how) {
  return info.path + " does not match " + binaryPath + ": " + how + "; build both again";
}

/// The first line whose bytes are not in the binary, if its first byte is loaded at `base`.
const Emission* firstStranger(const DebugInfo& info, Bytes binary, int64_t base) {
  for (const Emission& made : info.emissions)
    if (const int64_t at = made.offset - base;
        !made.shown.empty() && (at + made.shown.size() > binary.size() ||
                                !std::equal(made.shown.begin(), made.shown.end(), binary.begin() + at)))
      return &made;
  return nullptr;
}

void placeListing(DebugInfo& info, const std::string& binaryPath, Bytes binary) {
  std::vector<Emission>& all = info.emissions;
  llvm::stable_sort(all, [](const Emission& a, const Emission& b) { return a.offset < b.offset; });
  all.erase(all.begin(), llvm::find_if(all, [](const Emission& made) { return !made.shown.empty(); }));
  if (all.empty())
    return info.error("this file lists no bytes");
  // The file is bare, or starts with its address, or with its address and length, or at address 0.
  int64_t base = all.front().offset;
  const Emission* stranger = firstStranger(info, binary, base);
  for (const int64_t other : {base - 2, base - 4, int64_t{0}})
    if (const Emission* found = firstStranger(info, binary, other);
        stranger != nullptr && (found == nullptr || found > stranger)) {
      stranger = found;
      base = other;
    }
  if (stranger != nullptr)
    return info.report(Diagnostic::Level::Error, stranger->loc,
                       mismatch(info, binaryPath, "the bytes of this line are not in it"));
  const auto size = static_cast<int64_t>(binary.size());
  for (size_t index = 0; index < all.size(); ++index) {
    Emission& made = all[index];
    const int64_t end = index + 1 < all.size() ? std::min(all[index + 1].offset - base, size) : size;
    made.offset -= base;
    if (made.cutShort)
      made.size = std::max<int64_t>(end - made.offset, made.size);
  }
  llvm::erase_if(all, [](const Emission& made) { return made.size == 0; });
}

/// How many bytes at the start are a header that the source wrote for a loader, and are not loaded.
size_t headerSize(Bytes binary) {
  constexpr size_t kDosHeader = 4;
  const std::string_view text(reinterpret_cast<const char*>(binary.data()), binary.size());
  if (const std::optional<OutputFile> file =
          output::isAppleSingle(text) ? output::fromAppleSingle(text) : std::nullopt)
    return binary.size() - file->bytes.size();
  return binary.size() > kDosHeader && size_t(binary[2] | binary[3] << 8) == binary.size() - kDosHeader
             ? kDosHeader
             : 0;
}

bool isSpelt(Op written, Op made) {
  return written == made || (written == Op::JMP && made == Op::JML) ||
         (written == Op::JSR && made == Op::JSL);
}

} // namespace

void findInBinary(DebugInfo& info, const std::string& binaryPath, Bytes binary) {
  if (info.offsetsAreAddresses)
    placeListing(info, binaryPath, binary);
  if (!info.ok())
    return;
  size_t end = 0;
  for (const Emission& made : info.emissions)
    end = std::max<size_t>(end, made.offset + made.size);
  // A linker may fill the file up to a fixed size.
  if (end > binary.size() ||
      !llvm::all_of(binary.subspan(end), [&](uint8_t byte) { return byte == binary.back(); }) ||
      (end != binary.size() && binary.back() != 0 && binary.size() % 256 != 0))
    return info.diagnostics.push_back(
        {Diagnostic::Level::Error,
         mismatch(info, binaryPath,
                  "it describes " + counted(end, "byte") + ", not " + std::to_string(binary.size()))});
  const auto header = static_cast<int64_t>(headerSize(binary));
  const auto inHeader = [&](const Emission& made) { return made.offset + made.size <= header; };
  if (llvm::none_of(info.emissions, [&](const Emission& made) {
        return inHeader(made) && ForeignLine(made.text, info.syntax).instruction() != Op::Invalid;
      }))
    llvm::erase_if(info.emissions, inHeader);
}

void compareWithSource(DebugInfo& info, const std::string& binaryPath, Bytes binary) {
  constexpr uint64_t kUnknown = UINT64_MAX;
  for (const Emission& made : info.emissions) {
    const ForeignLine line(made.text, info.syntax);
    if (!made.shown.empty() || made.isData || line.instruction() == Op::Invalid)
      continue;
    const Bytes bytes = binary.subspan(made.offset, made.size);
    const Instruction found = Instruction::decode(Cpu::W65816, made.address, [&](uint16_t at) -> uint8_t {
      const uint16_t index = at - made.address;
      return index < bytes.size() ? bytes[index] : 0;
    });
    const uint64_t operand =
        made.operand ? *made.operand : parseUnsigned(line.bareOperand()).value_or(kUnknown);
    const unsigned mask = found.opcode.size == 2 ? 0xFF : 0xFFFF;
    const bool compared = operand != kUnknown && found.opcode.size > 1 &&
                          found.opcode.mode != Mode::Relative && found.opcode.mode != Mode::RelativeLong &&
                          found.opcode.mode != Mode::BlockMove && found.opcode.op != Op::BRK;
    if (!isSpelt(line.instruction(), found.opcode.op) ||
        (compared && ((operand ^ found.operand) & mask) != 0))
      return info.report(Diagnostic::Level::Error, made.loc,
                         mismatch(info, binaryPath,
                                  "for this line it has " + disassemble(Cpu::W65816, made.address, bytes)));
  }
}

} // namespace nibproof::input
