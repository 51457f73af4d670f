// The line loop.
#include "asm/core/assembler.h"

#include "asm/output/listing.h"
#include "asm/source/limits.h"
#include "support/hex.h"

namespace nibproof::assembler {

using Role = Keyword::Role;
using Level = Diagnostic::Level;

static bool isExtra(const Keyword& keyword) {
  return keyword.role == Role::Sweet16 ||
         (keyword.role == Role::Instruction && keyword.argument > static_cast<uint8_t>(Op::TYA));
}

Assembler::Assembler(Session& shared)
    : session(shared), syntax(shared.syntax), symbols(shared.symbols), reader(syntax, shared.files),
      report(shared.files, reader, shared.pass == 1), guessUnreported_(!shared.recognition.sure),
      recording_(shared.pass > 1 && (shared.options.describe || shared.options.listing)),
      replaying_(shared.pass <= 2 && !shared.options.describe && !shared.options.listing &&
                 shared.options.originShift == 0) {}

void Assembler::run() {
  symbols.caseSensitive = syntax.caseSensitive;
  for (const auto& [name, number] : session.defines) {
    SymbolEntry& symbol = symbols.entry(name, kGlobalScope);
    symbol.value = static_cast<int32_t>(number) < 0 ? Value{static_cast<int32_t>(number)} : Value::of(number);
    symbol.loc = {};
    symbols.markDefined(symbol);
  }
  if (const auto origin =
          session.options.defaultOrigin ? session.options.defaultOrigin : syntax.defaultOrigin) {
    setOrigin(Value::of(*origin));
  } else {
    out.beginDummy(0);
    awaitingOrigin_ = true;
  }

  reader.enterFile(0);
  do {
    while (reader.nextInFrame())
      assembleLine();
    if (const Frame& frame = reader.top();
        !frame.loops.empty() && !report.stopped() && session.pass > 1 && !report.failed()) {
      const Passage& body = frame.loops.back().body;
      report.add(report.makeAt(Level::Error, {body.file, body.linesAbove, 1}, "this LUP has no --^"));
    }
    lastFrame_ = nullptr;
  } while (reader.leave());
  finishPass();
}

void Assembler::assembleLine() {
  Frame& frame = reader.top();
  line = &frame.line;
  if (reader.overExpanded())
    return report.stop(line->op.begin(), "macros, loops and includes expand to more than the limit of " +
                                             Twine(limits::kExpandedLines) + " lines or " +
                                             Twine(limits::kExpandedMebibytes) + " MiB");
  const size_t countAbove = out.count();
  if (!recording_) {
    runLine();
    if (replaying_)
      keepInStep(frame, out.count() - countAbove);
    return;
  }
  const LineStart start{&frame, &reader.visibleFrame(), frame.rest.linesAbove, frame.rest.text, out.pc()};
  const bool skipped = skipping_;
  runLine();
  record(start, out.count() - countAbove, skipped && skipping_);
}

void Assembler::keepInStep(const Frame& frame, size_t size) {
  const bool provisional = report.takeAttempt() || result.provisional;
  if (session.pass == 1) {
    const bool plain = line->op.empty() || result.kind == Statement::Kind::Instruction;
    // A stretch follows another line of its file, so that it never spans two frames.
    if (plain && !provisional && line->label.empty() && !frame.repeated && !out.dummy() &&
        lastFrame_ == &frame)
      session.replay.noteFinal(line->text.size() + 1, out.lastBytes(size));
    else
      session.replay.noteOther(size);
    lastFrame_ = &reader.top() == &frame ? &frame : nullptr;
    return;
  }
  // A line that makes no bytes is there for its effect, which may now be another.
  replaying_ = session.replay.inStep(size) && !(result.provisional && (size == 0 || result.moved)) &&
               !report.stopped();
  const size_t countAbove = out.count();
  if (replaying_ && session.replay.copyStretch(reader.top().rest, out))
    originUsed_ |= out.count() != countAbove;
}

void Assembler::runLine() {
  result = {};
  stretchAboveLine_ = stretch_;
  if (skipping_)
    return skipLine();
  keyword = line->op.empty() ? nullptr : resolveOp();
  at = line->operand;
  if (!line->label.empty() &&
      (keyword == nullptr || (keyword->role != Role::OwnsLabel && keyword->role != Role::Macro)))
    defineLabel();
  if (keyword == nullptr)
    return;
  const size_t countAbove = out.count();
  keyword->handler(*this);
  if (!out.dummy())
    firstLostInstruction_.line = 0;
  if (out.count() != countAbove)
    checkOutput();
}

void Assembler::checkOutput() {
  const char* where = line->op.begin();
  if (!out.dummy())
    originUsed_ |= result.kind != Statement::Kind::Reserved;
  else if (firstLostInstruction_.line == 0 &&
           (awaitingOrigin_ || result.kind == Statement::Kind::Instruction))
    firstLostInstruction_ = locationOf(where);
  if (out.takeOverflow())
    report.error(where, "the program runs past " + hexWord((out.pc() & ~0xFFFFU) - 1) + " here");
  if (out.count() > limits::kOutputMebibytes << 20)
    report.stop(where, "the output is larger than the limit of " + Twine(limits::kOutputMebibytes) + " MiB");
}

const Keyword* Assembler::resolveOp() {
  const Keyword* exact = syntax.keywords.find(line->op);
  // Merlin calls a macro by its bare name. One may stand in for an op that the 6502 lacks, and use it.
  const bool mayBeMacro = syntax.macroLabelsArePrivate && !session.macros.empty();
  if (exact != nullptr && (!mayBeMacro || !isExtra(*exact) || findMacro(line->op, false) == nullptr ||
                           (reader.top().call != 0 && reader.top().macroName == line->op)))
    return exact;

  if (line->label.empty() && line->op.size() > 1 && line->op.back() == ':' &&
      syntax.keywords.find(line->op.drop_back()) == nullptr) {
    line->label = line->op.drop_back();
    line->splitOp(line->op.end());
    return line->op.empty() ? nullptr : resolveOp();
  }
  // A tab after a line number leaves it open whether a label follows.
  if (line->hasNumber && !line->label.empty() && line->label.begin()[-1] == '\t' &&
      syntax.keywords.find(line->label) != nullptr) {
    line->splitOp(std::exchange(line->label, {}).begin());
    return resolveOp();
  }
  const bool isMacro = mayBeMacro && findMacro(line->op, true) != nullptr;
  if (!isMacro && !settings.macroLibrary && (reportForeignKeyword() || reportIndentedLabel()))
    return nullptr;
  const Keyword* loose = syntax.looseKeyword(*this);
  if (loose == nullptr)
    reportUnknownOp();
  return loose;
}

void Assembler::skipLine() {
  keyword = syntax.keywords.find(line->op);
  if (keyword == nullptr && !line->op.empty() && !settings.macroLibrary) {
    // A skipped line need not make sense, so what is found wrong with it is dropped.
    const Reporter::Hush hush(report);
    keyword = syntax.looseKeyword(*this);
  }
  at = line->operand;
  switch (keyword != nullptr ? keyword->role : Role::Directive) {
  case Role::If:
    if (syntax.conditionalsNest)
      beginIf(false);
    break;
  case Role::Else:
  case Role::EndIf:
    keyword->handler(*this);
    if (!skipping_ && !line->label.empty())
      defineLabel();
    break;
  case Role::Macro:
    if (syntax.macroLabelsArePrivate && !line->label.empty())
      defineMacro(line->label);
    break;
  default:
    break;
  }
}

void Assembler::defineLabel() {
  const StringRef label = line->label;
  define(label, here(), Binding::Location);
  if (line->op.empty() && *label.end() != ':' && !report.stopped()) {
    const Keyword* same = syntax.keywords.find(label);
    const SymbolEntry* symbol = same != nullptr ? findSymbol(label) : nullptr;
    if (symbol != nullptr && !symbol->used && same->role == Role::Instruction)
      report.warning(label.begin(),
                     "'" + label +
                         "' starts in the label field, so it is a label; indent it if it is an instruction");
  }
}

void Assembler::setOrigin(Value origin) {
  constexpr uint32_t kHighestAddress = 0xFFFFFF;
  uint32_t address = origin.number();
  result.moved = true;
  if (address > kHighestAddress) {
    report.error(line->operand, "the origin " + hexWord(address) + " is not an address");
    return;
  }
  if (std::exchange(awaitingOrigin_, false)) {
    if (firstLostInstruction_.line != 0 && session.pass > 1)
      report.add(report.makeAt(Level::Warning, firstLostInstruction_,
                               "EDASM writes nothing before the first ORG, so these bytes are lost"));
    out.endDummy();
  }
  if (session.options.originShift != 0 && !out.dummy() && origin.places == 0) {
    if (!originsUsed_.empty())
      originsUsed_.back() = originUsed_;
    originUsed_ = false;
    const size_t index = originsUsed_.size();
    originsUsed_.push_back(false);
    if (address > 0xFF && (index >= session.originsUsed.size() || session.originsUsed[index]))
      address += session.options.originShift;
  }
  out.setOrigin(address);
}

void Assembler::beginDummy(uint32_t origin) {
  if (std::exchange(awaitingOrigin_, false))
    resumeAwaitingAt_ = out.pc();
  out.beginDummy(origin & 0xFFFFFF);
  result.moved = true;
}

void Assembler::endDummy() {
  if (resumeAwaitingAt_) {
    out.setOrigin(*resumeAwaitingAt_);
    resumeAwaitingAt_.reset();
    awaitingOrigin_ = true;
    firstLostInstruction_.line = 0;
  } else if (!awaitingOrigin_) {
    out.endDummy();
  }
}

void Assembler::finishPass() {
  if (!originsUsed_.empty())
    originsUsed_.back() = originUsed_;
  session.originsUsed = originsUsed_;
  session.beyondMerlin8 = beyondMerlin8_ && syntax.dialect == Dialect::Merlin;
  if (syntax.dialect == Dialect::Merlin)
    out.truncate();
  out.closeFile();
  if (report.stopped() || session.pass == 1)
    return;
  if (circularUse_ && !report.failed())
    report.add(*circularUse_);
  if (skipping_)
    report.add(report.makeAt(Level::Warning, conditions_.back().loc,
                             "this condition is never closed, so the rest of the source is skipped"));
  if (firstLostInstruction_.line != 0 && awaitingOrigin_)
    report.add(report.makeAt(Level::Error, firstLostInstruction_,
                             "EDASM has no default origin: put an ORG before this line"));
  else if (firstLostInstruction_.line != 0)
    report.add(report.makeAt(Level::Warning, firstLostInstruction_,
                             "this dummy section is never closed, so its code is not in the output"));
}

Assembly Assembler::takeResult() {
  if (session.options.describe)
    recordSymbols();
  program_.segments = std::move(out.segments);
  program_.caseSensitive = symbols.caseSensitive;
  if (session.options.listing)
    listing_.insert(0, output::listingHeader(session.files[0].path, syntax.title));
  return {std::move(program_), std::move(out.outputs), report.take(), syntax.dialect, std::move(listing_)};
}

SourceLoc Assembler::locationOf(const char* where) const {
  const Frame& frame = reader.top();
  return {frame.rest.file, frame.rest.linesAbove, static_cast<uint32_t>(where - frame.line.text.begin() + 1)};
}

} // namespace nibproof::assembler
