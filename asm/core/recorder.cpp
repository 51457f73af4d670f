#include "asm/core/recorder.h"

#include "asm/output/listing.h"
#include "asm/source/limits.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::assembler {
namespace {

uint32_t columnOf(const char* where, const Line& line) {
  return static_cast<uint32_t>(where - line.text.begin() + 1);
}

/// Whether the comment starts as an annotation would, but for its mark: `*@ entry`, `; @ entry`.
bool isNearAnnotation(StringRef comment) {
  StringRef rest = comment.ltrim(" \t*;");
  return rest.consume_front("@") &&
         llvm::is_contained(kAnnotationKeywords, std::string_view(rest.ltrim().take_while(llvm::isAlpha)));
}

} // namespace

size_t Recorder::findAnnotation(const Line& line, StringRef comment) {
  const size_t mark = comment.find(";@");
  if (mark == StringRef::npos) {
    if (isNearAnnotation(comment))
      assembler_.report.warning(comment.begin() + comment.find('@'),
                                "this is only a comment; an annotation starts with `;@`");
    return mark;
  }
  // S-C has no comment lines but those with a star, so `* ;@ entry` counts.
  if (!line.op.empty() || !line.label.empty() || comment.take_front(mark).trim(" \t*").empty())
    return mark;
  assembler_.report.warning(comment.begin() + mark,
                            "this annotation is ignored, since its line is commented out");
  return StringRef::npos;
}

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
    if (const size_t mark = findAnnotation(text, comment); mark != StringRef::npos) {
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
  if (listing_.size() > limits::kListingMebibytes << 20)
    return assembler_.report.stop(text.text.begin(), "the listing is longer than the limit of " +
                                                         Twine(limits::kListingMebibytes) + " MiB");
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
  if (const auto total = assembler_.session.options.totals.find({start.address, opLoc.line});
      total != assembler_.session.options.totals.end())
    entry.provedTotal = total->second;
  output::appendListingLine(listing_, entry, assembler_.settings.cycleTotal);

  // The body of a macro definition, or of a loop with no turns.
  StringRef taken = start.rest;
  for (uint32_t index = 1;
       index <= assembler_.result.linesTaken && listing_.size() <= limits::kListingMebibytes << 20; ++index) {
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
    if (assembler_.session.symbols.definedAbove(symbol) && !symbol.redefined && symbol.value.known &&
        !(symbol.scope & kFallbackScope))
      assembly.program.symbols.push_back({symbol.name.str(), symbol.value.number(), symbol.isLabel,
                                          assembler_.session.symbols.scopeName(symbol.scope), symbol.loc});
}

} // namespace nibproof::assembler
