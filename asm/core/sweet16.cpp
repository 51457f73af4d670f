// Sweet 16, the 16-bit interpreter in the Integer BASIC ROM. Its code is data to the 6502.
#include "asm/core/assembler.h"
#include "asm/core/instructions.h"

namespace nibproof::assembler {
namespace {

constexpr uint32_t kRegisters = 16;
/// LD and ST become LD @ and ST @ by this much.
constexpr uint8_t kIndirect = 0x20;

/// ADD, SUB and SET are common names for macros, so a missing macro must not become one of these.
void checkEnabled(Assembler& a) {
  if (!a.settings.sweet16 && a.syntax.dialect != Dialect::Edasm)
    a.report.error(a.line->op.begin(), "unknown instruction '" + a.line->op + "'; for Sweet 16, put " +
                                           (a.syntax.dialect == Dialect::Sc ? ".OP SW16" : "SW") +
                                           " above it");
}

/// R0 to R15 need no equates.
uint8_t readRegister(Assembler& a) {
  const char* start = a.at;
  const StringRef name = between(start, skip(start, a.syntax.nameChars));
  uint32_t number = 0;
  if (name.size() > 1 && (name[0] & ~0x20) == 'R' && !name.drop_front().getAsInteger(10, number) &&
      !a.names.isDefined(name))
    a.at = name.end();
  else
    number = a.expression().number();
  if (number >= kRegisters)
    a.report.error(start, "Sweet 16 has registers 0 to 15, not " + Twine(number));
  return number % kRegisters;
}

void emitWithRegister(Assembler& a, uint8_t opcode) {
  checkEnabled(a);
  const uint8_t number = readRegister(a);
  a.endOperand();
  a.out.put(opcode | number);
}

void direct(Assembler& a) { emitWithRegister(a, a.keyword->argument); }

void either(Assembler& a) { emitWithRegister(a, a.keyword->argument + (a.accept('@') ? kIndirect : 0)); }

void indirect(Assembler& a) {
  a.accept('@');
  direct(a);
}

/// STP is also an instruction of the 65816.
void storeAndPop(Assembler& a) {
  if (a.syntax.dialect == Dialect::Edasm || (a.settings.sweet16 && !a.atOperandEnd()))
    return indirect(a);
  static const Keyword stop = instructionKeyword("STP", Op::STP);
  a.keyword = &stop;
  stop.handler(a);
}

void emitWithWord(Assembler& a, uint8_t opcode) {
  const Value value = a.value();
  a.endOperand();
  a.out.put(opcode);
  a.out.put(value.number(), 2);
}

void set(Assembler& a) {
  checkEnabled(a);
  const uint8_t number = readRegister(a);
  if (!a.acceptComma())
    a.unexpected("a comma and a value");
  emitWithWord(a, a.keyword->argument | number);
}

void withWord(Assembler& a) { emitWithWord(a, a.keyword->argument); }

void alone(Assembler& a) {
  checkEnabled(a);
  a.out.put(a.keyword->argument);
}

void shortBranch(Assembler& a) {
  checkEnabled(a);
  emitBranch(a, a.keyword->argument, 1);
}

void longBranch(Assembler& a) { emitBranch(a, a.keyword->argument, 2); }

constexpr Keyword op(std::string_view name, void (*handler)(Assembler&), uint8_t opcode) {
  return {name, handler, Keyword::Mark::None, Keyword::Role::Sweet16, opcode};
}

constexpr Keyword kSweet16[] = {
    op("RTN", alone, 0x00),        op("BR", shortBranch, 0x01),  op("BNC", shortBranch, 0x02),
    op("BC", shortBranch, 0x03),   op("BP", shortBranch, 0x04),  op("BM", shortBranch, 0x05),
    op("BZ", shortBranch, 0x06),   op("BNZ", shortBranch, 0x07), op("BM1", shortBranch, 0x08),
    op("BNM1", shortBranch, 0x09), op("BK", alone, 0x0A),        op("RS", alone, 0x0B),
    op("BS", shortBranch, 0x0C),   op("SET", set, 0x10),         op("LD", either, 0x20),
    op("ST", either, 0x30),        op("LDD", indirect, 0x60),    op("STD", indirect, 0x70),
    op("POP", indirect, 0x80),     op("STP", storeAndPop, 0x90), op("ADD", direct, 0xA0),
    op("SUB", direct, 0xB0),       op("POPD", indirect, 0xC0),   op("CPR", direct, 0xD0),
    op("INR", direct, 0xE0),       op("DCR", direct, 0xF0),      op("NUL", alone, 0x0D),
    op("BNM", shortBranch, 0x09),
};

constexpr Keyword kEdasmSweet16[] = {
    op("CPIM", withWord, 0x0D), op("BRL", longBranch, 0x0E), op("BSL", longBranch, 0x0F),
    op("LDI", direct, 0x40),    op("STI", direct, 0x50),     op("LDP", direct, 0x80),
};

} // namespace

std::span<const Keyword> sweet16Keywords() { return kSweet16; }
std::span<const Keyword> edasmSweet16Keywords() { return kEdasmSweet16; }

} // namespace nibproof::assembler
