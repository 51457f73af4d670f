#include "verifier/input/debug/foreign_line.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::input {

using llvm::StringRef;

namespace {

bool inName(char c) { return llvm::isAlnum(c) || c == '_'; }

/// Calls `visit` with the index of each character outside quotes, until it gives false.
template <typename Visit>
void outsideQuotes(StringRef line, Visit visit) {
  for (size_t index = 0; index < line.size(); ++index) {
    const size_t close =
        line[index] == '"' || line[index] == '\'' ? line.find(line[index], index + 1) : StringRef::npos;
    if (close != StringRef::npos && (line[index] == '"' || close <= index + 3))
      index = close;
    else if (!visit(index))
      return;
  }
}

Op opNamed(StringRef word) {
  for (unsigned op = 1; word.size() == 3 && op < kOpCount; ++op)
    if (word.equals_insensitive(mnemonic(static_cast<Op>(op))))
      return static_cast<Op>(op);
  return Op::Invalid;
}

bool isOperation(StringRef word, ForeignSyntax syntax) {
  if (word.size() < 2)
    return word == "}" || word == "*";
  return opNamed(word) != Op::Invalid ||
         (syntax == ForeignSyntax::Acme ? word[0] == '!' || (word[0] == '+' && word[1] != '+')
                                        : word[0] == '.' || word[0] == '#');
}

} // namespace

StringRef firstWord(StringRef text) {
  if (text.empty())
    return text;
  if (text[0] == '=')
    return text.take_front();
  const size_t sigil = inName(text[0]) ? 0 : 1;
  const size_t size = sigil + text.drop_front(sigil).take_while(inName).size();
  return size == 1 && (text[0] == '+' || text[0] == '-')
             ? text.take_while([&](char c) { return c == text[0]; })
             : text.take_front(size);
}

ForeignLine::ForeignLine(StringRef line, ForeignSyntax syntax) {
  size_t end = line.size();
  outsideQuotes(line, [&](size_t index) { return line[index] != ';' || (end = index, false); });
  comment = line.substr(end);
  code = line.take_front(end).rtrim();
  StringRef rest = code.ltrim();
  const StringRef first = firstWord(rest);
  const StringRef after = rest.drop_front(first.size()).ltrim();
  const bool equate =
      after.startswith("=") || after.startswith(":=") || after.startswith_insensitive(".set ");
  const bool colon = after.startswith(":") && !after.startswith("::") &&
                     (opNamed(first) == Op::Invalid ||
                      (after.begin() == first.end() && after.substr(1).find_first_of("+-") != 0)) &&
                     syntax != ForeignSyntax::Acme;
  if (first == ":") {
    rest = after;
  } else if (equate || colon ||
             (!isOperation(first, syntax) &&
              (syntax == ForeignSyntax::Acme || first.begin() == line.begin() ||
               opNamed(firstWord(after)) != Op::Invalid))) {
    label = first;
    rest = after.drop_front(after.startswith(":") ? 1 : 0).ltrim();
  }
  op = firstWord(rest);
  operand = rest.drop_front(op.size()).ltrim();
}

bool ForeignLine::is(std::initializer_list<StringRef> names) const {
  return llvm::any_of(names, [&](StringRef name) { return op.equals_insensitive(name); });
}

Op ForeignLine::instruction() const { return opNamed(op); }

bool ForeignLine::isData() const {
  return (op.startswith(".") || op.startswith("!")) &&
         !is({"!for", "!do", "!while", "!if", "!ifdef", "!ifndef", "!zone", "!zn", "!pseudopc", ".endrep",
              ".endrepeat", ".repeat"});
}

bool ForeignLine::reserves() const {
  return is({".res", ".fill", "!fill", "!fi", "!skip", ".tag"}) && !operand.contains(',');
}

StringRef ForeignLine::bareOperand() const { return operand.ltrim("#([ \t").split(',').first.rtrim(")] \t"); }

std::string ForeignLine::braces() const {
  std::string found;
  outsideQuotes(code, [&](size_t index) {
    if (code[index] == '{' || code[index] == '}')
      found += code[index];
    return true;
  });
  return found;
}

bool isForeignName(StringRef text) {
  if (text.startswith(".") || text.startswith("@"))
    text = text.drop_front();
  return !text.empty() && !llvm::isDigit(text[0]) && llvm::all_of(text, inName);
}

bool isLocalName(StringRef name, ForeignSyntax syntax) {
  return name.startswith("@") || name.startswith(syntax == ForeignSyntax::Tass ? "_" : ".");
}

} // namespace nibproof::input
