#include "asm/core/mistakes.h"

#include "support/nearest_name.h"

namespace nibproof::assembler {
namespace {

std::string asDialectFlag(Dialect dialect) { return "--dialect " + std::string(dialectName(dialect)); }

} // namespace

bool reportForeignKeyword(Assembler& a, const Session& session) {
  for (const auto& get : session.allSyntaxes) {
    const Syntax& other = get();
    const Keyword* foreign = other.keywords.find(a.line->op);
    if (foreign == nullptr || foreign->role == Keyword::Role::Instruction)
      continue;
    // EDASM's PAGE or DATE may be a longer spelling of Merlin's PAG or DAT.
    if (foreign->mark != Keyword::Mark::Proof) {
      const Reporter::Hush hush(a.report);
      const Line saved = *a.line;
      const bool ours = a.syntax.looseKeyword(a) != nullptr;
      *a.line = saved;
      if (ours)
        continue;
    }
    a.stopReplay();
    const Recognition& recognition = session.recognition;
    const std::string what = (a.line->op + " is a directive of " + other.title + ", but ").str();
    if (recognition.mark.line == 0) {
      a.report.error(a.line->op.begin(), what + "this source is read as " + a.syntax.title + "; try " +
                                             asDialectFlag(other.dialect));
    } else if (Diagnostic* error =
                   a.report.error(a.line->op.begin(), what + recognition.markText + " on line " +
                                                          Twine(recognition.mark.line) +
                                                          " marks this source as " + a.syntax.title)) {
      error->notes.push_back(a.report.makeAt(Diagnostic::Level::Note, recognition.mark,
                                             Twine("the mark of ") + a.syntax.title + " is here"));
    }
    return true;
  }
  return false;
}

bool reportIndentedLabel(Assembler& a) {
  const StringRef next = *a.line->operand == '=' ? "=" : wordAt(a.line->operand);
  if (!a.line->label.empty() || next.empty() || a.syntax.keywords.find(next) == nullptr ||
      a.names.isDefined(next) || a.line->op.back() == ':' || a.line->op[0] == '>' || a.line->op[0] == '_' ||
      (a.line->op[0] == '.' && !is(a.line->op.back(), kDigit)))
    return false;
  a.stopReplay(); // Merlin's DFBX ORG passes once a label ORG further down is known.
  a.report.error(a.line->op.begin(),
                 "'" + a.line->op + "' looks like a label, but it is indented; a label must start " +
                     (a.line->hasNumber ? "one blank after the line number" : "in column 1"));
  return true;
}

void reportUnknownOp(Assembler& a, const Session& session) {
  a.stopReplay(); // It may be a macro that is defined further down.
  if (!a.report.wantsError())
    return;
  const StringRef op = a.line->op;
  if (!a.line->label.empty() && a.syntax.keywords.find(a.line->label) != nullptr) {
    a.report.error(a.line->label.begin(),
                   "'" + a.line->label + "' starts in the label field, so it is a label; indent it");
    return;
  }
  NearestName nearest(op);
  for (const auto& macro : session.macros)
    nearest.consider(macro.getKey());
  if (nearest.best() == op.upper() && a.syntax.dialect == Dialect::Sc) {
    a.report.error(op.begin(), "S-C calls a macro as >" + op);
    return;
  }
  for (const Keyword& known : a.syntax.keywords.all())
    nearest.consider(known.name);
  std::string hint = nearest.hint();
  if (hint.empty() && a.line->label.empty() && is(*a.line->operand, kFieldEnd))
    hint = "; if it is a label, it must not be indented";
  // S-C has no assertion, so its sources put a bad line under a .DO.
  if (Diagnostic* error = a.report.error(op.begin(), "unknown instruction '" + op + "'" + hint))
    error->fromGuard = a.syntax.dialect == Dialect::Sc && a.conditions.anyOpen();
}

} // namespace nibproof::assembler
