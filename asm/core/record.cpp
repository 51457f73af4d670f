// Describing what each line did: statements, annotations, symbols and the listing.
#include "asm/core/assembler.h"
#include "asm/output/listing.h"

namespace nibproof::assembler {
namespace {

uint32_t columnOf(const char* where, const Line& line) {
  return static_cast<uint32_t>(where - line.text.begin() + 1);
}

} // namespace

void Assembler::record(const LineStart& start, size_t size, bool skipped) {
  const Frame& frame = *start.frame;
  const Line& text = frame.line;
  const bool inMacro = frame.call != 0;
  const bool emitted = size != 0 && !result.moved && !out.dummy();
  const bool wide = result.wide || settings.wideAccumulator || settings.wideIndex;
  const SourceLoc opLoc = inMacro ? SourceLoc{start.visible->rest.file, start.visible->rest.linesAbove,
                                              columnOf(start.visible->line.op.begin(), start.visible->line)}
                                  : SourceLoc{frame.rest.file, start.number, columnOf(text.op.begin(), text)};

  if (session.options.describe && !skipped) {
    if (emitted) {
      std::string written = text.op.str();
      if (at > text.operand)
        written.append(1, ' ').append(text.operand, at);
      program_.statements.push_back({start.address, static_cast<uint32_t>(size), result.kind, inMacro, wide,
                                     opLoc, std::move(written)});
    }
    const StringRef comment = between(at, text.text.end());
    if (const size_t mark = comment.find(";@"); mark != StringRef::npos) {
      const StringRef words = comment.substr(mark + 2).trim();
      const bool privateLabels = inMacro && syntax.macroLabelsArePrivate;
      program_.annotations.push_back(
          {words.str(), start.address, symbols.scopeName(privateLabels ? kCallScope | frame.call : stretch_),
           inMacro ? opLoc : SourceLoc{frame.rest.file, start.number, columnOf(words.begin(), text)}});
    }
  }
  if (!session.options.listing)
    return;
  output::ListingLine entry{.number = start.number,
                            .nesting = inMacro                ? '+'
                                       : frame.rest.file != 0 ? '>'
                                                              : ' ',
                            .text = text.text};
  entry.equate = result.equate;
  if (result.moved)
    entry.address = out.pc();
  else if (!skipped && !result.equate && (size != 0 || (!text.label.empty() && result.linesTaken == 0)))
    entry.address = start.address;
  if (emitted)
    entry.bytes = out.lastBytes(size);
  if (result.kind == Statement::Kind::Instruction && !wide)
    entry.cpu = std::max(settings.cpu, cpuReported_);
  output::appendListingLine(listing_, entry, settings.cycleTotal);

  // The body of a macro definition, or of a loop with no turns.
  StringRef taken = start.rest;
  for (uint32_t index = 1; index <= result.linesTaken; ++index) {
    const auto [next, rest] = taken.split('\n');
    output::appendListingLine(listing_,
                              {.number = start.number + index, .nesting = entry.nesting, .text = next},
                              settings.cycleTotal);
    taken = rest;
  }
}

void Assembler::recordSymbols() {
  for (const SymbolEntry& symbol : symbols.all())
    if (symbols.definedAbove(symbol) && !symbol.redefined && !(symbol.scope & kFallbackScope))
      program_.symbols.push_back({symbol.name.str(), symbol.value.number(), symbol.isLabel,
                                  symbols.scopeName(symbol.scope), symbol.loc});
}

} // namespace nibproof::assembler
