// Merlin 8 and Merlin32. asm/core/merlin_version.h chooses where they differ.
#include "asm/core/directives.h"
#include "asm/core/instructions.h"
#include "asm/core/linkage.h"
#include "asm/dialect/dialects.h"
#include "asm/dialect/merlin_operands.h"
#include "asm/dialect/merlin_text.h"
#include "asm/source/limits.h"
#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::assembler {
namespace {

using namespace directive;
using namespace merlin;
using Role = Keyword::Role;

// Data and origins

void merlinEquate(Assembler& a) {
  const bool hasHash = *a.at == '#';
  equate(a);
  if (SymbolEntry* symbol = hasHash && !a.line->label.empty() ? a.names.find(a.line->label) : nullptr)
    symbol->hasHash = a.anyHashEquate() = true;
}

void addresses(Assembler& a) {
  a.version.noteBeyond8();
  list(a);
}

void space(Assembler& a) {
  if (a.accept('\\')) {
    const uint32_t rest = -a.out.pc() & 0xFF;
    const bool wholePage =
        rest == 0 && a.version.copiesFault(a.line->operand, "on a page boundary this adds nothing, but "
                                                            "Merlin32 adds a whole page");
    return fill(a, Value::of(wholePage ? 0x100 : rest));
  }
  const Value count = a.value();
  const bool negative =
      !count.wide && count.number() >= 0x8000 && count.number() + (a.out.pc() & 0xFFFF) > 0x10000;
  if (!count.known || !negative)
    return fill(a, count);
  const int distance = static_cast<int16_t>(count.number());
  a.result.moved = true;
  a.version.noteNot32(*a.line->operand == '-');
  if (!a.out.seek(distance))
    failGuard(a, "the count is " + Twine(distance) + ", which backs up past the start of the file");
  else if (*a.line->operand != '-' && !a.out.dummy())
    a.report.warning(a.line->operand,
                     "the count is " + Twine(distance) + ", so what follows overwrites the bytes above");
}

void checksum(Assembler& a) { a.out.put(a.out.checksum()); }

void origin(Assembler& a) {
  if (a.atOperandEnd())
    return a.origins.set(
        {.exact = static_cast<int32_t>(a.out.loadAddress()), .wide = a.out.inHigherBank(), .places = 1});
  const Value value = a.value();
  a.endOperand();
  if (value.places != 0 && !a.out.dummy())
    a.dependsOnDialect(a.line->operand, "this origin leaves no gap in the output, but in EDASM it does");
  if (value.known)
    a.origins.set(value);
}

void dummy(Assembler& a) {
  const Value value = a.value();
  a.endOperand();
  a.version.noteNot32(a.out.dummy());
  const StringRef label = a.line->label;
  const bool labelsSection =
      !label.empty() && value.number() != a.out.pc() &&
      a.version.follows32(label.begin(),
                          "this label gets the address before the DUM, but in Merlin32 the one after");
  if (!label.empty() && !labelsSection)
    a.names.define(label, a.here(), Binding::Location);
  a.origins.beginDummy(value.number());
  if (labelsSection)
    a.names.define(label, a.here(), Binding::Location);
}

void guard(Assembler& a) {
  const bool isLimit = a.accept('\\');
  a.version.noteNot32(isLimit);
  const Value value = a.value();
  a.endOperand();
  if (value.known && isLimit && a.out.pc() > value.number())
    failGuard(a, "ERR: the code runs " + Twine(a.out.pc() - value.number()) + " bytes past " +
                     hexWord(value.number()));
  else if (value.known && !isLimit && value.number() != 0)
    failGuard(a, "ERR: " + between(a.line->operand, a.at) + " is " + hexWord(value.number()) + ", not 0");
}

void keyboard(Assembler& a) {
  const StringRef name = a.line->label;
  if (name.empty())
    return a.names.equate({});
  if (!a.names.isDefined(name))
    a.report.stop(a.line->op.begin(),
                  "KBD asks for the value of " + name + "; give it with -D " + name + "=VALUE");
}

void variables(Assembler& a) {
  constexpr StringRef kNames[] = {"]1", "]2", "]3", "]4", "]5", "]6", "]7", "]8"};
  a.version.noteNot32();
  for (StringRef name : kNames) {
    a.names.define(name, a.value(), Binding::Variable);
    if (!a.accept(';'))
      break;
  }
  a.endOperand();
}

void objectAddress(Assembler& a) { a.version.noteNot32(); }

// Files

/// Merlin32 reads a USE file once. Merlin 8 reads it again, and refuses its labels.
void use(Assembler& a) {
  const std::optional<uint32_t> file = readIncludedFile(a);
  if (file && !(a.reader.hasRead(*file) && a.names.hasConstantsFrom(*file)))
    enterFile(a, *file);
}

void save(Assembler& a) {
  a.out.file().name = readFileName(a);
  a.out.truncate();
  a.out.closeFile();
}

void toDisk(Assembler& a) {
  a.out.truncate();
  a.out.closeFile();
  a.out.file().name = readFileName(a);
}

void fileType(Assembler& a) {
  const StringRef name = wordAt(a.at);
  constexpr std::pair<StringRef, uint8_t> kTypes[] = {
      {"TXT", 0x04}, {"BIN", 0x06}, {"LIB", 0xB2}, {"S16", 0xB3}, {"RTL", 0xB4}, {"EXE", 0xB5},
      {"PIF", 0xB6}, {"TIF", 0xB7}, {"NDA", 0xB8}, {"CDA", 0xB9}, {"TOL", 0xBA}, {"DVR", 0xBB},
      {"DRV", 0xBB}, {"LDF", 0xBC}, {"FST", 0xBD}, {"SYS", 0xFF}};
  const auto* named =
      llvm::find_if(kTypes, [&](const auto& type) { return name.equals_insensitive(type.first); });
  const SymbolEntry* equate =
      named != std::end(kTypes) && a.names.isDefined(name) ? a.names.find(name) : nullptr;
  const bool byName = named != std::end(kTypes) && (equate == nullptr || equate->value.number() > UINT8_MAX);
  a.out.file().fileType = byName ? named->second : static_cast<uint8_t>(a.value().number());
  constexpr uint8_t kFirstLoadFile = 0xB3;
  constexpr uint8_t kLastLoadFile = 0xBE;
  if (const uint8_t type = a.out.file().fileType;
      a.settings.relocatable && type >= kFirstLoadFile && type <= kLastLoadFile)
    a.report.warning(a.line->operand,
                     "a file of this type is OMF, which nibproof does not write; the output is "
                     "the module's bytes as they lie in memory");
}

// Switches

bool operandIs(const Assembler& a, StringRef word) { return wordAt(a.at).equals_insensitive(word); }

void nextCpu(Assembler& a) {
  Cpu& cpu = a.settings.cpu;
  cpu = operandIs(a, "OFF") ? Cpu::Nmos6502 : cpu == Cpu::Nmos6502 ? Cpu::Cmos65C02 : Cpu::W65816;
  a.settings.cpuSteps = cpu == Cpu::Nmos6502 ? 0 : std::min(a.settings.cpuSteps + 1, 2);
}

void registerWidths(Assembler& a) {
  const Value bits = a.value();
  a.endOperand();
  if (bits.number() > 3)
    a.report.error(a.line->operand, "MX takes %00 to %11");
  a.version.noteBeyond8(a.settings.cpuSteps < 2);
  a.settings.cpu = Cpu::W65816;
  a.settings.wideAccumulator = (bits.number() & 2) == 0;
  a.settings.wideIndex = (bits.number() & 1) == 0;
}

void sweet16(Assembler& a) { a.settings.sweet16 = true; }
void countCycles(Assembler& a) {
  a.settings.cycleTotal = operandIs(a, "OFF") ? std::nullopt : std::optional<uint32_t>(0);
}
void letterCase(Assembler& a) { a.names.setCaseSensitive(!operandIs(a, "IN")); }

void date(Assembler& a) {
  if (is(*a.at, kDigit))
    a.report.error(a.at, "DAT with a number puts the date in the output, which nibproof does not do");
}

// Conditions, loops and macros

/// IF c=]1 compares two characters. Merlin 16's IF MX is an expression.
void ifCharacter(Assembler& a) {
  if (is(a.at[0], kLineEnd) || is(a.at[1], kBlank | kLineEnd) || (a.at[0] == 'M' && a.at[1] == 'X'))
    return ifNotZero(a);
  if (is(a.at[1], kWord | kDigit) && a.reader.top().call == 0)
    a.report.warning(a.at, "IF compares the first and third characters of its operand; DO tests a value");
  a.conditions.begin(a.at[0] == a.at[2]);
}

void merlinElse(Assembler& a) {
  a.conditions.invert();
  if (a.conditions.withinFalse() &&
      a.version.copiesFault(a.line->op.begin(), "a false condition lies round this ELSE, but Merlin32 "
                                                "assembles what follows it"))
    a.conditions.resume();
}

void loop(Assembler& a) {
  const Value turns = a.value();
  a.endOperand();
  if (turns.known && turns.number() > limits::kLoopCount)
    a.report.error(a.line->operand,
                   "LUP repeats at most " + Twine(limits::kLoopCount) + " times, not " + Twine(turns.exact));
  if (turns.known && turns.number() != 0 && turns.number() <= limits::kLoopCount)
    a.reader.beginLoop(turns.number());
  else
    skipLoop(a);
}

void endLoop(Assembler& a) {
  if (!a.reader.endLoop())
    a.report.error(a.line->op.begin(), "--^ ends a loop, but no LUP is open");
}

void macro(Assembler& a) {
  if (a.line->label.empty())
    return a.report.stop(a.line->op.begin(), "MAC needs the macro's name in the label field");
  defineMacro(a, a.line->label, a.conditions.skipping());
}

/// Past a string, or past a character constant, whose closing quote is optional.
const char* afterQuoted(const char* quote, const char* argument, const Line& line) {
  const size_t close = between(quote + 1, line.text.end()).find(*quote);
  if (close != StringRef::npos && (close <= 2 || *argument == *quote))
    return quote + close + 2;
  return std::min(quote + 2, line.text.end());
}

/// Blanks after a `;` end the call in Merlin 8. Merlin32 reads on, which matters if the macro has a use for
/// more.
void skipToArgument(Assembler& a, const Macro& called, size_t number) {
  const char* next = skip(a.at, kBlank);
  if (!is(*next, kFieldEnd) && called.body.text.contains("]" + std::to_string(number)) &&
      a.version.follows32(next, "a blank ends the arguments in Merlin 8, but not in Merlin32"))
    a.at = next;
}

void call(Assembler& a, StringRef name) {
  const Macro* found = assembler::findMacro(a, name, true);
  if (found == nullptr) {
    a.stopReplay();
    a.report.error(name.begin(), "unknown macro '" + name + "'");
    return;
  }
  std::vector<std::string> arguments;
  for (bool more = !a.atOperandEnd(); more;
       more = a.at[0] == ';' && (a.at[1] != '@' || !is(a.at[2], kBlank)) && a.accept(';')) {
    if (is(*a.at, kBlank))
      skipToArgument(a, *found, arguments.size() + 1);
    const char* start = a.at;
    while (!a.atOperandEnd())
      a.at = *a.at == '"' || *a.at == '\'' ? afterQuoted(a.at, start, *a.line) : a.at + 1;
    arguments.emplace_back(start, a.at);
  }
  assembler::callMacro(a, name, found->body, std::move(arguments));
}

void callByName(Assembler& a) { call(a, a.line->op); }

void callByOperand(Assembler& a) {
  const StringRef name = between(a.at, skip(a.at, a.syntax.nameChars));
  a.at = name.end();
  a.at = a.atOperandEnd() ? skip(a.at, kBlank) : a.at + 1;
  call(a, name);
}

/// A parameter that was not given stays as it is, and is then an unknown variable.
void substitute(StringRef line, std::span<const std::string> arguments, uint32_t, std::string& out) {
  for (size_t mark = line.find(']'); mark != StringRef::npos && mark + 1 < line.size();
       mark = line.find(']')) {
    const auto number = static_cast<size_t>(line[mark + 1] - '0');
    const bool given = number <= std::min<size_t>(arguments.size(), 9);
    out += line.take_front(given ? mark : mark + 1);
    if (given)
      out += number == 0 ? std::to_string(arguments.size()) : arguments[number - 1];
    line = line.drop_front(given ? mark + 2 : mark + 1);
  }
  out += line;
}

/// A macro's name, or a keyword by its first three letters.
const Keyword* looseKeyword(Assembler& a) {
  static constexpr Keyword kCall{"", callByName};
  Line& line = *a.line;
  if (assembler::findMacro(a, line.op, true) != nullptr)
    return &kCall;
  // Merlin 16's and Merlin32's. They are in no table, so that a macro may have such a name.
  static constexpr Keyword kLinkerWords[] = {{"AUX", ignore}, {"XPL", ignore}, {"ASM", linkerCommand}};
  for (const Keyword& word : kLinkerWords)
    if (line.op.equals_insensitive(word.name))
      return &word;
  const Keyword* keyword = a.syntax.keywords.find(line.op.take_front(3));
  for (const StringRef longer : {"ELSE", "DEND"})
    if (line.op.take_front(3).equals_insensitive(longer.drop_back()))
      keyword = a.syntax.keywords.find(longer);
  if (keyword == nullptr || line.op.size() <= 3)
    return keyword;
  if (line.op.size() > 4 && StringRef("#($").contains(line.op[3])) {
    line.op = line.op.take_front(3);
    line.operand = line.op.end();
  } else if (keyword->role == Role::End ||
             (keyword->handler == date && !line.op.equals_insensitive("DATE")) ||
             (line.op.size() > 4 && keyword->role == Role::Instruction)) {
    a.report.warning(line.op.begin(),
                     "Merlin reads only three letters, so '" + line.op + "' is " + keyword->name);
  }
  return keyword;
}

using enum Keyword::Mark;

constexpr Keyword kDirectives[] = {
    {"EQU", merlinEquate, None, Role::OwnsLabel},
    {"=", merlinEquate, None, Role::OwnsLabel},
    {"KBD", keyboard, Proof, Role::OwnsLabel},
    {"VAR", variables, Proof},
    {"DFB", list, None, Role::Directive, 1},
    {"DB", list, None, Role::Directive, 1},
    {"DA", list, Proof, Role::Directive, 2},
    {"DW", list, None, Role::Directive, 2},
    {"ADR", addresses, Proof, Role::Directive, 3},
    {"ADRL", addresses, Proof, Role::Directive, 4},
    {"DDB", listHighFirst},
    {"DS", space},
    {"CHK", checksum, Proof},
    {"ERR", guard, Proof},
    {"ORG", origin},
    {"DUM", dummy, Proof, Role::OwnsLabel},
    {"DEND", endDummy},
    {"PUT", include, Proof},
    {"USE", use, Proof},
    {"SAV", save, Proof},
    {"DSK", toDisk, Proof},
    {"TYP", fileType, Proof},
    {"END", endSource, None, Role::End},
    {"DO", ifNotZero, None, Role::If},
    {"IF", ifCharacter, Proof, Role::If},
    {"ELSE", merlinElse, None, Role::Else},
    {"FIN", endIf, None, Role::EndIf},
    {"LUP", loop, Proof, Role::Loop},
    {"--^", endLoop, Proof, Role::EndLoop},
    {"MAC", macro, Proof, Role::Macro},
    {"<<<", endMacro, Proof, Role::EndMacro},
    {"EOM", endMacro, Proof, Role::EndMacro},
    {"PMC", callByOperand, Proof},
    {">>>", callByOperand, Proof},
    {"XC", nextCpu, Proof},
    {"MX", registerWidths, Proof},
    {"SW", sweet16, Proof},
    {"CYC", countCycles, Proof},
    {"CAS", letterCase, Proof},
    {"DAT", date, Proof},
    {"REL", relocatable},
    {"EXT", external, Proof, Role::OwnsLabel},
    {"EXD", externalInPageZero, Proof, Role::OwnsLabel},
    {"LNK", linkerCommand, Proof},
    {"ENT", entry, Proof},
    {"AST", ignore, Proof},
    {"EXP", ignore, Proof},
    {"LST", ignore},
    {"LSTDO", ignore, Proof},
    {"OBJ", objectAddress},
    {"PAG", ignore, Proof},
    {"PAU", ignore, Proof},
    {"SKP", ignore},
    {"TR", ignore, Proof},
    {"TTL", ignore, Proof},
    {"USR", ignore, Proof},
};

/// ProDOS Merlin appends .S; DOS 3.3 Merlin puts T. in front.
constexpr std::string_view kIncludeNames[] = {"%.s", "%", "T.%", "%.asm"};

} // namespace

const Syntax& merlinSyntax() {
  static const Syntax syntax{
      .dialect = Dialect::Merlin,
      .title = "Merlin",
      .keywords = KeywordTable(
          {kDirectives, merlinTextKeywords(), sweet16Keywords(), instructionKeywords(Cpu::W65816)}),
      .defaultOrigin = 0x8000,
      .caseSensitive = true,
      .nameChars = kWord | kDigit,
      .rareNameChars = kSign,
      .localPrefix = ':',
      .variablePrefix = ']',
      .macroLabelsArePrivate = true,
      .includeNames = kIncludeNames,
      .logicOperators = "&.!",
      .comparisons = "<=>#",
      .forwardZeroPage = true,
      .value = selected,
      .immediate = immediate,
      .forcedWidth = forcedWidth,
      .address = plainExpression,
      .meansAccumulator = meansAccumulator,
      .looseKeyword = looseKeyword,
      .substitute = substitute,
  };
  return syntax;
}

} // namespace nibproof::assembler
