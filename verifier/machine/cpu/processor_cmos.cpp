// The opcodes that the 65C02 and the 65816 add.
#include "verifier/machine/cpu/processor_parts.h"

namespace nibproof::machine {

namespace {
constexpr uint16_t kCopVector = 0xFFF4;
} // namespace

/// A IIgs shows its I/O page in banks 0, 1, $E0 and $E1.
uint16_t Processor::inBankZero(Address address) {
  const unsigned bankPair = address >> 16 & 0xFE;
  if ((bankPair == 0 || bankPair == 0xE0) && samePage(address & 0xFFFF, kIoPage))
    return address;
  event_ = Event::OtherBank;
  return registers.pc;
}

Processor::Address Processor::longAddress() {
  const uint16_t low = fetchWord();
  return fetch() << 16 | low;
}

Processor::Address Processor::longPointer(uint16_t at) {
  Address address = 0;
  for (unsigned byte = 0; byte < 3; ++byte)
    address |= bus_.read(at + byte) << (8 * byte);
  return address;
}

Processor::Address Processor::stackRelative() {
  const uint8_t offset = fetch();
  rereadOperand();
  return kStackPage + registers.s + offset;
}

Processor::Address Processor::stackIndirectY() {
  const Address at = stackRelative();
  const uint8_t low = bus_.read(at);
  const uint8_t high = bus_.read(at + 1);
  bus_.read(at + 1);
  return (registers.dataBank << 16 | high << 8 | low) + registers.y;
}

uint8_t Processor::tsb(uint8_t value) {
  registers.setFlag(Registers::Z, (value & registers.a) == 0);
  return value | registers.a;
}

uint8_t Processor::trb(uint8_t value) { return tsb(value) & ~registers.a; }

/// The eight operations on A, which an opcode's top three bits choose.
void Processor::accumulate(uint8_t opcode, Address address) {
  Registers& r = registers;
  address &= addressMask_;
  // clang-format off
  switch (opcode >> 5) {
  case 0: ora(load(address)); break;
  case 1: andA(load(address)); break;
  case 2: eor(load(address)); break;
  case 3: adc(load(address)); break;
  case 4: store(address, r.a); break;
  case 5: r.a = setNZ(load(address)); break;
  case 6: compare(r.a, load(address)); break;
  default: sbc(load(address)); break;
  }
  // clang-format on
}

uint16_t Processor::indexedVector(uint16_t base) {
  rereadOperand();
  const uint8_t low = bus_.read(base + registers.x);
  return bus_.read(base + registers.x + 1) << 8 | low;
}

void Processor::jumpLong(Address address) {
  registers.pc = address;
  if (address >= Bus::kSize)
    event_ = Event::OtherBank;
}

void Processor::setWideFlags(uint16_t value) {
  registers.setFlag(Registers::N, (value & 0x8000) != 0);
  registers.setFlag(Registers::Z, value == 0);
}

/// Moves one byte, and runs again until the whole accumulator has counted past 0.
void Processor::moveBlock(int step) {
  Registers& r = registers;
  r.dataBank = fetch();
  const uint8_t sourceBank = fetch();
  store(r.dataBank << 16 | r.y, load(sourceBank << 16 | r.x));
  bus_.read(r.y);
  bus_.read(r.y);
  r.x += step;
  r.y += step;
  if (r.a-- != 0 || r.b-- != 0)
    r.pc = bus_.instruction;
}

bool Processor::execute65C02(uint8_t opcode) {
  Registers& r = registers;
  if ((opcode & 0x1F) == 0x12) {
    accumulate(opcode, indirect());
    return true;
  }
  // clang-format off
  switch (opcode) {
  case 0x89: r.setFlag(Registers::Z, (fetch() & r.a) == 0); break; // BIT #
  case 0x34: bit(load(zeroPage(r.x))); break;
  case 0x3C: bit(load(absolute(r.x))); break;
  case 0x64: store(zeroPage(), 0); break;
  case 0x74: store(zeroPage(r.x), 0); break;
  case 0x9C: store(absolute(), 0); break;
  case 0x9E: store(absolute(r.x, Extra::Always), 0); break;
  case 0x04: modify<&Processor::tsb>(zeroPage()); break;
  case 0x0C: modify<&Processor::tsb>(absolute()); break;
  case 0x14: modify<&Processor::trb>(zeroPage()); break;
  case 0x1C: modify<&Processor::trb>(absolute()); break;
  case 0x1A: modifyRegister<&Processor::inc>(r.a); break;
  case 0x3A: modifyRegister<&Processor::dec>(r.a); break;
  case 0xDA: pushRegister(r.x); break;
  case 0x5A: pushRegister(r.y); break;
  case 0xFA: r.x = setNZ(pullRegister()); break;
  case 0x7A: r.y = setNZ(pullRegister()); break;
  case 0x80: branch(true); break;
  case 0x7C: r.pc = indexedVector(fetchWord()); break;
  default: return false;
  }
  // clang-format on
  return true;
}

void Processor::execute65816(uint8_t opcode) {
  Registers& r = registers;
  // clang-format off
  switch (opcode & 0x1F) {
  case 0x03: return accumulate(opcode, stackRelative());
  case 0x13: return accumulate(opcode, stackIndirectY());
  case 0x07: return accumulate(opcode, longPointer(zeroPage()));
  case 0x17: return accumulate(opcode, longPointer(zeroPage()) + r.y);
  case 0x0F: return accumulate(opcode, longAddress());
  case 0x1F: return accumulate(opcode, longAddress() + r.x);
  default: break;
  }
  switch (opcode) {
  case 0x9B: transfer(r.y, r.x); break;
  case 0xBB: transfer(r.x, r.y); break;
  case 0x1B: idle(); r.s = r.a; break;                                                 // TCS
  case 0x3B: idle(); r.a = r.s; r.b = 1; setWideFlags(kStackPage | r.s); break;        // TSC
  case 0x5B: idle(); r.direct = r.b << 8 | r.a; setWideFlags(r.direct); break;         // TCD
  case 0x7B: idle(); r.a = r.direct; r.b = r.direct >> 8; setWideFlags(r.direct); break; // TDC
  case 0xEB: idle(); idle(); std::swap(r.a, r.b); setNZ(r.a); break;                   // XBA
  case 0xC2: r.p = (r.p & ~fetch()) | Registers::kAlwaysSet; rereadOperand(); break;   // REP
  case 0xE2: r.p |= fetch(); rereadOperand(); break;                                   // SEP
  case 0x8B: pushRegister(r.dataBank); break;                                          // PHB
  case 0x4B: pushRegister(0); break;                                                   // PHK
  case 0x0B: idle(); pushWord(r.direct); break;                                        // PHD
  case 0xAB: r.dataBank = setNZ(pullRegister()); break;                                // PLB
  case 0x2B: idle(); idleOnStack(); r.direct = pullWord(); setWideFlags(r.direct); break; // PLD
  case 0xF4: pushWord(fetchWord()); break;                                             // PEA
  case 0x54: moveBlock(1); break;                                                      // MVN
  case 0x44: moveBlock(-1); break;                                                     // MVP
  case 0x5C: jumpLong(longAddress()); break;                                           // JML
  case 0xDC: jumpLong(longPointer(fetchWord())); break;                                // JML [abs]
  case 0x02: interrupt(kCopVector); break;                                             // COP
  case 0x42: fetch(); break;                                                           // WDM
  // clang-format on
  case 0xD4: { // PEI
    const uint16_t at = zeroPage();
    const uint8_t low = bus_.read(at);
    pushWord(bus_.read(at + 1) << 8 | low);
    break;
  }
  case 0x62:   // PER
  case 0x82: { // BRL
    const uint16_t offset = fetchWord();
    rereadOperand();
    if (opcode == 0x62)
      pushWord(r.pc + offset);
    else
      r.pc += offset;
    break;
  }
  case 0xFC: { // JSR (abs,X)
    const uint8_t low = fetch();
    pushWord(r.pc);
    r.pc = indexedVector(fetch() << 8 | low);
    called();
    break;
  }
  case 0x22: { // JSL
    const uint16_t low = fetchWord();
    idleOnStack();
    push(0);
    const uint8_t bank = fetch();
    pushWord(r.pc - 1);
    called();
    jumpLong(bank << 16 | low);
    break;
  }
  case 0x6B: { // RTL
    returning();
    const uint16_t low = pullWord() + 1;
    jumpLong(pull() << 16 | low);
    break;
  }
  case 0xFB: // XCE
    idle();
    if (!r.flag(Registers::C))
      event_ = Event::NativeMode;
    r.setFlag(Registers::C, true);
    break;
  default: // WAI and STP
    idle();
    idle();
    event_ = Event::Halt;
    break;
  }
}

} // namespace nibproof::machine
