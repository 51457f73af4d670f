// The NMOS 6502, Apple's 65C02 and the 65816 in emulation mode, one bus cycle at a time, dummy cycles
// included. It shares nothing with the assembler's instruction table, so that each can be tested against the
// other.
#pragma once

#include "asm/isa/isa.h"
#include "verifier/machine/cpu/bus.h"
#include "verifier/machine/cpu/registers.h"

namespace nibproof::machine {

class Processor {
public:
  /// What the last instruction was, where the machine has to know.
  enum class Event : uint8_t {
    None,
    Call,
    Return,
    Break,
    Undocumented, ///< Only its opcode was fetched.
    Halt,
    NativeMode,
    OtherBank,
  };

  Processor(Cpu cpu, Bus& bus) : cpu_(cpu), bus_(bus), addressMask_(cpu == Cpu::W65816 ? 0xFFFFFF : 0xFFFF) {}

  /// Runs one instruction, and more until there is an event, the bus has made `cycleLimit` cycles, or the
  /// program counter is `pcLimit` or above.
  Event run(uint64_t cycleLimit, uint32_t pcLimit);
  Event step() { return run(0, 0); }

  Registers registers;
  /// For Call and Return: the lower of S before and after, which is the same for a call and its return.
  uint8_t frame = 0;

private:
  /// With a bank, on the 65816.
  using Address = uint32_t;
  /// Whether an indexed access always takes its extra cycle, or only when it crosses a page.
  enum class Extra : uint8_t { IfCrossing, Always };
  using Change = uint8_t (Processor::*)(uint8_t);

  bool nmos() const { return cpu_ == Cpu::Nmos6502; }
  bool cmos() const { return cpu_ == Cpu::Cmos65C02; }
  bool w65816() const { return cpu_ == Cpu::W65816; }

  // The opcodes that each CPU adds. Each gives false for one that it does not have.
  bool execute6502(uint8_t opcode);
  bool execute65C02(uint8_t opcode);
  void execute65816(uint8_t opcode);

  // Single bus cycles.
  uint8_t fetch();
  void idle();
  void rereadOperand();
  void idleOnStack();
  uint8_t load(Address address);
  void store(Address address, uint8_t data);
  void push(uint8_t data);
  uint8_t pull();
  uint16_t inBankZero(Address address);

  // Addressing modes: each makes the cycles up to the access itself, and gives its address.
  uint16_t fetchWord();
  uint8_t fetchDirect();
  uint16_t directPage(unsigned offset) const;
  Address pointerAt(unsigned offset);
  Address indexed(Address base, uint8_t index, Extra extra, bool mayTouchTarget);
  Address zeroPage();
  Address zeroPage(uint8_t index);
  Address absolute();
  Address absolute(uint8_t index, Extra extra = Extra::IfCrossing);
  Address shiftedAbsoluteX();
  Address indirect();
  Address indirectX();
  Address indirectY(Extra extra = Extra::IfCrossing);
  Address longAddress();
  Address longPointer(uint16_t at);
  Address stackRelative();
  Address stackIndirectY();

  // Operations.
  uint8_t setNZ(uint8_t value);
  void transfer(uint8_t& to, uint8_t value);
  void changeFlag(Registers::Flag flag, bool on);
  void ora(uint8_t value);
  void andA(uint8_t value);
  void eor(uint8_t value);
  void addBinary(uint8_t value);
  void adc(uint8_t value);
  void sbc(uint8_t value);
  void compare(uint8_t left, uint8_t right);
  void bit(uint8_t value);
  uint8_t asl(uint8_t value);
  uint8_t lsr(uint8_t value);
  uint8_t rol(uint8_t value);
  uint8_t ror(uint8_t value);
  uint8_t inc(uint8_t value);
  uint8_t dec(uint8_t value);
  uint8_t tsb(uint8_t value);
  uint8_t trb(uint8_t value);
  template <Change change>
  void modify(Address address);
  template <Change change>
  void modifyRegister(uint8_t& value);
  void accumulate(uint8_t opcode, Address address);
  void pushRegister(uint8_t value);
  uint8_t pullRegister();
  void pushWord(uint16_t value);
  uint16_t pullWord();
  void branch(bool taken);
  void jumpIndirect();
  uint16_t indexedVector(uint16_t base);
  void jumpLong(Address address);
  void called();
  void returning();
  void interrupt(uint16_t vector);
  void setWideFlags(uint16_t value);
  void moveBlock(int step);

  Cpu cpu_;
  Bus& bus_;
  Address addressMask_;
  Event event_ = Event::None;
};

} // namespace nibproof::machine
