// Apple's EDASM, as in the ProDOS release 1.1.
#include "asm/core/directives.h"
#include "asm/core/instructions.h"
#include "asm/core/linkage.h"
#include "asm/dialect/dialects.h"

#include <cstdlib>
#include <ctime>

namespace nibproof::assembler {
namespace {

using namespace directive;
using Role = Keyword::Role;

constexpr char kHighBit = '\x80';

// Operands

Value selected(Assembler& a) {
  const char selector = *a.at;
  if (selector != '<' && selector != '>')
    return a.expression();
  a.dependsOnDialect(a.at++, "> is the low byte and < the high byte, but in Merlin they mean the opposite");
  const Value value = a.expression();
  return value.with((selector == '<' ? value.number() >> 8 : value.number()) & 0xFF);
}

Value item(Assembler& a) {
  a.accept('#');
  return selected(a);
}

bool immediate(Assembler& a, Value& value, unsigned&) {
  if (!a.accept('#'))
    return false;
  value = selected(a);
  return true;
}

Width noForcedWidth(Assembler&) { return Width::Any; }

// Data

/// A list of values of `argument` bytes each, low byte first.
void values(Assembler& a) {
  const unsigned size = a.keyword->argument;
  do
    a.out.put(static_cast<uint32_t>(a.value().exact), size);
  while (a.acceptComma());
  a.endOperand();
}

void wordsHighFirst(Assembler& a) {
  do {
    const uint32_t word = a.value().number();
    a.out.put((word & 0xFF) << 8 | (word >> 8 & 0xFF), 2);
  } while (a.acceptComma());
  a.endOperand();
}

void bytes(Assembler& a) {
  a.heldLocation = a.here();
  values(a);
  a.heldLocation.reset();
}

void space(Assembler& a) { fill(a, a.value()); }

enum Form : uint8_t { Plain, LastHigh, Counted };

void emitText(Assembler& a, std::string characters, Form form) {
  if (form != LastHigh && a.settings.highBit)
    for (char& c : characters)
      c |= kHighBit;
  if (form == LastHigh && !characters.empty())
    characters.back() |= kHighBit;
  if (form == Counted && characters.size() > UINT8_MAX)
    a.report.error(a.line->operand, "STR holds at most 255 characters, not " + Twine(characters.size()));
  if (form == Counted)
    a.out.put(static_cast<uint8_t>(characters.size()));
  emit(a, characters);
}

void text(Assembler& a) {
  if (*a.at == '"')
    a.dependsOnDialect(a.at, "this text has bit 7 clear, but in Merlin it is set");
  std::string characters = readString(a, false);
  a.endOperand();
  emitText(a, std::move(characters), static_cast<Form>(a.keyword->argument));
}

/// In UTC. SOURCE_DATE_EPOCH, where it is set, makes the build repeatable.
void emitTime(Assembler& a, const char* format) {
  const char* fixed = std::getenv("SOURCE_DATE_EPOCH");
  const std::time_t now =
      fixed != nullptr ? std::strtoul(fixed, nullptr, 10) % (1UL << 32) : std::time(nullptr);
  std::tm parts{};
  gmtime_r(&now, &parts);
  char buffer[16];
  emitText(a, StringRef(buffer, std::strftime(buffer, sizeof buffer, format, &parts)).upper(), Plain);
}

void date(Assembler& a) { emitTime(a, "%d-%b-%y"); }
void timeOfDay(Assembler& a) { emitTime(a, "%H:%M "); }

void highBit(Assembler& a) {
  const StringRef word = wordAt(a.at);
  if (!word.equals_insensitive("ON") && !word.equals_insensitive("OFF"))
    a.report.error(a.at, "MSB takes ON or OFF");
  a.settings.highBit = word.equals_insensitive("ON");
}

// Structure

/// An absolute origin starts a file. One built from `*` or a label moves within the file.
void origin(Assembler& a) {
  const Value value = a.value();
  a.endOperand();
  if (!value.known)
    return;
  if (value.places != 0 && !a.out.dummy()) {
    a.result.moved = true;
    if (!a.out.seek(int64_t{value.number() & 0xFFFF} - a.out.pc()))
      a.report.error(a.line->operand, "this origin lies before the start of the file");
    return;
  }
  if (!a.out.dummy())
    a.out.closeFile();
  a.origins.set(value);
}

void dummy(Assembler& a) { a.origins.beginDummy(0); }

enum Sign : uint8_t { Negative = 1, Zero = 2, Positive = 4 };

void ifSign(Assembler& a) {
  const Value value = a.value();
  a.endOperand();
  const auto number = static_cast<int16_t>(value.number());
  a.conditions.begin(value.known && (a.keyword->argument & (number < 0    ? Negative
                                                            : number == 0 ? Zero
                                                                          : Positive)) != 0);
}

void fail(Assembler& a) {
  a.value();
  failGuard(a, "FAIL: " + (a.acceptComma() ? readString(a, false) : "the source stops here"));
}

void chain(Assembler& a) {
  if (const auto file = readIncludedFile(a)) {
    a.reader.endAll();
    assembler::enterFile(a, *file);
  }
}

void systemFile(Assembler& a) { a.out.file().fileType = 0xFF; }
void enable65C02(Assembler& a) { a.settings.cpu = Cpu::Cmos65C02; }

void enterSweet16(Assembler& a) {
  constexpr uint32_t kInRom = 0xF689;
  const uint32_t address = a.atOperandEnd() ? kInRom : a.value().number();
  a.endOperand();
  a.result.kind = Statement::Kind::Instruction;
  a.out.put(encode(Op::JSR, Mode::Absolute).opcode);
  a.out.put(address, 2);
}

// Macros, each of which is a file

void macroLibrary(Assembler& a) { a.settings.macroLibrary = a.atOperandEnd() ? "" : readFileName(a).str(); }

std::optional<uint32_t> findMacroFile(Assembler& a) {
  const std::string folder = a.settings.macroLibrary.value_or("");
  const auto file = assembler::findFile(a, folder + a.line->op.str());
  return file || folder.empty() ? file : assembler::findFile(a, folder + '/' + a.line->op.str());
}

void call(Assembler& a) {
  std::vector<std::string> arguments;
  for (bool more = !a.atOperandEnd(); more; more = a.accept(',')) {
    const char* start = a.at;
    for (; !a.atOperandEnd() && *a.at != ','; ++a.at)
      if (const size_t close = between(a.at + 1, a.line->text.end()).find(*a.at);
          (*a.at == '\'' || *a.at == '"') && close != StringRef::npos)
        a.at += close + 1;
    arguments.emplace_back(start, a.at);
  }
  if (const auto file = findMacroFile(a))
    assembler::callMacro(a, a.line->op, {*file, 0, a.files()[*file].text}, std::move(arguments));
}

const Keyword* looseKeyword(Assembler& a) {
  static constexpr Keyword kCall{"", call};
  return a.settings.macroLibrary && findMacroFile(a) ? &kCall : nullptr;
}

void substitute(StringRef line, std::span<const std::string> arguments, uint32_t callNumber,
                std::string& out) {
  for (size_t mark = line.find('&'); mark != StringRef::npos && mark + 1 < line.size();
       mark = line.find('&')) {
    const char code = line[mark + 1];
    out += line.take_front(mark);
    if (code == '0' || code == 'X' || code == 'x')
      out += std::to_string(code == '0' ? arguments.size() : callNumber);
    else if (!is(code, kDigit))
      out += line.substr(mark, code == '&' ? 1 : 2);
    else if (const size_t index = code - '1'; index < arguments.size())
      out += arguments[index];
    line = line.drop_front(mark + 2);
  }
  out += line;
}

using enum Keyword::Mark;

// Merlin would take PAGE, PAUSE and ENTRY for its own PAG, PAU and ENT, so they are no marks.
constexpr Keyword kDirectives[] = {
    {"EQU", equate, None, Role::OwnsLabel},
    {"=", equate, None, Role::OwnsLabel},
    {".EQU", equate, Hint, Role::OwnsLabel},
    {"DFB", bytes, None, Role::Directive, 1},
    {"DB", bytes, None, Role::Directive, 1},
    {".BYTE", bytes, Hint, Role::Directive, 1},
    {"DW", values, None, Role::Directive, 2},
    {".WORD", values, Hint, Role::Directive, 2},
    {"DDB", wordsHighFirst},
    {".DBYTE", wordsHighFirst, Hint},
    {"DS", space},
    {".BLOCK", space, Hint},
    {"ASC", text, None, Role::Directive, Plain},
    {".ASCII", text, Hint, Role::Directive, Plain},
    {"DCI", text, None, Role::Directive, LastHigh},
    {"STR", text, None, Role::Directive, Counted},
    {"DATE", date, Hint},
    {"IDNUM", timeOfDay, Proof},
    {"TIME", timeOfDay, Hint},
    {"MSB", highBit, Proof},
    {"ORG", origin},
    {".ORG", origin, Hint},
    {"DSECT", dummy, Proof},
    {"DEND", endDummy},
    {"DO", ifNotZero, None, Role::If},
    {"IFNE", ifSign, Proof, Role::If, Negative | Positive},
    {"IFEQ", ifSign, Proof, Role::If, Zero},
    {"IFLT", ifSign, Proof, Role::If, Negative},
    {"IFLE", ifSign, Proof, Role::If, Negative | Zero},
    {"IFGT", ifSign, Proof, Role::If, Positive},
    {"IFGE", ifSign, Proof, Role::If, Positive | Zero},
    {"ELSE", otherwise, None, Role::Else},
    {"FIN", endIf, None, Role::EndIf},
    {"FAIL", fail, Proof},
    {"INCLUDE", include, Proof},
    {".INCLUDE", include, Hint},
    {"CHN", chain, Proof},
    {"END", endSource, None, Role::End},
    {"MACLIB", macroLibrary, Proof},
    {"SYS", systemFile, Proof},
    {"INTERP", systemFile, Proof},
    {"X6502", enable65C02, Proof},
    {"SW16", enterSweet16, Proof},
    {"REL", relocatable},
    {"EXTRN", external, None, Role::OwnsLabel},
    {"REF", external, Proof, Role::OwnsLabel},
    {".REF", external, Hint, Role::OwnsLabel},
    {"ZREF", externalInPageZero, Proof, Role::OwnsLabel},
    {"ZXTRN", externalInPageZero, Proof, Role::OwnsLabel},
    {"ENTRY", entry},
    {"DEF", entry, Proof},
    {".DEF", entry, Hint},
    {"ZDEF", entry, Proof},
    {"CHR", ignore, Proof},
    {"IBUFSIZ", ignore, Proof},
    {"SBUFSIZ", ignore, Proof},
    {"LST", ignore},
    {".LIST", ignore},
    {".NOLIST", ignore, Hint},
    {"OBJ", ignore},
    {"PAGE", ignore},
    {".PAGE", ignore, Hint},
    {"PAUSE", ignore},
    {"REP", ignore},
    {"SBTL", ignore, Proof},
    {".TITLE", ignore, Hint},
    {"SKP", ignore},
    {".SKIP", ignore, Hint},
};

constexpr std::string_view kIncludeNames[] = {"%", "%.s", "%.asm", "%.txt"};

} // namespace

const Syntax& edasmSyntax() {
  static const Syntax syntax{
      .dialect = Dialect::Edasm,
      .title = "EDASM",
      .keywords =
          KeywordTable({kDirectives, sweet16Keywords(), edasmSweet16Keywords(),
                        instructionKeywords(Cpu::Cmos65C02), std::array{instructionKeyword("LSL", Op::ASL)}}),
      .includeNames = kIncludeNames,
      .logicOperators = "^|!",
      .octalPrefix = '@',
      .highQuote = false,
      .conditionalsNest = false,
      .value = item,
      .immediate = immediate,
      .forcedWidth = noForcedWidth,
      .address = selected,
      .meansAccumulator = bareOrLetterA,
      .looseKeyword = looseKeyword,
      .substitute = substitute,
  };
  return syntax;
}

} // namespace nibproof::assembler
