// The S-C Macro Assembler, as in version 3.0.
#include "asm/core/directives.h"
#include "asm/core/instructions.h"
#include "asm/dialect/dialects.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::assembler {
namespace {

using namespace directive;
using Role = Keyword::Role;

constexpr char kHighBit = '\x80';

// Operands

bool immediate(Assembler& a, Value& value, unsigned& size) {
  const char selector = *a.at;
  if (selector != '#' && selector != '/' && selector != '^')
    return false;
  ++a.at;
  size = a.accept(selector) ? 2 : 1;
  value = a.expression().shifted(selector == '#' ? 0 : selector == '/' ? 8 : 16);
  return true;
}

Width forcedWidth(Assembler& a) {
  return a.accept('<')    ? Width::ZeroPage
         : !a.accept('>') ? Width::Any
         : a.accept('>')  ? Width::Long
                          : Width::Absolute;
}

/// Two blanks after the mnemonic mean that what follows is a comment.
bool meansAccumulator(Assembler& a) {
  if (a.atOperandEnd())
    return true;
  const StringRef word = wordAt(a.at);
  if (a.at - a.line->op.end() < 2)
    return word.equals_insensitive("A") && !a.names.isDefined(word) && bareOrLetterA(a);
  const auto op = static_cast<Op>(a.keyword->argument);
  const char* rule =
      "after two blanks S-C takes the accumulator, and this for a comment; leave one blank before an operand";
  if ((op == Op::INC || op == Op::DEC) && a.settings.cpu == Cpu::Nmos6502)
    a.report.error(a.at, rule);
  else if (is(*skip(word.end(), kBlank), kFieldEnd) &&
           (word[0] == '$' || a.names.isDefined(word.take_front(word.find(',', 1)))))
    a.report.warning(a.at, rule);
  return true;
}

// Data

void data(Assembler& a) {
  do {
    const char selector = *a.at;
    const unsigned size = selector == '<'                       ? 3
                          : selector == '>'                     ? 4
                          : StringRef("#/^").contains(selector) ? 1
                                                                : 2;
    a.at += size != 2 ? 1 : 0;
    a.out.put(a.expression().number() >> (selector == '/' ? 8 : selector == '^' ? 16 : 0), size);
  } while (a.acceptComma());
  a.endOperand();
}

void hex(Assembler& a) {
  const auto skipSeparators = [&] {
    while (a.accept('.') || a.accept(','))
      continue;
  };
  skipSeparators();
  emit(a, readHex(a, ".,"));
  skipSeparators();
  a.endOperand();
}

enum Form : uint8_t { Plain, LastFlipped, ZeroEnded };

/// A hex digit may also be a delimiter, as long as it does not start a list of pairs.
bool startsWithHex(const char* at) {
  return llvm::isHexDigit(at[0]) && llvm::isHexDigit(at[1]) && (!is(at[2], kWord) || llvm::isHexDigit(at[2]));
}

void text(Assembler& a) {
  std::string bytes;
  for (bool first = true; first || a.acceptComma() || !a.atOperandEnd(); first = false) {
    const char* start = a.at;
    if (startsWithHex(a.at)) {
      bytes += readHex(a, ".");
      continue;
    }
    const bool high = a.accept('-');
    for (char c : readString(a))
      bytes += static_cast<char>(high ? c | kHighBit : c);
    if (a.at == start)
      break;
  }
  if (a.keyword->argument == LastFlipped && !bytes.empty())
    bytes.back() ^= kHighBit;
  if (a.keyword->argument == ZeroEnded)
    bytes += '\0';
  emit(a, bytes);
}

void emitNibble(Assembler& a, size_t nibble) {
  std::optional<uint8_t>& waiting = a.settings.packedNibble;
  if (waiting) {
    a.out.put(static_cast<uint8_t>(*waiting << 4 | nibble));
    waiting.reset();
  } else {
    waiting = nibble;
  }
}

/// A character is its place in one of three tables, after a zero for each table that lacks it.
void emitPacked(Assembler& a, char c) {
  for (const std::string& table : a.settings.packingTables) {
    const size_t place = table.rfind(c) + 1;
    emitNibble(a, place);
    if (place != 0)
      return;
  }
  emitNibble(a, c >> 4 & 0xF);
  emitNibble(a, c & 0xF);
}

void packedText(Assembler& a) {
  constexpr size_t kTableSize = 15;
  if (a.accept('0')) {
    a.settings.packedNibble.reset();
  } else if (*a.at >= '1' && *a.at <= '3') {
    std::string& table = a.settings.packingTables[*a.at++ - '1'];
    const std::string characters = readString(a);
    if (characters.size() > kTableSize)
      a.report.error(a.line->operand, "a table holds at most 15 characters");
    table.replace(0, characters.size(), characters, 0, kTableSize);
  } else {
    for (char c : readString(a))
      emitPacked(a, c);
  }
}

void space(Assembler& a) { fill(a, a.expression()); }

void set(Assembler& a) {
  const Value value = a.expression();
  a.endOperand();
  a.names.equate(value, Binding::Variable);
}

// Origins and files

void endPhase(Assembler& a) {
  if (const auto offset = std::exchange(a.settings.phaseOffset, std::nullopt))
    a.origins.set({.exact = static_cast<int32_t>(a.out.pc() + *offset), .wide = true, .places = 1});
}

void origin(Assembler& a) {
  const Value value = a.expression();
  a.endOperand();
  if (!a.out.dummy()) {
    a.settings.phaseOffset.reset();
    a.out.closeFile();
  }
  if (value.known)
    a.origins.set(value);
}

void phase(Assembler& a) {
  const Value value = a.expression();
  a.endOperand();
  const int64_t trueLocation = a.out.pc() + a.settings.phaseOffset.value_or(0);
  if (!a.out.dummy())
    a.out.fixLoadAddress();
  if (value.known)
    a.origins.set(value);
  a.settings.phaseOffset = trueLocation - a.out.pc();
}

void targetFile(Assembler& a) {
  a.out.closeFile();
  const bool system = wordAt(a.at).upper().find(",TSYS") != std::string::npos;
  a.out.file().name = readFileName(a);
  a.out.file().fileType = system ? 0xFF : OutputFile().fileType;
}

void targetAddress(Assembler& a) { a.out.closeFile(); }
void dummy(Assembler& a) { a.origins.beginDummy(a.out.pc()); }
void endFile(Assembler& a) { a.reader.endFile(); }

/// As the original does, this goes by the first letter or digit that tells the CPUs apart.
void cpu(Assembler& a) {
  const std::string name = wordAt(a.at).upper();
  const size_t telling = name.find_first_of("8CS");
  const char c = telling == std::string::npos ? '\0' : name[telling];
  if (c == '\0' && name != "6502" && name != "65R02")
    a.report.error(a.at, ".OP takes 6502, 65C02, 65816 or SW16");
  a.settings.cpu = c == '8' ? Cpu::W65816 : c == 'C' || name == "65R02" ? Cpu::Cmos65C02 : Cpu::Nmos6502;
  a.settings.sweet16 = c == 'S';
}

// Macros

void macro(Assembler& a) {
  const StringRef name = wordAt(a.at);
  if (name.empty())
    return a.report.stop(a.at, ".MA needs the macro's name");
  defineMacro(a, name, a.conditions.skipping());
}

/// In quotes, an argument may hold commas and blanks, and "" is one quote.
std::string readArgument(Assembler& a) {
  std::string argument;
  if (!a.accept('"')) {
    while (!is(*a.at, kBlank | kLineEnd) && *a.at != ',')
      argument += *a.at++;
    return argument;
  }
  while (!is(*a.at, kLineEnd) && !(a.accept('"') && (is(*a.at, kBlank | kLineEnd) || *a.at == ',')))
    argument += *a.at++;
  return argument;
}

void call(Assembler& a) {
  const StringRef name = a.line->op.drop_front();
  std::vector<std::string> arguments;
  for (bool more = !a.atOperandEnd(); more; more = a.accept(','))
    arguments.push_back(readArgument(a));
  if (const Macro* found = assembler::findMacro(a, name, true))
    assembler::callMacro(a, name, found->body, std::move(arguments));
}

void substitute(StringRef line, std::span<const std::string> arguments, uint32_t, std::string& out) {
  for (size_t mark = line.find(']'); mark != StringRef::npos && mark + 1 < line.size();
       mark = line.find(']')) {
    const char code = line[mark + 1];
    out += line.take_front(mark);
    if (code == '#')
      out += std::to_string(arguments.size());
    else if (code < '1' || code > '9')
      out += line.substr(mark, code == ']' ? 1 : 2);
    else if (const size_t index = code - '1'; index < arguments.size())
      out += arguments[index];
    line = line.drop_front(mark + 2);
  }
  out += line;
}

/// A macro call, a directive by its first two letters, or an op that touches its operand.
const Keyword* looseKeyword(Assembler& a) {
  static constexpr Keyword kCall{"", call};
  Line& line = *a.line;
  // Web pages wrap long comments onto lines of their own, far to the right.
  constexpr ptrdiff_t kCommentColumn = 32;
  static constexpr Keyword kComment{"", ignore};
  if (!line.hasNumber && line.label.empty() && line.op.begin() - line.text.begin() >= kCommentColumn &&
      !llvm::isAlpha(line.op[0]) && !StringRef(".>_").contains(line.op[0]))
    return &kComment;
  if (line.op[0] == '>' || line.op[0] == '_')
    return assembler::findMacro(a, line.op.drop_front(), true) != nullptr ? &kCall : nullptr;
  const Keyword* keyword = line.op.size() > 3 ? a.syntax.keywords.find(line.op.take_front(3)) : nullptr;
  if (keyword == nullptr)
    return nullptr;
  if (!is(line.op[3], kWord)) {
    line.op = line.op.take_front(3);
    line.operand = line.op.end();
    return keyword;
  }
  if (keyword->role == Role::End && !line.op.equals_insensitive(".END"))
    a.report.warning(line.op.begin(), "S-C reads only two letters, so '" + line.op + "' ends the file");
  return line.op[0] == '.' ? keyword : nullptr;
}

// Editor commands

/// Copies meant to be typed into the editor have NEW and AUTO before the source, and MAN, SAVE,
/// LOAD or ASM after it.
StringRef sourcePart(StringRef text) {
  const auto commandOn = [](StringRef line) { return line.trim(" \t\b").split(' ').first.upper(); };
  constexpr int kMostCommands = 12;
  StringRef rest = text;
  for (int count = 0; count < kMostCommands && !rest.empty(); ++count) {
    const auto [line, next] = rest.split('\n');
    const std::string command = commandOn(line);
    const bool bare = line.trim().size() == command.size();
    if ((command == "AUTO" && (bare || is(line.trim().back(), kDigit))) || (command == "NEW" && bare))
      text = between(std::min(line.end() + 1, text.end()), text.end());
    else if (!command.empty() && command != "PR#3" && command != "PREFIX" && command != "INC")
      break;
    rest = next;
  }
  rest = text;
  for (int count = 0; count < kMostCommands && !rest.empty(); ++count) {
    rest = rest.rtrim();
    const StringRef line = rest.substr(rest.rfind('\n') + 1);
    const Line fields = splitLine(line.ltrim('\b'), false);
    const std::string command = commandOn(line);
    if (!llvm::is_contained(std::array{"MAN", "SAVE", "LOAD", "ASM", "TEXT"}, command) ||
        scSyntax().keywords.find(fields.op) != nullptr || (!fields.op.empty() && fields.op[0] == '>'))
      break;
    text = rest = rest.drop_back(line.size());
  }
  return text;
}

using enum Keyword::Mark;

constexpr Keyword kDirectives[] = {
    {".EQ", equate, Proof, Role::OwnsLabel},
    {".EQU", equate, None, Role::OwnsLabel},
    {"=", equate, None, Role::OwnsLabel},
    {"EQU", equate, None, Role::OwnsLabel},
    {".SE", set, Proof, Role::OwnsLabel},
    {".DA", data, Proof},
    {".HS", hex, Proof},
    {".AS", text, Proof, Role::Directive, Plain},
    {".AT", text, Proof, Role::Directive, LastFlipped},
    {".AZ", text, Proof, Role::Directive, ZeroEnded},
    {".AC", packedText, Proof},
    {".BS", space, Proof},
    {".OR", origin, Proof},
    {".ORG", origin},
    {".TF", targetFile, Proof},
    {".TA", targetAddress, Proof},
    {".PH", phase, Proof},
    {".EP", endPhase, Proof},
    {".DU", dummy, Proof},
    {".ED", endDummy, Proof},
    {".DO", ifNotZero, Proof, Role::If},
    {".EL", otherwise, Proof, Role::Else},
    {".FI", endIf, Proof, Role::EndIf},
    {".MA", macro, Proof, Role::Macro},
    {".EM", endMacro, Proof, Role::EndMacro},
    {".IN", include, Proof},
    {".EN", endFile, Proof, Role::End},
    {".OP", cpu, Proof},
    {".LI", ignore, Proof},
    {".PG", ignore, Proof},
    {".TI", ignore, Proof},
    {".TITLE", ignore},
    {".US", ignore, Proof},
};

constexpr std::string_view kIncludeNames[] = {"%", "%.s", "%.asm", "%.txt"};

} // namespace

const Syntax& scSyntax() {
  static const Syntax syntax{
      .dialect = Dialect::Sc,
      .title = "S-C",
      .keywords = KeywordTable({kDirectives, sweet16Keywords(), instructionKeywords(Cpu::W65816)}),
      .defaultOrigin = 0x0800,
      .lineNumbers = true,
      .localPrefix = '.',
      .privatePrefix = ':',
      .includeNames = kIncludeNames,
      .logicOperators = "&!^",
      .comparisons = "<=>",
      .octalPrefix = '&',
      .digitSeparator = '.',
      .wideArithmetic = true,
      .value = plainExpression,
      .immediate = immediate,
      .forcedWidth = forcedWidth,
      .address = plainExpression,
      .meansAccumulator = meansAccumulator,
      .looseKeyword = looseKeyword,
      .substitute = substitute,
      .sourcePart = sourcePart,
  };
  return syntax;
}

} // namespace nibproof::assembler
