#include "lsp/words.h"

#include "asm/dialect/dialects.h"
#include "asm/isa/isa.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::lsp {

using namespace assembler;

namespace {

bool isQuote(char c) { return c == '"' || c == '\''; }

/// Past the string or the character constant at `quote`. A constant's closing quote is optional.
size_t afterQuoted(StringRef text, size_t quote, Wording wording) {
  const size_t close = text.find(text[quote], quote + 2);
  const bool startsArgument =
      wording == Wording::Arguments && (quote == 0 || StringRef(";,").contains(text[quote - 1]));
  const bool isPair = close == quote + 3 && is(text[quote + 2], kWord | kDigit);
  if (close != StringRef::npos && (close == quote + 2 || isPair || startsArgument))
    return close + 1;
  return std::min(quote + 2, text.size());
}

} // namespace

bool isOneOf(StringRef word, std::initializer_list<StringRef> words) {
  return llvm::any_of(words, [&](StringRef each) { return word.equals_insensitive(each); });
}

WordReader::WordReader(Dialect dialect) : syntax_(kSyntaxes[static_cast<size_t>(dialect)]()) {}

bool WordReader::isInName(char c) const { return is(c, syntax_.nameChars); }

const Keyword* WordReader::keywordOf(const Line& line) const {
  const Keyword* exact = line.op.empty() ? nullptr : syntax_.keywords.find(line.op);
  // S-C goes by two letters of a directive.
  return exact == nullptr && syntax_.dialect == Dialect::Sc && line.op.startswith(".")
             ? syntax_.keywords.find(line.op.take_front(3))
             : exact;
}

bool WordReader::takesOperand(const Line& line) const {
  const Keyword* keyword = keywordOf(line);
  if (keyword == nullptr)
    return !line.op.empty();
  if (keyword->role != Keyword::Role::Instruction)
    return !isOneOf(keyword->name,
                    {"ELSE", "FIN", "DEND",  "END", "MAC", "EOM", "<<<", "--^", "CHK", "REL", "PAG",
                     "PAGE", "PAU", "LSTDO", ".EL", ".FI", ".ED", ".EP", ".EN", ".EM", ".PG"});
  const auto op = static_cast<Op>(keyword->argument);
  if (encode(op, Mode::Accumulator).exists)
    return !wordAt(line.operand).equals_insensitive("A") &&
           (syntax_.dialect != Dialect::Sc || line.operand - line.op.end() < 2);
  return op == Op::BRK || !encode(op, Mode::Implied).exists;
}

/// Up to the first blank that is in no string and no braces, and follows no comma. In Merlin a `;` there
/// parts arguments.
StringRef WordReader::operandOf(const Line& line, Wording wording) const {
  const StringRef rest = between(line.operand, line.text.end());
  if (rest.startswith(";") || (wording != Wording::Arguments && !takesOperand(line)))
    return rest.take_front(0);
  const bool hasArguments =
      syntax_.dialect == Dialect::Merlin && (wording == Wording::Arguments || isOneOf(line.op, {"VAR"}));
  size_t end = 0;
  for (int depth = 0; end < rest.size() && (depth > 0 || !is(rest[end], kBlank));) {
    const char c = rest[end];
    if (c == ';' && (!hasArguments || rest.substr(end).startswith(";@ ")))
      break;
    depth += c == '{' ? 1 : c == '}' ? -1 : 0;
    end = isQuote(c)                                  ? afterQuoted(rest, end, wording)
          : c == ',' && wording != Wording::Arguments ? skip(rest.begin() + end + 1, kBlank) - rest.begin()
                                                      : end + 1;
  }
  return rest.take_front(end);
}

bool WordReader::takesNames(const Line& line) const {
  const Keyword* keyword = keywordOf(line);
  return keyword == nullptr ||
         (includedBy(line).empty() &&
          !isOneOf(keyword->name,
                   {"ASC", "DCI",    "INV", "FLS",  "REV", "STR",    "STRL",   "HEX",   "PUTBIN", "DSK",
                    "SAV", "LNK",    "TTL", "TYP",  "LST", "EXP",    "TR",     "CYC",   "XC",     "CAS",
                    "KBD", "MACLIB", "MSB", "SBTL", "CHR", ".ASCII", ".TITLE", ".LIST", ".AS",    ".AT",
                    ".AZ", ".AC",    ".HS", ".TF",  ".TI", ".LI",    ".OP",    ".MA"}));
}

std::vector<StringRef> WordReader::includedBy(const Line& line) const {
  const Keyword* keyword = keywordOf(line);
  const StringRef rest = between(line.operand, line.text.end()).split(';').first;
  if (keyword == nullptr || rest.empty() ||
      !isOneOf(keyword->name, {"PUT", "USE", "INCLUDE", ".INCLUDE", "CHN", ".IN"}))
    return {};
  if (isQuote(rest[0]))
    return {rest.drop_front().split(rest[0]).first};
  // A DOS 3.3 name may hold blanks.
  return {rest.split(',').first.rtrim(), wordAt(line.operand).split(',').first};
}

std::vector<StringRef> WordReader::namesIn(StringRef text, Wording wording) const {
  std::vector<StringRef> names;
  for (size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
    const char first = text[at];
    if (isQuote(first) || text.substr(at, 2) == "..") {
      end = isQuote(first) ? afterQuoted(text, at, wording) : at + 2;
      continue;
    }
    if (!isInName(first) && !StringRef("$:]").contains(first))
      continue;
    for (end = at + 1; end < text.size() && isInName(text[end]) && text.substr(end, 2) != "..";)
      ++end;
    const bool isRegister =
        end == at + 1 && (wording == Wording::Annotation
                              ? at == 0 && StringRef("AXYSaxys").contains(first)
                              : wording != Wording::Directive && StringRef("XYSxys").contains(first) &&
                                    text.take_front(at).rtrim().endswith(","));
    if (first != '$' && !is(first, kDigit) && !isRegister && (end > at + 1 || is(first, kWord)))
      names.push_back(text.slice(at, end));
  }
  return names;
}

size_t WordReader::startOfLastWord(StringRef text) const {
  size_t first = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (text.substr(at, 2) == "..")
      first = ++at + 1;
    else if (c == ':' || c == ']')
      // Straight after a name, it ends a label or closes a bracket, or else starts a local of that name.
      first = at > first && at + 1 == text.size() && (c == ']' || !text.contains(";@")) ? at + 1 : at;
    else if (!isInName(c))
      first = at + 1;
  }
  return first;
}

} // namespace nibproof::lsp
