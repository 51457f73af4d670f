#include "verifier/input/debug/source_index.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {
namespace {

/// A line's effect on the blocks that may go unassembled, as braces.
std::string blockMarks(const ForeignLine& line, ForeignSyntax syntax) {
  if (syntax == ForeignSyntax::Acme)
    return line.braces();
  if (line.op.startswith_insensitive(".if") || line.is({".macro", ".mac", ".comment", ".function"}) ||
      (syntax == ForeignSyntax::Tass && line.is({".segment", ".proc", ".switch"})))
    return "{";
  if (line.is({".else", ".elseif", ".elsif", ".case", ".default"}))
    return "}{";
  return line.is({".endif", ".fi", ".endmacro", ".endmac", ".endm", ".endc", ".endcomment", ".endf",
                  ".endfunction", ".endsegment", ".pend", ".endswitch"}) ||
                 (syntax == ForeignSyntax::Tass && line.is({".endproc"}))
             ? "}"
             : "";
}

} // namespace

SourceIndex::SourceIndex(const DebugInfo& info) : info_(info), lines_(linesOf(info.files)) {
  for (const Emission& made : info.emissions)
    if (made.loc.line != 0)
      made_.try_emplace({made.loc.file, made.loc.line}, &made);
  for (uint32_t file = 0; file < lines_.size(); ++file)
    findBlocks(file);
}

void SourceIndex::findBlocks(uint32_t file) {
  std::vector<bool>& assembled = assembled_.emplace_back(lineCount(file), true);
  std::vector<uint32_t> open;
  for (uint32_t number = 1; number <= lineCount(file); ++number)
    for (char mark : blockMarks(line({file, number}), info_.syntax)) {
      if (mark == '{')
        open.push_back(number);
      if (mark == '{' || open.empty())
        continue;
      const uint32_t first = open.back();
      open.pop_back();
      openedAt_[{file, number}] = first;
      const ForeignLine opener = line({file, first});
      if (opener.code.contains_insensitive("!for") || opener.code.contains_insensitive("!do") ||
          opener.code.contains_insensitive("!while"))
        loopOpenedAt_[{file, number}] = first;
      if (opener.is({"!macro"}))
        macroEnds_.emplace(firstWord(opener.operand), SourceLoc{file, number});
      const auto inside = made_.lower_bound({file, first});
      if (inside == made_.end() || inside->first > std::pair(file, number))
        std::fill(assembled.begin() + first, assembled.begin() + std::max(first, number - 1), false);
    }
}

llvm::StringRef SourceIndex::text(SourceLoc loc) const {
  return loc.line != 0 && loc.line <= lineCount(loc.file) ? lines_[loc.file][loc.line - 1] : "";
}

const Emission* SourceIndex::madeBy(SourceLoc loc) const {
  const auto found = made_.find({loc.file, loc.line});
  return found != made_.end() ? found->second : nullptr;
}

const Emission* SourceIndex::madeFrom(SourceLoc loc, bool adjacent, unsigned depth) const {
  constexpr unsigned kDeepest = 3;
  for (; loc.line != 0 && loc.line <= lineCount(loc.file); ++loc.line) {
    if (const Emission* made = madeBy(loc))
      return made;
    const ForeignLine parts = line(loc);
    if (adjacent && assembled(loc) &&
        (parts.label == "*" || parts.reserves() ||
         parts.is({".org", ".reloc", ".segment", ".code", ".data", ".rodata", ".bss", ".zeropage", ".popseg",
                   ".logical", ".here", ".endlogical", ".section", ".send", "!pseudopc"})))
      return nullptr;
    if (!parts.is({".include", ".binclude"}) || depth == kDeepest)
      continue;
    const llvm::StringRef name = llvm::sys::path::filename(parts.operand.trim('"'));
    for (uint32_t file = 0; file < lines_.size(); ++file)
      if (file != loc.file && llvm::sys::path::filename(info_.files[file].path) == name)
        if (const Emission* made = madeFrom({file, 1}, adjacent, depth + 1))
          return made;
  }
  return nullptr;
}

std::vector<SourceLoc> SourceIndex::bodyOfMacro(llvm::StringRef name) const {
  std::vector<SourceLoc> lines;
  for (const SourceLoc end : llvm::make_second_range(llvm::make_range(macroEnds_.equal_range(name))))
    llvm::append_range(lines, linesOpened(openedAt_, end));
  return lines;
}

std::vector<SourceLoc> SourceIndex::bodyOf(SourceLoc loc) const {
  const llvm::StringRef op = line(loc).op;
  return op.startswith("+") ? bodyOfMacro(op.drop_front()) : linesOpened(openedAt_, loc);
}

std::vector<SourceLoc> SourceIndex::linesOpened(const Openings& openings, SourceLoc end) {
  std::vector<SourceLoc> body;
  if (const auto first = openings.find({end.file, end.line}); first != openings.end())
    for (uint32_t number = first->second; number <= end.line; ++number)
      body.push_back({end.file, number});
  return body;
}

} // namespace nibproof::input
