// Messages that work out what the author probably meant.
#include "asm/core/assembler.h"
#include "support/nearest_name.h"

#include <llvm/Support/ConvertUTF.h>

namespace nibproof::assembler {
namespace {

using Level = Diagnostic::Level;

bool isCurlyQuote(StringRef c) { return c == "“" || c == "”" || c == "‘" || c == "’"; }

/// The whole character, however many bytes it has.
StringRef characterAt(const char* at, const Line& line) {
  return between(at, line.text.end()).take_front(llvm::getNumBytesForUTF8(static_cast<llvm::UTF8>(*at)));
}

std::string asDialectFlag(Dialect dialect) { return "--dialect " + std::string(dialectName(dialect)); }

} // namespace

void Assembler::unexpected(const Twine& wanted) {
  if (!report.wantsError())
    return;
  if (atOperandEnd()) {
    report.error(at, at == line->operand ? line->op + " needs an operand" : "expected " + wanted + " here");
    return;
  }
  const StringRef found = characterAt(at, *line);
  const char* hint = "";
  if (isCurlyQuote(found) || found == "–" || found == "−")
    hint = "; retype this typographic character as plain ASCII";
  else if (found == "(" || (found.find_first_of("+-*/") == 0 && at[-1] == ')'))
    hint = "; parentheses mean only indirection, and expressions go left to right";
  else if (syntax.dialect == Dialect::Sc && (found == "<" || found == ">") && at[-1] == '#')
    hint = "; S-C writes #LABEL for the low byte and /LABEL for the high byte";
  report.error(at, "expected " + wanted + ", not '" + found + "'" + hint);
}

void Assembler::checkOperandEnd() {
  if (!atOperandEnd())
    return unexpected("the end of the operand");
  const char* comment = skip(at, kBlank);
  if (*comment == ',' && is(*skip(wordAt(skip(comment + 1, kBlank)).end(), kBlank), kFieldEnd))
    report.warning(comment, "a blank ends the operand, so this is a comment");
}

void Assembler::reportGuess(const char* where, const char* meaning) {
  guessUnreported_ = report.hushed();
  report.warning(where, Twine("no directive shows the dialect, so this is read as ") + syntax.title + ": " +
                            meaning + "; choose with --dialect merlin or --dialect edasm");
}

void Assembler::requireCpu(Cpu cpu) {
  if (cpu <= std::max(settings.cpu, cpuReported_))
    return;
  cpuReported_ = cpu;
  const bool is816 = cpu == Cpu::W65816;
  const char* directive = syntax.dialect == Dialect::Merlin  ? (is816 ? "XC twice" : "XC")
                          : syntax.dialect == Dialect::Edasm ? "X6502"
                          : is816                            ? ".OP 65816"
                                                             : ".OP 65C02";
  if (is816 && syntax.dialect == Dialect::Edasm) {
    cpuReported_ = Cpu::Nmos6502;
    report.error(line->op.begin(), "this needs a 65816, which EDASM does not know");
    return;
  }
  report.warning(line->op.begin(),
                 Twine("this needs a ") + (is816 ? "65816" : "65C02") + "; say so with " + directive);
}

bool Assembler::checkLabel(StringRef name) {
  const char first = name[0];
  const bool prefixed =
      first == syntax.localPrefix || first == syntax.variablePrefix || first == syntax.privatePrefix;
  const char* bad = is(first, kWord) || (prefixed && name.size() > 1)
                        ? skip(name.begin() + 1, syntax.nameChars | syntax.rareNameChars)
                        : name.begin();
  if (bad >= name.end())
    return true;
  if (bad == name.begin() && is(first, kDigit))
    report.error(bad, "a label cannot start with a digit; if this is a listing, remove its line numbers, "
                      "addresses and bytes");
  else if (*bad == '.' && bad != name.begin())
    report.error(bad,
                 "a Merlin label cannot hold '.', which means OR; for EDASM or S-C source, give --dialect");
  else
    report.error(bad, "a label cannot " + Twine(bad == name.begin() ? "start with" : "hold") + " '" +
                          characterAt(bad, *line) + "'");
  return false;
}

bool Assembler::reportForeignKeyword() {
  for (const auto& get : session.allSyntaxes) {
    const Syntax& other = get();
    const Keyword* foreign = other.keywords.find(line->op);
    if (foreign == nullptr || foreign->role == Keyword::Role::Instruction)
      continue;
    // EDASM's PAGE or DATE may be a longer spelling of Merlin's PAG or DAT.
    if (foreign->mark != Keyword::Mark::Proof) {
      const Reporter::Hush hush(report);
      const Line saved = *line;
      const bool ours = syntax.looseKeyword(*this) != nullptr;
      *line = saved;
      if (ours)
        continue;
    }
    stopReplay();
    const Recognition& recognition = session.recognition;
    const std::string what = (line->op + " is a directive of " + other.title + ", but ").str();
    if (recognition.mark.line == 0) {
      report.error(line->op.begin(),
                   what + "this source is read as " + syntax.title + "; try " + asDialectFlag(other.dialect));
    } else if (Diagnostic* error =
                   report.error(line->op.begin(), what + recognition.markText + " on line " +
                                                      Twine(recognition.mark.line) +
                                                      " marks this source as " + syntax.title)) {
      error->notes.push_back(
          report.makeAt(Level::Note, recognition.mark, Twine("the mark of ") + syntax.title + " is here"));
    }
    return true;
  }
  return false;
}

bool Assembler::reportIndentedLabel() {
  const StringRef next = *line->operand == '=' ? "=" : wordAt(line->operand);
  if (!line->label.empty() || next.empty() || syntax.keywords.find(next) == nullptr || isDefined(next) ||
      line->op.back() == ':' || line->op[0] == '>' || line->op[0] == '_' ||
      (line->op[0] == '.' && !is(line->op.back(), kDigit)))
    return false;
  stopReplay(); // Merlin's DFBX ORG passes once a label ORG further down is known.
  report.error(line->op.begin(), "'" + line->op +
                                     "' looks like a label, but it is indented; a label must start " +
                                     (line->hasNumber ? "one blank after the line number" : "in column 1"));
  return true;
}

void Assembler::reportUnknownOp() {
  stopReplay(); // It may be a macro that is defined further down.
  if (!report.wantsError())
    return;
  const StringRef op = line->op;
  if (!line->label.empty() && syntax.keywords.find(line->label) != nullptr) {
    report.error(line->label.begin(),
                 "'" + line->label + "' starts in the label field, so it is a label; indent it");
    return;
  }
  NearestName nearest(op);
  for (const auto& macro : session.macros)
    nearest.consider(macro.getKey());
  if (nearest.best() == op.upper() && syntax.dialect == Dialect::Sc) {
    report.error(op.begin(), "S-C calls a macro as >" + op);
    return;
  }
  for (const Keyword& known : syntax.keywords.all())
    nearest.consider(known.name);
  std::string hint = nearest.hint();
  if (hint.empty() && line->label.empty() && is(*line->operand, kFieldEnd))
    hint = "; if it is a label, it must not be indented";
  // S-C has no assertion, so its sources put a bad line under a .DO.
  if (Diagnostic* error = report.error(op.begin(), "unknown instruction '" + op + "'" + hint))
    error->fromGuard = syntax.dialect == Dialect::Sc && inConditional();
}

void Assembler::reportUnknownSymbol(StringRef name) {
  const Frame& frame = reader.top();
  if (frame.call != 0 && name[0] == syntax.variablePrefix && is(name[1], kDigit)) {
    report.error(name.begin(), "macro " + frame.macroName + " needs argument " + name.take_front(2) +
                                   ", but was given " + Twine(frame.arguments.size()));
    return;
  }
  const bool isLocal = name[0] == syntax.localPrefix;
  const SymbolEntry* elsewhere = nullptr;
  NearestName nearest(name);
  for (const SymbolEntry& symbol : symbols.all()) {
    if (symbols.find(symbol.name, symbol.scope) == nullptr || (symbol.scope & kFallbackScope))
      continue;
    if (symbol.name == name && (elsewhere == nullptr || symbols.definedAbove(symbol)))
      elsewhere = &symbol;
    else if (symbol.scope == (isLocal ? stretch_ : kGlobalScope))
      nearest.consider(symbol.name);
  }
  Diagnostic* error = report.error(name.begin(), "unknown label '" + name + "'" +
                                                     (elsewhere != nullptr ? "" : nearest.hint()));
  if (error != nullptr && elsewhere != nullptr)
    error->notes.push_back(
        report.makeAt(Level::Note, elsewhere->loc,
                      elsewhere->scope & kCallScope
                          ? "this one is private to its macro call"
                          : "this one is local to '" + symbols.scopeName(elsewhere->scope) + "'"));
}

} // namespace nibproof::assembler
