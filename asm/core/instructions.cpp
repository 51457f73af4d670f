// Choosing an instruction's addressing mode and size.
#include "asm/core/instructions.h"

#include "asm/core/assembler.h"
#include "asm/isa/disassemble.h"
#include "support/hex.h"

namespace nibproof::assembler {
namespace {

/// The modes that one way of writing an operand can mean.
struct Shape {
  std::optional<Mode> zeroPage;
  std::optional<Mode> absolute;
  std::optional<Mode> longAddress;
};

constexpr Shape kPlain{Mode::ZeroPage, Mode::Absolute, Mode::Long};
constexpr Shape kByX{Mode::ZeroPageX, Mode::AbsoluteX, Mode::LongX};
constexpr Shape kByY{Mode::ZeroPageY, Mode::AbsoluteY};
constexpr Shape kByS{Mode::StackRelative};
constexpr Shape kPointer{Mode::ZeroPageIndirect, Mode::Indirect};
constexpr Shape kPointerByX{Mode::IndirectX, Mode::AbsoluteIndirectX};
constexpr Shape kPointerThenY{Mode::IndirectY};
constexpr Shape kStackPointerThenY{Mode::StackIndirectY};
constexpr Shape kLongPointer{Mode::IndirectLong, Mode::AbsoluteIndirectLong};
constexpr Shape kLongPointerThenY{Mode::IndirectLongY};

Op currentOp(const Assembler& a) { return static_cast<Op>(a.keyword->argument); }

/// Merlin 8 refuses what XC has not enabled.
[[gnu::noinline]] void useLaterCpu(Assembler& a, Cpu cpu) {
  a.version.noteBeyond8();
  a.requireCpu(cpu);
}

void begin(Assembler& a, Encoded encoding) {
  if (encoding.since > a.settings.cpu)
    useLaterCpu(a, encoding.since);
  a.result.kind = Statement::Kind::Instruction;
}

void emit(Assembler& a, Encoded encoding, uint32_t operand, unsigned size) {
  begin(a, encoding);
  a.out.put(operand << 8 | encoding.opcode, size + 1);
}

/// Reads ",X" for `name` 'X'.
bool acceptIndex(Assembler& a, char name) {
  if (*a.at != ',')
    return false;
  const char* index = skip(a.at + 1, kBlank);
  if ((*index & ~0x20) != name || is(index[1], kWord | kDigit))
    return false;
  a.at = index + 1;
  return true;
}

void close(Assembler& a, char bracket) {
  if (const char* next = skip(a.at, kBlank); *next == bracket)
    a.at = next + 1;
  else
    a.unexpected("'" + Twine(bracket) + "'");
}

/// Merlin 8 reads the index's letter and no further.
[[gnu::noinline]] void skipAfterIndex(Assembler& a, const char* addressEnd) {
  if (a.syntax.dialect != Dialect::Merlin || *addressEnd != ',' || a.at == addressEnd ||
      !StringRef("+-").contains(*a.at))
    return;
  a.version.noteNot32();
  const StringRef rest = wordAt(a.at);
  a.report.warning(a.at, "Merlin ignores the '" + rest +
                             "' after the index; to count, it must come before the comma");
  a.at = rest.end();
}

/// What follows the address, given the bracket that came before it.
const Shape& readShape(Assembler& a, char bracket) {
  if (bracket == '[') {
    close(a, ']');
    return acceptIndex(a, 'Y') ? kLongPointerThenY : kLongPointer;
  }
  if (bracket == '(') {
    const Shape* inner = acceptIndex(a, 'X')   ? &kPointerByX
                         : acceptIndex(a, 'S') ? &kStackPointerThenY
                                               : nullptr;
    close(a, ')');
    if (inner == &kStackPointerThenY && !acceptIndex(a, 'Y'))
      a.unexpected("',Y'");
    return inner != nullptr ? *inner : acceptIndex(a, 'Y') ? kPointerThenY : kPointer;
  }
  return *a.at != ','          ? kPlain
         : acceptIndex(a, 'X') ? kByX
         : acceptIndex(a, 'Y') ? kByY
         : acceptIndex(a, 'S') ? kByS
                               : kPlain;
}

void immediate(Assembler& a, Op op, Value value, unsigned size, unsigned registerSize) {
  a.endOperand();
  a.dependsOnOrigin(value);
  if (op == Op::PEA)
    return emit(a, encode(op, Mode::Absolute), value.number(), 2);
  const Encoded encoding = encode(op, Mode::Immediate);
  if (!encoding.exists)
    a.report.error(a.line->operand, a.keyword->name + Twine(" has no immediate mode"));
  if (size > registerSize) {
    a.result.wide = true;
    a.requireCpu(Cpu::W65816);
  }
  emit(a, encoding, value.number(), size);
}

bool mayUseZeroPage(Assembler& a, Value value) {
  if (static_cast<uint32_t>(value.exact) > 0xFF) {
    if (value.exact >= 0 && value.exact <= 0xFFFF)
      return false;
    if (value.known && value.exact < 0 && value.exact >= -0xFF && !value.ahead)
      return a.version.copiesFault(a.line->operand,
                                   "a negative address wraps to page $FF, but in Merlin32 to page zero");
    if (value.number() > 0xFF ||
        (value.known &&
         a.version.follows32(a.line->operand, "this wraps to page zero, but Merlin32 makes it absolute")))
      return false;
  }
  if (!value.known || (a.settings.relocatable && value.places != 0))
    return false;
  if (!value.ahead)
    return true;
  if (!a.syntax.forwardZeroPage) {
    a.dependsOnDialect(a.line->operand, "a forward reference to page zero takes 3 bytes, but 2 in Merlin");
    return false;
  }
  if (value.smallAhead)
    a.dependsOnDialect(a.line->operand, "a forward reference to page zero takes 2 bytes, but 3 in EDASM");
  else if (!a.version.isBeyond8())
    a.report.error(
        a.line->operand,
        Twine("this is ") + hexByte(value.number()) +
            " but uses labels defined later, so Merlin would count 3 bytes and then emit 2; write " +
            a.keyword->name + ": for 3 bytes, or < before the operand for 2");
  return true;
}

void addressed(Assembler& a, Op op) {
  Width width = a.syntax.forcedWidth(a);
  const char bracket = *a.at == '(' || *a.at == '[' ? *a.at++ : '\0';
  if (bracket == '[' && width == Width::Long) // LDAL [P] says the same thing twice.
    width = Width::Any;
  const Value value = a.syntax.address(a);
  const char* addressEnd = a.at;
  const Shape* shape = &readShape(a, bracket);
  if (!a.atOperandEnd())
    skipAfterIndex(a, addressEnd);
  a.endOperand();
  a.dependsOnOrigin(value);
  const uint32_t number = value.number();

  const bool jumps = op == Op::JMP || op == Op::JSR || op == Op::JML || op == Op::JSL;
  if (a.syntax.dialect == Dialect::Sc && width == Width::Absolute && !jumps &&
      (shape == &kPointer || shape == &kPointerThenY)) {
    shape = shape == &kPointer ? &kLongPointer : &kLongPointerThenY;
    width = Width::Any;
  }
  const bool otherBank = value.known && number > 0xFFFF && number >> 16 != a.out.pc() >> 16;
  if (otherBank && number <= 0xFFFFFF && width == Width::Any && a.syntax.wideArithmetic &&
      a.settings.cpu == Cpu::W65816)
    width = Width::Long;
  if (jumps) {
    a.version.noteBeyond8(op == Op::JML || op == Op::JSL);
    if (op == Op::JML && shape == &kPointer)
      shape = &kLongPointer;
    if (width == Width::Long || shape == &kLongPointer)
      op = op == Op::JMP ? Op::JML : op == Op::JSR ? Op::JSL : op;
  }
  if (op == Op::PEI && shape == &kPlain)
    shape = &kPointer;

  const auto find = [op](std::optional<Mode> mode) { return mode ? encode(op, *mode) : Encoded{}; };
  const Encoded zeroPage = find(shape->zeroPage);
  const Encoded absolute = find(shape->absolute);
  if (width == Width::Long || (!zeroPage.exists && !absolute.exists)) {
    const Encoded longAddress = find(shape->longAddress);
    if (!longAddress.exists) {
      std::string pattern(operandPattern(shape->zeroPage.value_or(Mode::Absolute)));
      pattern.replace(pattern.find('%'), 1, width == Width::Long ? "long" : "address");
      a.report.error(a.line->operand, a.keyword->name + Twine(" cannot take the form ") + pattern);
    }
    return emit(a, longAddress, number, longAddress.exists ? 3 : 2);
  }
  if (zeroPage.exists &&
      (!absolute.exists || width == Width::ZeroPage || (width == Width::Any && mayUseZeroPage(a, value)))) {
    if (value.known && number > 0xFF && width != Width::ZeroPage && !absolute.exists)
      a.report.error(a.line->operand, "this mode of " + Twine(a.keyword->name) +
                                          " needs a zero-page address, not " + hexWord(number));
    else if (width == Width::Absolute)
      a.report.warning(a.line->operand, "this mode of " + Twine(a.keyword->name) +
                                            " has no absolute form, so it stays 2 bytes");
    return emit(a, zeroPage, number, 1);
  }
  if (width == Width::ZeroPage)
    a.report.warning(a.line->operand, "this mode of " + Twine(a.keyword->name) +
                                          " has no zero-page form, so it stays 3 bytes");
  if (otherBank && width != Width::Absolute && op != Op::PEA) {
    if (value.exact < 0 || (a.settings.cpu != Cpu::W65816 && !a.version.isBeyond8()))
      a.report.error(a.line->operand, "the address " +
                                          (value.exact < 0 ? std::to_string(value.exact) : hexWord(number)) +
                                          " does not fit in 16 bits");
    else
      a.report.warning(a.line->operand, "the bank of " + hexWord(number) + " is dropped");
  }
  emit(a, absolute, number, 2);
}

void general(Assembler& a) {
  const Op op = currentOp(a);
  const bool byIndex = op == Op::LDX || op == Op::LDY || op == Op::CPX || op == Op::CPY;
  const unsigned registerSize = (byIndex ? a.settings.wideIndex : a.settings.wideAccumulator) ? 2 : 1;
  unsigned size = registerSize;
  if (Value value; a.syntax.immediate(a, value, size))
    immediate(a, op, value, size, registerSize);
  else
    addressed(a, op);
}

void accumulatorOrGeneral(Assembler& a) {
  if (a.syntax.meansAccumulator(a))
    emit(a, encode(currentOp(a), Mode::Accumulator), 0, 0);
  else
    general(a);
}

void implied(Assembler& a) { emit(a, encode(currentOp(a), Mode::Implied), 0, 0); }

/// SEC then XCE enters emulation mode, where the registers are 8 bits wide. Merlin 8 takes any XCE so.
void exchangeCarry(Assembler& a) {
  a.stopReplay();
  const auto last = a.out.lastBytes(1);
  const bool afterSec = !last.empty() && last[0] == encode(Op::SEC, Mode::Implied).opcode;
  if ((a.settings.wideAccumulator || a.settings.wideIndex) &&
      (afterSec || !a.version.follows32(a.line->op.begin(), "Merlin 8 makes the registers 8 bits wide after "
                                                            "any XCE, and Merlin32 only after SEC and XCE")))
    a.settings.wideAccumulator = a.settings.wideIndex = false;
  implied(a);
}

/// To Merlin 8, all that follows BRK is a comment. Merlin32 emits it as a second byte.
void breakWithSignature(Assembler& a) {
  implied(a);
  if (a.atOperandEnd() || a.syntax.dialect != Dialect::Merlin)
    return;
  const StringRef name = between(a.at, skip(a.at + 1, a.syntax.nameChars));
  if ((is(*a.at, kDigit) || StringRef("#$%{<>").contains(*a.at) || a.names.isDefined(name)) &&
      a.version.follows32(a.at, "Merlin 8 drops the operand of BRK, and Merlin32 emits it")) {
    a.out.put(static_cast<uint8_t>(a.value().number()));
    a.endOperand();
  }
}

void branch(Assembler& a) {
  const Encoded near = encode(currentOp(a), Mode::Relative);
  const Encoded encoding = near.exists ? near : encode(currentOp(a), Mode::RelativeLong);
  begin(a, encoding);
  emitBranch(a, encoding.opcode, near.exists ? 1 : 2);
}

/// REP, SEP, COP and WDM take one byte, with or without `#`.
void oneByte(Assembler& a) {
  constexpr uint32_t kAccumulatorFlag = 0x20;
  constexpr uint32_t kIndexFlag = 0x10;
  const Op op = currentOp(a);
  const bool setsFlags = op == Op::REP || op == Op::SEP;
  a.version.noteBeyond8(a.accept('#'));
  const bool given = setsFlags || !a.atOperandEnd();
  const uint32_t number = given ? a.value().number() : 0;
  a.endOperand();
  emit(a, encode(op, Mode::Immediate), number, given || !a.version.isBeyond8() ? 1 : 0);
  // S-C leaves the width of each immediate to its ##.
  if (setsFlags && a.syntax.dialect == Dialect::Merlin) {
    a.stopReplay();
    if (number & kAccumulatorFlag)
      a.settings.wideAccumulator = op == Op::REP;
    if (number & kIndexFlag)
      a.settings.wideIndex = op == Op::REP;
  }
}

/// S-C takes the banks of two addresses. Merlin32 also takes the banks themselves. Both put the
/// destination first in the code, where Merlin 8 keeps the order of the source.
void blockMove(Assembler& a) {
  const auto bank = [&] {
    const uint32_t number = a.value().number();
    const bool isAddress = a.syntax.dialect == Dialect::Sc || (number > 0xFF && a.version.isBeyond8());
    return (isAddress ? number >> 16 : number) & 0xFF;
  };
  const uint32_t from = bank();
  if (!a.acceptComma())
    a.unexpected("a comma and the destination");
  const uint32_t to = bank();
  a.endOperand();
  const bool asWritten =
      a.syntax.dialect == Dialect::Merlin && from != to && !a.version.isBeyond8() &&
      !a.version.follows32(a.line->operand,
                           "the first bank is the destination in Merlin 8, but the source in Merlin32");
  emit(a, encode(currentOp(a), Mode::BlockMove), asWritten ? to << 8 | from : from << 8 | to, 2);
}

} // namespace

void emitBranch(Assembler& a, uint8_t opcode, unsigned size) {
  const Value target = a.syntax.address(a);
  a.endOperand();
  const int distance = static_cast<int16_t>(target.number() - (a.out.pc() + 1 + size));
  const int excess = std::max(distance - INT8_MAX, INT8_MIN - distance);
  if (target.known && size == 1 && excess > 0)
    a.report.error(a.line->operand,
                   "branch out of range by " + Twine(excess) + (excess == 1 ? " byte: " : " bytes: ") +
                       hexWord(target.number()) + " is " + Twine(std::abs(distance)) +
                       (distance > 0 ? " ahead, and the limit is 127" : " back, and the limit is 128"));
  a.out.put(opcode);
  a.out.put(static_cast<uint32_t>(distance), size);
}

Keyword instructionKeyword(std::string_view name, Op op) {
  const auto has = [op](Mode mode) { return encode(op, mode).exists; };
  const auto handler = op == Op::XCE                                    ? exchangeCarry
                       : op == Op::BRK                                  ? breakWithSignature
                       : has(Mode::Implied)                             ? implied
                       : has(Mode::Relative) || has(Mode::RelativeLong) ? branch
                       : has(Mode::Accumulator)                         ? accumulatorOrGeneral
                       : has(Mode::BlockMove)                           ? blockMove
                       : has(Mode::Immediate) && !has(Mode::Absolute)   ? oneByte
                                                                        : general;
  return {name, handler, Keyword::Mark::None, Keyword::Role::Instruction, static_cast<uint8_t>(op)};
}

std::vector<Keyword> instructionKeywords(Cpu cpu) {
  std::vector<Keyword> keywords = {instructionKeyword("BLT", Op::BCC), instructionKeyword("BGE", Op::BCS)};
  std::array<bool, kOpCount> seen{true};
  for (unsigned opcode = 0; opcode < 256; ++opcode)
    if (const Op op = decode(cpu, static_cast<uint8_t>(opcode)).op;
        !std::exchange(seen[static_cast<size_t>(op)], true))
      keywords.push_back(instructionKeyword(mnemonic(op), op));
  return keywords;
}

} // namespace nibproof::assembler
