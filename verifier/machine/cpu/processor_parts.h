// The pieces that instructions are made of: bus cycles, addressing modes and arithmetic. They are inline so
// that each opcode compiles to straight code; only the files that decode opcodes include this.
#pragma once

#include "verifier/machine/cpu/processor.h"

#define NIBPROOF_INLINE [[gnu::always_inline]] inline

namespace nibproof::machine {

constexpr bool samePage(uint32_t first, uint32_t second) { return ((first ^ second) >> 8) == 0; }

NIBPROOF_INLINE uint8_t Processor::fetch() { return bus_.read(registers.pc++); }
NIBPROOF_INLINE void Processor::idle() { bus_.read(registers.pc); }
NIBPROOF_INLINE void Processor::rereadOperand() { bus_.read(registers.pc - 1); }
inline void Processor::idleOnStack() { bus_.read(kStackPage | registers.s); }
inline void Processor::push(uint8_t data) { bus_.write(kStackPage | registers.s--, data); }
inline uint8_t Processor::pull() { return bus_.read(kStackPage | ++registers.s); }

NIBPROOF_INLINE uint8_t Processor::load(Address address) {
  return bus_.read(address < Bus::kSize ? address : inBankZero(address));
}

inline void Processor::store(Address address, uint8_t data) {
  const uint16_t low = address < Bus::kSize ? address : inBankZero(address);
  if (event_ == Event::OtherBank)
    idle();
  else
    bus_.write(low, data);
}

NIBPROOF_INLINE uint16_t Processor::fetchWord() {
  const uint8_t low = fetch();
  return fetch() << 8 | low;
}

/// A 65816 whose direct page does not start a page takes a cycle to add it.
NIBPROOF_INLINE uint8_t Processor::fetchDirect() {
  const uint8_t offset = fetch();
  if (registers.direct % 0x100 != 0)
    rereadOperand();
  return offset;
}

NIBPROOF_INLINE uint16_t Processor::directPage(unsigned offset) const {
  return registers.direct + (registers.direct % 0x100 == 0 ? offset % 0x100 : offset);
}

inline Processor::Address Processor::pointerAt(unsigned offset) {
  const uint8_t low = bus_.read(directPage(offset));
  return registers.dataBank << 16 | bus_.read(directPage(offset + 1)) << 8 | low;
}

/// The extra cycle reads the address before the carry into its high byte. The 65C02 never puts out that wrong
/// address, and reads its operand again.
NIBPROOF_INLINE Processor::Address Processor::indexed(Address base, uint8_t index, Extra extra,
                                                      bool mayTouchTarget) {
  const Address target = (base + index) & addressMask_;
  const bool crossing = !samePage(base, target);
  if (crossing || extra == Extra::Always) {
    if (cmos() && (crossing || !mayTouchTarget))
      rereadOperand();
    else
      load((base & ~0xFFU) | (target & 0xFF));
  }
  return target;
}

NIBPROOF_INLINE Processor::Address Processor::zeroPage() { return directPage(fetchDirect()); }

inline Processor::Address Processor::zeroPage(uint8_t index) {
  const uint8_t offset = fetchDirect();
  if (w65816())
    rereadOperand();
  else
    bus_.read(offset);
  return directPage(offset + index);
}

NIBPROOF_INLINE Processor::Address Processor::absolute() { return registers.dataBank << 16 | fetchWord(); }

NIBPROOF_INLINE Processor::Address Processor::absolute(uint8_t index, Extra extra) {
  return indexed(absolute(), index, extra, true);
}

inline Processor::Address Processor::shiftedAbsoluteX() {
  return absolute(registers.x, cmos() ? Extra::IfCrossing : Extra::Always);
}

inline Processor::Address Processor::indirect() { return pointerAt(fetchDirect()); }

inline Processor::Address Processor::indirectX() {
  return pointerAt(static_cast<uint16_t>(zeroPage(registers.x) - registers.direct));
}

inline Processor::Address Processor::indirectY(Extra extra) {
  return indexed(indirect(), registers.y, extra, false);
}

NIBPROOF_INLINE uint8_t Processor::setNZ(uint8_t value) {
  registers.p = (registers.p & ~(Registers::N | Registers::Z)) | (value & Registers::N) |
                (value == 0 ? Registers::Z : 0);
  return value;
}

inline void Processor::transfer(uint8_t& to, uint8_t value) {
  idle();
  to = setNZ(value);
}

inline void Processor::changeFlag(Registers::Flag flag, bool on) {
  idle();
  registers.setFlag(flag, on);
}

inline void Processor::ora(uint8_t value) { registers.a = setNZ(registers.a | value); }
inline void Processor::andA(uint8_t value) { registers.a = setNZ(registers.a & value); }
inline void Processor::eor(uint8_t value) { registers.a = setNZ(registers.a ^ value); }

inline void Processor::compare(uint8_t left, uint8_t right) {
  registers.setFlag(Registers::C, left >= right);
  setNZ(left - right);
}

inline void Processor::bit(uint8_t value) {
  registers.setFlag(Registers::N, (value & Registers::N) != 0);
  registers.setFlag(Registers::V, (value & Registers::V) != 0);
  registers.setFlag(Registers::Z, (value & registers.a) == 0);
}

inline uint8_t Processor::asl(uint8_t value) {
  registers.setFlag(Registers::C, (value & 0x80) != 0);
  return setNZ(value << 1);
}

inline uint8_t Processor::lsr(uint8_t value) {
  registers.setFlag(Registers::C, (value & 1) != 0);
  return setNZ(value >> 1);
}

inline uint8_t Processor::rol(uint8_t value) {
  const uint8_t in = registers.flag(Registers::C) ? 1 : 0;
  return setNZ(asl(value) | in);
}

inline uint8_t Processor::ror(uint8_t value) {
  const uint8_t in = registers.flag(Registers::C) ? 0x80 : 0;
  return setNZ(lsr(value) | in);
}

inline uint8_t Processor::inc(uint8_t value) { return setNZ(value + 1); }
inline uint8_t Processor::dec(uint8_t value) { return setNZ(value - 1); }

/// In the middle cycle the 65C02 reads again, and the others write the old value back.
template <Processor::Change change>
void Processor::modify(Address address) {
  const uint8_t old = load(address);
  if (cmos())
    load(address);
  else
    store(address, old);
  store(address, (this->*change)(old));
}

template <Processor::Change change>
void Processor::modifyRegister(uint8_t& value) {
  idle();
  value = (this->*change)(value);
}

inline void Processor::pushRegister(uint8_t value) {
  idle();
  push(value);
}

inline uint8_t Processor::pullRegister() {
  idle();
  idleOnStack();
  return pull();
}

inline void Processor::pushWord(uint16_t value) {
  push(value >> 8);
  push(value);
}

inline uint16_t Processor::pullWord() {
  const uint8_t low = pull();
  return pull() << 8 | low;
}

NIBPROOF_INLINE void Processor::branch(bool taken) {
  const auto offset = static_cast<int8_t>(fetch());
  if (!taken)
    return;
  idle();
  const uint16_t target = registers.pc + offset;
  if (!samePage(target, registers.pc))
    bus_.read((registers.pc & 0xFF00) | (target & 0xFF));
  registers.pc = target;
}

inline void Processor::called() {
  frame = registers.s;
  event_ = Event::Call;
}

/// Makes a return's two cycles before it pulls.
inline void Processor::returning() {
  frame = registers.s;
  event_ = Event::Return;
  idle();
  idleOnStack();
}

} // namespace nibproof::machine

#undef NIBPROOF_INLINE
