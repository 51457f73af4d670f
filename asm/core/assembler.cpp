#include "asm/core/assembler.h"

namespace nibproof::assembler {

namespace {

bool isCurlyQuote(StringRef c) { return c == "“" || c == "”" || c == "‘" || c == "’"; }

} // namespace

void Assembler::unexpected(const Twine& wanted) {
  if (!report.wantsError())
    return;
  if (atOperandEnd()) {
    report.error(at, at == line->operand ? line->op + " needs an operand" : "expected " + wanted + " here");
    return;
  }
  const StringRef found = characterAt(at, line->text.end());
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
  if (is(*comment, kFieldEnd))
    return;
  version.noteNot32(is(*comment, kWord) && keyword->role == Keyword::Role::Instruction);
  if (*comment == ',' && is(*skip(wordAt(skip(comment + 1, kBlank)).end(), kBlank), kFieldEnd))
    report.warning(comment, "a blank ends the operand, so this is a comment");
  // A word processor makes a dash of the minus in `T - 1,Y`. A comment that starts with one goes on in words.
  const StringRef sign = characterAt(comment, line->text.end());
  if (sign != "–" && sign != "−" && sign != "—")
    return;
  const StringRef word = wordAt(skip(sign.end(), kBlank));
  if (!word.empty() && is(*skip(word.end(), kBlank), kFieldEnd) &&
      (is(word[0], kDigit) || word[0] == '$' || word.contains(',')))
    report.error(
        comment,
        "'" + sign +
            "' is no minus; retype this typographic character as plain ASCII, with no blanks round it");
  else if (!word.empty() && is(*skip(word.end(), kBlank), kFieldEnd))
    report.warning(comment, "'" + sign + "' is no minus, so this is a comment");
}

} // namespace nibproof::assembler
