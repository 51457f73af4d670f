#include "asm/core/pass.h"

#include "asm/core/mistakes.h"
#include "asm/source/limits.h"

namespace nibproof::assembler {

static bool isExtra(const Keyword& keyword) {
  return keyword.role == Keyword::Role::Sweet16 ||
         (keyword.role == Keyword::Role::Instruction && keyword.argument > static_cast<uint8_t>(Op::TYA));
}

void Pass::run() {
  a_.session.symbols.caseSensitive = a_.syntax.caseSensitive;
  for (const auto& [name, number] : a_.session.defines) {
    SymbolEntry& symbol = a_.session.symbols.entry(name, kGlobalScope);
    symbol.value = static_cast<int32_t>(number) < 0 ? Value{static_cast<int32_t>(number)} : Value::of(number);
    symbol.loc = {};
    a_.session.symbols.markDefined(symbol);
  }
  a_.session.linkage.entries.clear();
  // An instruction above such an equate did not know that it has a choice to make.
  if (a_.session.anyHashEquate)
    a_.stopReplay();
  a_.origins.begin();

  a_.reader.enterFile(0);
  do {
    while (a_.reader.nextInFrame())
      assembleLine();
    if (const Frame& frame = a_.reader.top();
        !frame.loops.empty() && !a_.report.stopped() && a_.session.pass > 1 && !a_.report.failed()) {
      const Passage& body = frame.loops.back().body;
      a_.report.add(
          a_.report.makeAt(Diagnostic::Level::Error, {body.file, body.linesAbove, 1}, "this LUP has no --^"));
    }
    lastFrame_ = nullptr;
  } while (a_.reader.leave());
  finish();
}

void Pass::assembleLine() {
  Frame& frame = a_.reader.top();
  a_.line = &frame.line;
  if (a_.reader.overExpanded())
    return a_.report.stop(a_.line->op.begin(),
                          "macros, loops and includes expand to more than the limit of " +
                              Twine(limits::kExpandedLines) + " lines or " +
                              Twine(limits::kExpandedMebibytes) + " MiB");
  const size_t countAbove = a_.out.count();
  if (!recording_) {
    runLine();
    if (a_.replaying)
      keepInStep(frame, a_.out.count() - countAbove);
    return;
  }
  const LineStart start{&frame, &a_.reader.visibleFrame(), frame.rest.linesAbove, frame.rest.text,
                        a_.out.pc()};
  const bool skipped = a_.conditions.skipping();
  runLine();
  recorder_.record(start, a_.out.count() - countAbove, skipped && a_.conditions.skipping());
}

void Pass::keepInStep(const Frame& frame, size_t size) {
  const bool provisional = a_.report.takeAttempt() || a_.result.provisional;
  if (a_.session.pass == 1) {
    const bool plain = a_.line->op.empty() || a_.result.kind == Statement::Kind::Instruction;
    // A stretch follows another line of its file, so that it never spans two frames.
    if (plain && !provisional && a_.line->label.empty() && !frame.repeated && !a_.out.dummy() &&
        lastFrame_ == &frame)
      a_.session.replay.noteFinal(a_.line->text.size() + 1, a_.out.lastBytes(size));
    else
      a_.session.replay.noteOther(size);
    lastFrame_ = &a_.reader.top() == &frame ? &frame : nullptr;
    return;
  }
  // A line that makes no bytes is there for its effect, which may now be another.
  a_.replaying = a_.session.replay.inStep(size) &&
                 !(a_.result.provisional && (size == 0 || a_.result.moved)) && !a_.report.stopped();
  const size_t countAbove = a_.out.count();
  if (a_.replaying && a_.session.replay.copyStretch(a_.reader.top().rest, a_.out) &&
      a_.out.count() != countAbove)
    a_.origins.noteUsed();
}

void Pass::runLine() {
  a_.result = {};
  a_.names.beginLine();
  if (a_.conditions.skipping())
    return skipLine();
  a_.keyword = a_.line->op.empty() ? nullptr : resolveOp();
  a_.at = a_.line->operand;
  if (!a_.line->label.empty() && (a_.keyword == nullptr || (a_.keyword->role != Keyword::Role::OwnsLabel &&
                                                            a_.keyword->role != Keyword::Role::Macro)))
    defineLabel();
  if (a_.keyword == nullptr)
    return;
  const size_t countAbove = a_.out.count();
  a_.keyword->handler(a_);
  a_.origins.endLine(a_.out.count() != countAbove);
}

const Keyword* Pass::resolveOp() {
  const Keyword* exact = a_.syntax.keywords.find(a_.line->op);
  return exact != nullptr && a_.session.macros.empty() ? exact : resolveFurther(exact);
}

const Keyword* Pass::resolveFurther(const Keyword* exact) {
  // Merlin calls a macro by its bare name. One may stand in for an op that the 6502 lacks, and use it.
  const bool mayBeMacro = a_.syntax.macroLabelsArePrivate && !a_.session.macros.empty();
  if (exact != nullptr && (!mayBeMacro || !isExtra(*exact) || findMacro(a_, a_.line->op, false) == nullptr ||
                           (a_.reader.top().call != 0 && a_.reader.top().macroName == a_.line->op)))
    return exact;

  if (a_.line->label.empty() && a_.line->op.size() > 1 && a_.line->op.back() == ':' &&
      a_.syntax.keywords.find(a_.line->op.drop_back()) == nullptr) {
    a_.line->label = a_.line->op.drop_back();
    a_.line->splitOp(a_.line->op.end());
    return a_.line->op.empty() ? nullptr : resolveOp();
  }
  // A tab after a line number leaves it open whether a label follows.
  if (a_.line->hasNumber && !a_.line->label.empty() && a_.line->label.begin()[-1] == '\t' &&
      a_.syntax.keywords.find(a_.line->label) != nullptr) {
    a_.line->splitOp(std::exchange(a_.line->label, {}).begin());
    return resolveOp();
  }
  const bool isMacro = mayBeMacro && findMacro(a_, a_.line->op, true) != nullptr;
  if (!isMacro && !a_.settings.macroLibrary &&
      (reportForeignKeyword(a_, a_.session) || reportIndentedLabel(a_)))
    return nullptr;
  const Keyword* loose = a_.syntax.looseKeyword(a_);
  if (loose == nullptr)
    reportUnknownOp(a_, a_.session);
  return loose;
}

void Pass::skipLine() {
  a_.keyword = a_.syntax.keywords.find(a_.line->op);
  if (a_.keyword == nullptr && !a_.line->op.empty() && !a_.settings.macroLibrary) {
    // A skipped line need not make sense, so what is found wrong with it is dropped.
    const Reporter::Hush hush(a_.report);
    a_.keyword = a_.syntax.looseKeyword(a_);
  }
  a_.at = a_.line->operand;
  switch (a_.keyword != nullptr ? a_.keyword->role : Keyword::Role::Directive) {
  case Keyword::Role::If:
    if (a_.syntax.conditionalsNest)
      a_.conditions.begin(false);
    break;
  case Keyword::Role::Else:
  case Keyword::Role::EndIf:
    a_.keyword->handler(a_);
    if (!a_.conditions.skipping() && !a_.line->label.empty())
      defineLabel();
    break;
  case Keyword::Role::Macro:
    if (a_.syntax.macroLabelsArePrivate && !a_.line->label.empty())
      defineMacro(a_, a_.line->label, true);
    break;
  default:
    break;
  }
}

void Pass::defineLabel() {
  const StringRef label = a_.line->label;
  a_.names.define(label, a_.here(), Binding::Location);
  if (a_.line->op.empty() && *label.end() != ':' && !a_.report.stopped()) {
    const Keyword* same = a_.syntax.keywords.find(label);
    const SymbolEntry* symbol = same != nullptr ? a_.names.find(label) : nullptr;
    if (symbol != nullptr && !symbol->used && same->role == Keyword::Role::Instruction)
      a_.report.warning(
          label.begin(),
          "'" + label + "' starts in the label field, so it is a label; indent it if it is an instruction");
  }
}

void Pass::finish() {
  a_.origins.finish();
  a_.version.finish();
  if (a_.syntax.dialect == Dialect::Merlin)
    a_.out.truncate();
  a_.out.closeFile();
  if (a_.report.stopped() || a_.session.pass == 1)
    return;
  if (const std::optional<Diagnostic>& circular = a_.names.circularUse(); circular && !a_.report.failed())
    a_.report.add(*circular);
  a_.conditions.finish();
  a_.origins.reportLostCode();
}

Assembly Pass::takeResult() {
  Assembly assembly{
      .outputs = std::move(a_.out.outputs), .diagnostics = a_.report.take(), .dialect = a_.syntax.dialect};
  recorder_.finish(assembly);
  assembly.program.segments = std::move(a_.out.segments);
  assembly.program.caseSensitive = a_.session.symbols.caseSensitive;
  return assembly;
}

} // namespace nibproof::assembler
