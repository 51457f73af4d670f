#include "asm/core/directives.h"

#include <llvm/ADT/StringExtras.h>

namespace nibproof::assembler::directive {

void ignore(Assembler&) {}

void equate(Assembler& a) {
  const Value value = a.value();
  // S-C sources name both bytes of a pointer: .EQ $28,29.
  if (a.syntax.dialect != Dialect::Sc || *a.at != ',')
    a.endOperand();
  a.names.equate(value);
}

void fill(Assembler& a, Value count) {
  constexpr uint32_t kMost = 0x10000;
  uint8_t byte = 0;
  if (a.acceptComma())
    byte = static_cast<uint8_t>(a.value().number());
  else
    a.result.kind = Statement::Kind::Reserved;
  a.endOperand();
  if (!count.known)
    return;
  if (count.exact < 0 && count.number() + uint64_t{a.out.pc() & 0xFFFF} > kMost)
    failGuard(a, "the count is " + Twine(count.exact) + ": the code above has outgrown its space");
  else if (count.number() > kMost)
    a.report.error(a.line->operand, Twine(count.number()) + " bytes do not fit in 64K");
  else
    a.out.fill(count.number(), byte);
}

std::string readHex(Assembler& a, StringRef separators) {
  std::string bytes;
  while (true) {
    a.accept('$');
    if (!llvm::isHexDigit(*a.at)) {
      a.unexpected("a pair of hex digits");
      return bytes;
    }
    for (; llvm::isHexDigit(*a.at); a.at += 2) {
      if (!llvm::isHexDigit(a.at[1])) {
        a.report.error(a.at++, "hex digits come in pairs, and this one is alone");
        return bytes;
      }
      bytes += static_cast<char>(llvm::hexFromNibbles(a.at[0], a.at[1]));
    }
    const char* next = a.at;
    while (separators.contains(*next))
      ++next;
    if (next == a.at || !(llvm::isHexDigit(*next) || *next == '$'))
      return bytes;
    a.at = next;
  }
}

std::string readString(Assembler& a, bool mustClose) {
  const char* open = a.at;
  if (is(*open, kBlank | kLineEnd) || (*open & 0x80)) {
    a.unexpected("a string");
    a.at = a.line->text.end();
    return {};
  }
  const StringRef rest = between(open + 1, a.line->text.end());
  const StringRef text = rest.split(*open).first;
  if (const size_t foreign = text.find_if([](char c) { return (c & 0x80) != 0; });
      foreign != StringRef::npos) {
    a.at = text.begin() + foreign;
    a.unexpected("an ASCII character");
  }
  a.at = text.end();
  if (!a.accept(*open) && mustClose)
    a.report.error(open, "this string has no closing " + Twine(*open));
  return text.str();
}

void emit(Assembler& a, StringRef bytes) {
  for (char byte : bytes)
    a.out.put(static_cast<uint8_t>(byte));
}

void ifNotZero(Assembler& a) {
  const Value condition = a.value();
  a.endOperand();
  a.conditions.begin(condition.known && condition.number() != 0);
}

void otherwise(Assembler& a) { a.conditions.invert(); }
void endIf(Assembler& a) { a.conditions.end(); }
void endDummy(Assembler& a) { a.origins.endDummy(); }
void endSource(Assembler& a) { a.reader.endAll(); }

void endMacro(Assembler& a) {
  if (a.reader.top().call == 0)
    a.report.error(a.line->op.begin(), a.line->op + " ends a macro, but none has begun");
}

StringRef readFileName(Assembler& a) {
  if (*a.at == '"' || *a.at == '\'') {
    const char* open = a.at;
    const size_t size = readString(a).size();
    return {open + 1, size};
  }
  if (a.atOperandEnd())
    a.unexpected("a file name");
  const StringRef word = wordAt(a.at);
  a.at = word.end();
  return word.split(',').first;
}

std::optional<uint32_t> readIncludedFile(Assembler& a) {
  const StringRef name = readFileName(a);
  if (name.empty())
    return std::nullopt;
  // A DOS 3.3 name may hold blanks, which cannot be told from a comment but by looking.
  const StringRef longName =
      between(a.line->operand, a.line->text.end()).split(';').first.split(',').first.rtrim();
  std::optional<uint32_t> file = longName != name ? assembler::findFile(a, longName) : std::nullopt;
  if (!file)
    file = assembler::findFile(a, name);
  if (!file && !a.report.stopped())
    a.report.stop(a.line->operand, "cannot find '" + name +
                                       "' beside the source, in a -I folder or in the standard library" +
                                       a.files().hint(name, a.reader.top().rest.file));
  return a.report.stopped() ? std::nullopt : file;
}

void include(Assembler& a) {
  if (const auto file = readIncludedFile(a))
    assembler::enterFile(a, *file);
}

void failGuard(Assembler& a, const Twine& message) {
  if (Diagnostic* error = a.report.error(a.line->op.begin(), message))
    error->fromGuard = true;
}

bool bareOrLetterA(Assembler& a) {
  if ((*a.at & ~0x20) == 'A' && is(a.at[1], kFieldEnd))
    ++a.at;
  return a.atOperandEnd();
}

Value plainExpression(Assembler& a) { return a.expression(); }

} // namespace nibproof::assembler::directive
