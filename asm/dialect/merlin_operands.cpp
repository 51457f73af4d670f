#include "asm/dialect/merlin_operands.h"

#include "asm/core/directives.h"

namespace nibproof::assembler::merlin {
namespace {

/// Merlin32 puts an equate's text in place of its name, so after `K = #1`, `LDA K` is immediate.
bool startsWithHashEquate(Assembler& a) {
  if (!is(*a.at, kWord))
    return false;
  const StringRef name = between(a.at, skip(a.at, a.syntax.nameChars));
  const SymbolEntry* symbol = a.names.find(name);
  return symbol != nullptr && symbol->hasHash &&
         a.version.copiesFault(a.at,
                               "this is an address, but Merlin32 takes the # from the equate of " + name);
}

/// An immediate operand that has no `#`.
[[gnu::noinline]] bool unmarkedImmediate(Assembler& a, Value& value) {
  const char selector = *a.at;
  const bool pushes =
      a.keyword->argument == static_cast<uint8_t>(Op::PEA) && StringRef("<>^").contains(selector);
  if (!pushes && !startsWithHashEquate(a))
    return false;
  a.version.noteBeyond8(pushes);
  value = selected(a);
  if (selector == '<')
    value = value.with(value.number() & 0xFF);
  return true;
}

/// Whether the item at `at` has `*` for a term, as opposed to an operator.
bool usesLocation(const char* at) {
  for (bool wantsTerm = true; !is(*at, kFieldEnd) && *at != ','; ++at) {
    if (*at == '*' && wantsTerm)
      return true;
    wantsTerm = StringRef("+-*/&.!<>#^{").contains(*at);
  }
  return false;
}

/// Merlin32 puts nothing in place of an argument that a macro was not given.
bool acceptMissingArgument(Assembler& a) {
  if (*a.at != ']' || !is(a.at[1], kDigit) || !(is(a.at[2], kFieldEnd) || a.at[2] == ',') ||
      a.reader.top().call == 0 || a.names.isDefined({a.at, 2}) || !a.version.isBeyond8())
    return false;
  a.at += 2;
  return true;
}

/// Merlin32 passes over an empty item. False at the end of the list.
bool skipEmptyItems(Assembler& a) {
  const char* empty = a.at;
  if ((*a.at != ',' && !a.atOperandEnd() && !acceptMissingArgument(a)) || a.version.isGiven(Dialect::Merlin8))
    return true;
  while (a.acceptComma() || acceptMissingArgument(a)) {
  }
  if (empty == a.line->operand || a.at != empty)
    a.report.warning(empty, "a value is missing here, and makes no bytes");
  a.version.noteBeyond8();
  return !a.atOperandEnd();
}

template <typename Put>
void readList(Assembler& a, Put put) {
  const Value start = a.here();
  const bool hasStar = between(a.at, a.line->text.end()).contains('*');
  for (bool first = true; (first || a.acceptComma()) && skipEmptyItems(a); first = false) {
    if (hasStar && !first && usesLocation(a.at)) {
      if (a.keyword->argument == 1)
        a.dependsOnDialect(a.at, "* moves on with each item, but in EDASM it stays at the start of the line");
      if (a.version.follows32(a.at,
                              "* moves on with each item, but in Merlin32 it stays at the start of the line"))
        a.heldLocation = start;
    }
    put(selected(a));
  }
  a.heldLocation.reset();
  a.endOperand();
}

} // namespace

Value selected(Assembler& a) {
  // A macro that writes #]1 may be given #VALUE.
  if (a.accept('#'))
    a.version.noteBeyond8(a.accept('#'));
  const char selector = *a.at;
  if (selector != '<' && selector != '>' && selector != '/' && selector != '^')
    return a.expression();
  if (selector == '<' || selector == '>')
    a.dependsOnDialect(a.at, "< is the low byte and > the high byte, but in EDASM they mean the opposite");
  ++a.at;
  a.version.noteBeyond8(a.accept('#') || selector == '^');
  a.version.noteNot32(selector == '/');
  const Value value = a.expression();
  return selector == '<'   ? value
         : selector == '^' ? value.with(static_cast<uint32_t>(value.exact) >> 16)
         : value.exact >> 16 != 0 && a.version.isBeyond8() ? value.with(value.exact >> 8)
                                                           : value.shifted(8);
}

bool immediate(Assembler& a, Value& value, unsigned&) {
  if (*a.at != '#')
    return (a.keyword->argument == static_cast<uint8_t>(Op::PEA) || a.anyHashEquate()) &&
           unmarkedImmediate(a, value);
  value = selected(a);
  return true;
}

Width forcedWidth(Assembler& a) {
  if (const StringRef op = a.line->op; op.size() > 3) {
    if ((op[3] & ~0x20) != 'L')
      return Width::Absolute;
    a.version.noteBeyond8(a.accept('>'));
    return a.version.isBeyond8() ||
                   a.version.follows32(op.begin(), op + " is absolute in Merlin 8, as " + op.take_front(3) +
                                                       ": is, but long in Merlin32")
               ? Width::Long
               : Width::Absolute;
  }
  switch (*a.at) {
  case '|':
  case '!':
    ++a.at;
    a.version.noteBeyond8();
    return Width::Absolute;
  case '<':
  case '>':
    a.dependsOnDialect(a.at, "< and > set the size of an address, but in EDASM they select a byte");
    a.version.noteBeyond8();
    return *a.at++ == '<' ? Width::ZeroPage : Width::Long;
  default:
    return Width::Any;
  }
}

bool meansAccumulator(Assembler& a) {
  if (*a.at == 'A' || *a.at == 'a')
    if (const StringRef name = wordAt(a.at);
        name.size() == 1 && a.names.isDefined(name) &&
        a.version.follows32(a.at, "this is the accumulator, but in Merlin32 the label " + name))
      return false;
  return directive::bareOrLetterA(a);
}

void list(Assembler& a) {
  readList(a, [&](Value value) { a.out.put(static_cast<uint32_t>(value.exact), a.keyword->argument); });
}

void listHighFirst(Assembler& a) {
  readList(a,
           [&](Value value) { a.out.put((value.number() & 0xFF) << 8 | (value.number() >> 8 & 0xFF), 2); });
}

} // namespace nibproof::assembler::merlin
