#include "asm/core/recorder.h"

#include "asm/output/listing.h"

namespace nibproof::assembler {
namespace {

uint32_t columnOf(const char* where, const Line& line) {
  return static_cast<uint32_t>(where - line.text.begin() + 1);
}

} // namespace

void Recorder::record(const LineStart& start, size_t size, bool skipped) {
  const Frame& frame = *start.frame;
  const Line& text = frame.line;
  const bool inMacro = frame.call != 0;
  const bool emitted = size != 0 && !assembler_.result.moved && !assembler_.out.dummy();
  const bool wide =
      assembler_.result.wide || assembler_.settings.wideAccumulator || assembler_.settings.wideIndex;
  const SourceLoc opLoc = inMacro ? SourceLoc{start.visible->rest.file, start.visible->rest.linesAbove,
                                              columnOf(start.visible->line.op.begin(), start.visible->line)}
                                  : SourceLoc{frame.rest.file, start.number, columnOf(text.op.begin(), text)};

  if (assembler_.session.options.describe && !skipped) {
    if (emitted) {
      std::string written = text.op.str();
      if (assembler_.at > text.operand)
        written.append(1, ' ').append(text.operand, assembler_.at);
      program_.statements.push_back({start.address, static_cast<uint32_t>(size), assembler_.result.kind,
                                     inMacro, wide, opLoc, std::move(written)});
    }
    const StringRef comment = between(assembler_.at, text.text.end());
    if (const size_t mark = comment.find(";@"); mark != StringRef::npos) {
      const StringRef words = comment.substr(mark + 2).trim();
      const bool privateLabels = inMacro && assembler_.syntax.macroLabelsArePrivate;
      program_.annotations.push_back(
          {words.str(), start.address,
           assembler_.session.symbols.scopeName(privateLabels ? kCallScope | frame.call
                                                              : assembler_.names.stretch()),
           inMacro ? opLoc : SourceLoc{frame.rest.file, start.number, columnOf(words.begin(), text)}});
    }
  }
  if (!assembler_.session.options.listing)
    return;
  output::ListingLine entry{.number = start.number,
                            .nesting = inMacro                ? '+'
                                       : frame.rest.file != 0 ? '>'
                                                              : ' ',
                            .text = text.text};
  entry.equate = assembler_.result.equate;
  if (assembler_.result.moved)
    entry.address = assembler_.out.pc();
  else if (!skipped && !assembler_.result.equate &&
           (size != 0 || (!text.label.empty() && assembler_.result.linesTaken == 0)))
    entry.address = start.address;
  if (emitted)
    entry.bytes = assembler_.out.lastBytes(size);
  if (assembler_.result.kind == Statement::Kind::Instruction && !wide)
    entry.cpu = assembler_.cpu();
  output::appendListingLine(listing_, entry, assembler_.settings.cycleTotal);

  // The body of a macro definition, or of a loop with no turns.
  StringRef taken = start.rest;
  for (uint32_t index = 1; index <= assembler_.result.linesTaken; ++index) {
    const auto [next, rest] = taken.split('\n');
    output::appendListingLine(listing_,
                              {.number = start.number + index, .nesting = entry.nesting, .text = next},
                              assembler_.settings.cycleTotal);
    taken = rest;
  }
}

void Recorder::finish(Assembly& assembly) {
  const Session& session = assembler_.session;
  if (session.options.listing)
    assembly.listing = output::listingHeader(session.files[0].path, session.syntax.title) + listing_;
  assembly.program = std::move(program_);
  if (!session.options.describe)
    return;
  for (const SymbolEntry& symbol : assembler_.session.symbols.all())
    if (assembler_.session.symbols.definedAbove(symbol) && !symbol.redefined &&
        !(symbol.scope & kFallbackScope))
      assembly.program.symbols.push_back({symbol.name.str(), symbol.value.number(), symbol.isLabel,
                                          assembler_.session.symbols.scopeName(symbol.scope), symbol.loc});
}

} // namespace nibproof::assembler
