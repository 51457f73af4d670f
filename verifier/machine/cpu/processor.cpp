// The instruction loop, and the opcodes that all three CPUs have.
#include "verifier/machine/cpu/processor_parts.h"

namespace nibproof::machine {

namespace {
constexpr uint16_t kBreakVector = 0xFFFE;
} // namespace

inline void Processor::addBinary(uint8_t value) {
  Registers& r = registers;
  const unsigned sum = r.a + value + (r.flag(Registers::C) ? 1 : 0);
  r.setFlag(Registers::C, sum > 0xFF);
  r.setFlag(Registers::V, ((r.a ^ sum) & (value ^ sum) & 0x80) != 0);
  r.a = setNZ(sum);
}

void Processor::adc(uint8_t value) {
  Registers& r = registers;
  const uint8_t a = r.a;
  unsigned low = (a & 0x0F) + (value & 0x0F) + (r.flag(Registers::C) ? 1 : 0);
  addBinary(value);
  if (!r.flag(Registers::D))
    return;
  // The NMOS part keeps the binary Z, and takes N and V before the high digit is corrected.
  if (low > 9)
    low = ((low + 6) & 0x0F) + 0x10;
  unsigned sum = (a & 0xF0) + (value & 0xF0) + low;
  r.setFlag(Registers::N, (sum & 0x80) != 0);
  r.setFlag(Registers::V, ((a ^ sum) & (value ^ sum) & 0x80) != 0);
  if (sum >= 0xA0)
    sum += 0x60;
  r.setFlag(Registers::C, sum > 0xFF);
  r.a = nmos() ? sum : setNZ(sum);
  if (cmos())
    idle();
}

void Processor::sbc(uint8_t value) {
  Registers& r = registers;
  const int low = (r.a & 0x0F) - (value & 0x0F) - (r.flag(Registers::C) ? 0 : 1);
  addBinary(~value);
  if (!r.flag(Registers::D))
    return;
  // Each digit that borrowed loses 6. Only the 65C02 lets the low digit's correction borrow again.
  uint8_t result = r.a;
  if (low < 0)
    result = cmos() ? result - 6 : (result & 0xF0) | ((result - 6) & 0x0F);
  if (!r.flag(Registers::C))
    result -= 0x60;
  r.a = nmos() ? result : setNZ(result);
  if (cmos())
    idle();
}

/// The NMOS part takes the high byte from the start of the same page; the 65C02 spends a cycle to mend that.
void Processor::jumpIndirect() {
  const uint16_t vector = fetchWord();
  if (cmos())
    rereadOperand();
  const uint8_t low = bus_.read(vector);
  const uint16_t next = vector + 1;
  registers.pc = bus_.read(nmos() ? (vector & 0xFF00) | (next & 0xFF) : next) << 8 | low;
}

void Processor::interrupt(uint16_t vector) {
  fetch();
  pushWord(registers.pc);
  push(registers.p);
  registers.setFlag(Registers::I, true);
  if (!nmos())
    registers.setFlag(Registers::D, false);
  const uint8_t low = bus_.read(vector);
  registers.pc = bus_.read(vector + 1) << 8 | low;
  event_ = Event::Break;
}

[[gnu::always_inline]] inline bool Processor::execute6502(uint8_t opcode) {
  Registers& r = registers;
  // clang-format off
  switch (opcode) {
  // ORA
  case 0x09: ora(fetch()); break;
  case 0x05: ora(load(zeroPage())); break;
  case 0x15: ora(load(zeroPage(r.x))); break;
  case 0x0D: ora(load(absolute())); break;
  case 0x1D: ora(load(absolute(r.x))); break;
  case 0x19: ora(load(absolute(r.y))); break;
  case 0x01: ora(load(indirectX())); break;
  case 0x11: ora(load(indirectY())); break;
  // AND
  case 0x29: andA(fetch()); break;
  case 0x25: andA(load(zeroPage())); break;
  case 0x35: andA(load(zeroPage(r.x))); break;
  case 0x2D: andA(load(absolute())); break;
  case 0x3D: andA(load(absolute(r.x))); break;
  case 0x39: andA(load(absolute(r.y))); break;
  case 0x21: andA(load(indirectX())); break;
  case 0x31: andA(load(indirectY())); break;
  // EOR
  case 0x49: eor(fetch()); break;
  case 0x45: eor(load(zeroPage())); break;
  case 0x55: eor(load(zeroPage(r.x))); break;
  case 0x4D: eor(load(absolute())); break;
  case 0x5D: eor(load(absolute(r.x))); break;
  case 0x59: eor(load(absolute(r.y))); break;
  case 0x41: eor(load(indirectX())); break;
  case 0x51: eor(load(indirectY())); break;
  // ADC
  case 0x69: adc(fetch()); break;
  case 0x65: adc(load(zeroPage())); break;
  case 0x75: adc(load(zeroPage(r.x))); break;
  case 0x6D: adc(load(absolute())); break;
  case 0x7D: adc(load(absolute(r.x))); break;
  case 0x79: adc(load(absolute(r.y))); break;
  case 0x61: adc(load(indirectX())); break;
  case 0x71: adc(load(indirectY())); break;
  // LDA
  case 0xA9: r.a = setNZ(fetch()); break;
  case 0xA5: r.a = setNZ(load(zeroPage())); break;
  case 0xB5: r.a = setNZ(load(zeroPage(r.x))); break;
  case 0xAD: r.a = setNZ(load(absolute())); break;
  case 0xBD: r.a = setNZ(load(absolute(r.x))); break;
  case 0xB9: r.a = setNZ(load(absolute(r.y))); break;
  case 0xA1: r.a = setNZ(load(indirectX())); break;
  case 0xB1: r.a = setNZ(load(indirectY())); break;
  // CMP
  case 0xC9: compare(r.a, fetch()); break;
  case 0xC5: compare(r.a, load(zeroPage())); break;
  case 0xD5: compare(r.a, load(zeroPage(r.x))); break;
  case 0xCD: compare(r.a, load(absolute())); break;
  case 0xDD: compare(r.a, load(absolute(r.x))); break;
  case 0xD9: compare(r.a, load(absolute(r.y))); break;
  case 0xC1: compare(r.a, load(indirectX())); break;
  case 0xD1: compare(r.a, load(indirectY())); break;
  // SBC
  case 0xE9: sbc(fetch()); break;
  case 0xE5: sbc(load(zeroPage())); break;
  case 0xF5: sbc(load(zeroPage(r.x))); break;
  case 0xED: sbc(load(absolute())); break;
  case 0xFD: sbc(load(absolute(r.x))); break;
  case 0xF9: sbc(load(absolute(r.y))); break;
  case 0xE1: sbc(load(indirectX())); break;
  case 0xF1: sbc(load(indirectY())); break;
  // LDX, LDY
  case 0xA2: r.x = setNZ(fetch()); break;
  case 0xA6: r.x = setNZ(load(zeroPage())); break;
  case 0xB6: r.x = setNZ(load(zeroPage(r.y))); break;
  case 0xAE: r.x = setNZ(load(absolute())); break;
  case 0xBE: r.x = setNZ(load(absolute(r.y))); break;
  case 0xA0: r.y = setNZ(fetch()); break;
  case 0xA4: r.y = setNZ(load(zeroPage())); break;
  case 0xB4: r.y = setNZ(load(zeroPage(r.x))); break;
  case 0xAC: r.y = setNZ(load(absolute())); break;
  case 0xBC: r.y = setNZ(load(absolute(r.x))); break;
  // CPX, CPY, BIT
  case 0xE0: compare(r.x, fetch()); break;
  case 0xE4: compare(r.x, load(zeroPage())); break;
  case 0xEC: compare(r.x, load(absolute())); break;
  case 0xC0: compare(r.y, fetch()); break;
  case 0xC4: compare(r.y, load(zeroPage())); break;
  case 0xCC: compare(r.y, load(absolute())); break;
  case 0x24: bit(load(zeroPage())); break;
  case 0x2C: bit(load(absolute())); break;
  // STA, STX, STY
  case 0x85: store(zeroPage(), r.a); break;
  case 0x95: store(zeroPage(r.x), r.a); break;
  case 0x8D: store(absolute(), r.a); break;
  case 0x9D: store(absolute(r.x, Extra::Always), r.a); break;
  case 0x99: store(absolute(r.y, Extra::Always), r.a); break;
  case 0x81: store(indirectX(), r.a); break;
  case 0x91: store(indirectY(Extra::Always), r.a); break;
  case 0x86: store(zeroPage(), r.x); break;
  case 0x96: store(zeroPage(r.y), r.x); break;
  case 0x8E: store(absolute(), r.x); break;
  case 0x84: store(zeroPage(), r.y); break;
  case 0x94: store(zeroPage(r.x), r.y); break;
  case 0x8C: store(absolute(), r.y); break;
  // Shifts
  case 0x0A: modifyRegister<&Processor::asl>(r.a); break;
  case 0x06: modify<&Processor::asl>(zeroPage()); break;
  case 0x16: modify<&Processor::asl>(zeroPage(r.x)); break;
  case 0x0E: modify<&Processor::asl>(absolute()); break;
  case 0x1E: modify<&Processor::asl>(shiftedAbsoluteX()); break;
  case 0x2A: modifyRegister<&Processor::rol>(r.a); break;
  case 0x26: modify<&Processor::rol>(zeroPage()); break;
  case 0x36: modify<&Processor::rol>(zeroPage(r.x)); break;
  case 0x2E: modify<&Processor::rol>(absolute()); break;
  case 0x3E: modify<&Processor::rol>(shiftedAbsoluteX()); break;
  case 0x4A: modifyRegister<&Processor::lsr>(r.a); break;
  case 0x46: modify<&Processor::lsr>(zeroPage()); break;
  case 0x56: modify<&Processor::lsr>(zeroPage(r.x)); break;
  case 0x4E: modify<&Processor::lsr>(absolute()); break;
  case 0x5E: modify<&Processor::lsr>(shiftedAbsoluteX()); break;
  case 0x6A: modifyRegister<&Processor::ror>(r.a); break;
  case 0x66: modify<&Processor::ror>(zeroPage()); break;
  case 0x76: modify<&Processor::ror>(zeroPage(r.x)); break;
  case 0x6E: modify<&Processor::ror>(absolute()); break;
  case 0x7E: modify<&Processor::ror>(shiftedAbsoluteX()); break;
  // Counting
  case 0xC6: modify<&Processor::dec>(zeroPage()); break;
  case 0xD6: modify<&Processor::dec>(zeroPage(r.x)); break;
  case 0xCE: modify<&Processor::dec>(absolute()); break;
  case 0xDE: modify<&Processor::dec>(absolute(r.x, Extra::Always)); break;
  case 0xCA: modifyRegister<&Processor::dec>(r.x); break;
  case 0x88: modifyRegister<&Processor::dec>(r.y); break;
  case 0xE6: modify<&Processor::inc>(zeroPage()); break;
  case 0xF6: modify<&Processor::inc>(zeroPage(r.x)); break;
  case 0xEE: modify<&Processor::inc>(absolute()); break;
  case 0xFE: modify<&Processor::inc>(absolute(r.x, Extra::Always)); break;
  case 0xE8: modifyRegister<&Processor::inc>(r.x); break;
  case 0xC8: modifyRegister<&Processor::inc>(r.y); break;
  // Transfers and flags
  case 0xAA: transfer(r.x, r.a); break;
  case 0xA8: transfer(r.y, r.a); break;
  case 0x8A: transfer(r.a, r.x); break;
  case 0x98: transfer(r.a, r.y); break;
  case 0xBA: transfer(r.x, r.s); break;
  case 0x9A: idle(); r.s = r.x; break;
  case 0xEA: idle(); break;
  case 0x18: changeFlag(Registers::C, false); break;
  case 0x38: changeFlag(Registers::C, true); break;
  case 0x58: changeFlag(Registers::I, false); break;
  case 0x78: changeFlag(Registers::I, true); break;
  case 0xB8: changeFlag(Registers::V, false); break;
  case 0xD8: changeFlag(Registers::D, false); break;
  case 0xF8: changeFlag(Registers::D, true); break;
  // Stack
  case 0x48: pushRegister(r.a); break;
  case 0x08: pushRegister(r.p); break;
  case 0x68: r.a = setNZ(pullRegister()); break;
  case 0x28: r.p = pullRegister() | Registers::kAlwaysSet; break;
  // Branches and jumps
  case 0x10: branch(!r.flag(Registers::N)); break;
  case 0x30: branch(r.flag(Registers::N)); break;
  case 0x50: branch(!r.flag(Registers::V)); break;
  case 0x70: branch(r.flag(Registers::V)); break;
  case 0x90: branch(!r.flag(Registers::C)); break;
  case 0xB0: branch(r.flag(Registers::C)); break;
  case 0xD0: branch(!r.flag(Registers::Z)); break;
  case 0xF0: branch(r.flag(Registers::Z)); break;
  case 0x4C: r.pc = fetchWord(); break;
  case 0x6C: jumpIndirect(); break;
  case 0x00: interrupt(kBreakVector); break;
  // clang-format on
  case 0x20: // JSR. The 6502 pushes between the two bytes of the operand.
    if (w65816()) {
      const uint16_t target = fetchWord();
      rereadOperand();
      pushWord(r.pc - 1);
      r.pc = target;
    } else {
      const uint8_t low = fetch();
      idleOnStack();
      pushWord(r.pc);
      r.pc = bus_.read(r.pc) << 8 | low;
    }
    called();
    break;
  case 0x60: // RTS
    returning();
    r.pc = pullWord();
    fetch();
    break;
  case 0x40: // RTI
    r.p = pullRegister() | Registers::kAlwaysSet;
    r.pc = pullWord();
    break;
  default:
    return false;
  }
  return true;
}

Processor::Event Processor::run(uint64_t cycleLimit, uint32_t pcLimit) {
  event_ = Event::None;
  do {
    bus_.instruction = registers.pc;
    const uint8_t opcode = fetch();
    if (execute6502(opcode) || (!nmos() && execute65C02(opcode)))
      continue;
    if (w65816())
      execute65816(opcode);
    else
      event_ = Event::Undocumented;
  } while (event_ == Event::None && bus_.cycle < cycleLimit && registers.pc < pcLimit);
  return event_;
}

} // namespace nibproof::machine
