// The three CPUs, bus cycle by bus cycle, and how a run stops.
#include "tests/machine/helpers.h"
#include "verifier/model/monitor.h"

namespace nibproof::test {

using namespace machine;

namespace {

constexpr Cpu kCpus[] = {Cpu::Nmos6502, Cpu::Cmos65C02, Cpu::W65816};

/// The addresses of the instruction's cycles after its opcode, with X = Y = $60 and ($10) = $20F0.
std::string cyclesOf(const std::string& line, Cpu cpu) {
  Machine machine = machineFor(line, {.cpu = cpu});
  machine.registers().y = 0x60;
  machine.load(0x10, std::vector<uint8_t>{0xF0, 0x20, 0x00, 0x20});
  std::string text;
  for (const BusCycle& cycle : machine.step().bus.subspan(1))
    text += (text.empty() ? "" : " ") + hexDigits(cycle.address, 4) + (cycle.write ? "w" : "");
  return text;
}

TEST_CASE("dummy cycles go where each CPU sends them") {
  const std::vector<std::array<const char*, 4>> rows = {
      {" STA $2000,X", "0801 0802 2060 2060w", "0801 0802 2060 2060w", "0801 0802 2060 2060w"},
      {" STA $20F0,X", "0801 0802 2050 2150w", "0801 0802 0802 2150w", "0801 0802 2050 2150w"},
      {" LDA $2000,Y", "0801 0802 2060", "0801 0802 2060", "0801 0802 2060"},
      {" LDA $20F0,Y", "0801 0802 2050 2150", "0801 0802 0802 2150", "0801 0802 2050 2150"},
      {" STA ($12),Y", "0801 0012 0013 2060 2060w", "0801 0012 0013 0801 2060w", "0801 0012 0013 2060 2060w"},
      {" LDA ($10),Y", "0801 0010 0011 2050 2150", "0801 0010 0011 0801 2150", "0801 0010 0011 2050 2150"},
      {" INC $2000", "0801 0802 2000 2000w 2000w", "0801 0802 2000 2000 2000w", "0801 0802 2000 2000w 2000w"},
      {" JMP ($20FF)", "0801 0802 20FF 2000", "0801 0802 0802 20FF 2100", "0801 0802 20FF 2100"},
      {" LDA $F0,X", "0801 00F0 0050", "0801 00F0 0050", "0801 0801 0050"}};
  for (const auto& row : rows)
    for (unsigned cpu = 0; cpu < 3; ++cpu) {
      CAPTURE(row[0], cpu);
      CHECK(cyclesOf(row[0], kCpus[cpu]) == row[cpu + 1]);
    }
}

TEST_CASE("every opcode takes the cycles and bytes that the instruction table gives it") {
  for (Cpu cpu : kCpus)
    for (unsigned opcode = 0; opcode < 256; ++opcode)
      for (bool crossing : {false, true}) {
        CAPTURE(cpuName(cpu), opcode, crossing);
        Machine machine({.cpu = cpu});
        const uint8_t operand = crossing ? 0xF0 : 0x10;
        machine.load(0x800, std::vector<uint8_t>{static_cast<uint8_t>(opcode), operand, 0x20, 0});
        machine.load(operand, std::vector<uint8_t>{operand, 0x20, 0});
        machine.registers().y = 0x60;
        machine.call(0x800);
        const Step step = machine.step();
        const Opcode& facts = decode(cpu, opcode);
        CHECK((step.stop == Stop::Undocumented) == (facts.op == Op::Invalid));
        if (facts.op == Op::Invalid)
          continue;
        const uint16_t pc = machine.registers().pc;
        const bool taken = facts.mode == Mode::Relative && pc != 0x802;
        CHECK(step.cycles ==
              facts.cycles + (taken ? 1U : 0U) + (crossing && (taken || facts.pagePenalty) ? 1U : 0U));
        CHECK(step.bus.size() == step.cycles);
        if (pc > 0x800 && pc <= 0x804)
          CHECK(pc == 0x800 + facts.size);
      }
}

TEST_CASE("ADC and SBC are right for all operands, binary and decimal") {
  for (Cpu cpu : kCpus) {
    Machine machine({.cpu = cpu});
    unsigned wrong = 0;
    for (int base : {256, 100})
      for (int sign : {1, -1})
        for (int inputs = 0; inputs < base * base * 2; ++inputs) {
          const auto encode = [&](int value) { return base == 256 ? value : value / 10 * 16 + value % 10; };
          const int left = inputs / 2 % base;
          const int right = inputs / 2 / base;
          const int carry = inputs % 2;
          Registers& r = machine.registers();
          r.a = encode(left);
          r.p = (base == 100 ? Registers::D : 0) | carry;
          r.pc = 0x800;
          machine.poke(0x800, sign > 0 ? 0x69 : 0xE9);
          machine.poke(0x801, encode(right));
          const uint64_t start = machine.cycles();
          machine.run(start + 1);
          const int sum = sign > 0 ? left + right + carry : base + left - right - 1 + carry;
          const int signedSum =
              static_cast<int8_t>(left) + sign * static_cast<int8_t>(right) + carry - (sign < 0);
          wrong += r.a != encode(sum % base) || r.flag(Registers::C) != (sum >= base) ||
                   (base == 256 && r.flag(Registers::V) != (signedSum < -128 || signedSum > 127)) ||
                   machine.cycles() - start != (base == 100 && cpu == Cpu::Cmos65C02 ? 3U : 2U);
        }
    CHECK(wrong == 0);
  }
}

TEST_CASE("the 65816's own instructions work in emulation mode") {
  const std::vector<std::pair<const char*, unsigned>> rows = {
      {" LDA #7; PHA; LDA #0; LDA 1,S; PLX", 7},
      {" LDA #9; STA $2005; PEA $2000; LDY #5; LDA #0; LDA (1,S),Y; PLX; PLX", 9},
      {" LDA #$20; STA $11; LDA #3; STAL $002060; LDY #$60; LDA #0; LDA [$10],Y", 3},
      {" LDA #4; STA $2060; LDA #0; LDAL $002000,X", 4},
      {" LDA #1; XBA; LDA #2; XBA", 1},
      {" LDA #$20; XBA; LDA #0; TCD; LDA #6; STA $10; LDA #0; LDA $2010", 6},
      {" PEA $2001; PLD; LDA #8; STA $FF; LDA #0; LDA $2100", 8},
      {" TXY; INY; TYX; TXA", 0x61},
      {" TSC", 0xFD},
      {" SEP #$C1; REP #$70; PHP; PLA", 0xB1},
      {" LDA #5; STA $11; LDX #$10; LDY #$20; LDA #0; XBA; LDA #1; HEX 540000; LDA $21", 5},
      {" LDA #5; STA $10; LDX #$11; LDY #$21; LDA #0; XBA; LDA #1; HEX 440000; LDA $20", 5},
      {" PER HERE;HERE PLA; PLX", 3},
      {" LDA #2; STA $10; PEI ($10); LDA #0; PLA; PLX", 2},
      {" JSL SUB; INC; RTS;SUB LDA #1; RTL", 2},
      {" LDX #2; JSR (TABLE,X); INC; RTS;TABLE DA 0,SUB;SUB LDA #4", 5},
      {" LDA #1; BRL OVER; INC;OVER SEC; XCE; PHK; PLB", 1},
      {" LDA #$80; STAL $E1C036; LDA #0; LDA $C036", 0x80}};
  for (const auto& [text, a] : rows) {
    CAPTURE(text);
    CHECK(ran(text, {.kind = MachineKind::IIgs}).registers().a == a);
  }
}

TEST_CASE("a run stops where the model ends") {
  struct Row {
    const char* text;
    Cpu cpu;
    Stop stop;
    unsigned address;
  };
  for (const Row& row :
       std::vector<Row>{{" NOP; JSR $FB39", Cpu::Nmos6502, Stop::RomCall, 0x801},
                        {" JMP $C0EC", Cpu::Nmos6502, Stop::RomCall, 0x800},
                        {" NOP; PHX", Cpu::Nmos6502, Stop::Undocumented, 0x801},
                        {" XBA", Cpu::Cmos65C02, Stop::Undocumented, 0x800},
                        {" JMP $3D0", Cpu::Nmos6502, Stop::Break, 0x3D0},
                        {"LOOP JMP LOOP", Cpu::Nmos6502, Stop::CycleLimit, 0x800},
                        {" SED; JSR $FCA8", Cpu::Nmos6502, Stop::DecimalWait, 0x801},
                        {" CLC; XCE", Cpu::W65816, Stop::NativeMode, 0x801},
                        {" STAL $020000", Cpu::W65816, Stop::OtherBank, 0x800},
                        {" LDA $FFFF,X", Cpu::W65816, Stop::OtherBank, 0x800},
                        {" WAI", Cpu::W65816, Stop::Halt, 0x800},
                        {"LOOP LDA $C0EF; LDA $C0EE; JMP LOOP", Cpu::Nmos6502, Stop::TooManyBursts, 0},
                        {" JSR SUB; DFB 0;SUB PLA; PLA; RTS", Cpu::Nmos6502, Stop::Returned, 0x806},
                        {" PLA; PLA; JSR SUB; NOP; RTS;SUB RTS", Cpu::Nmos6502, Stop::Returned, 0x806},
                        {" LDA #$60; STA $D000; JMP $D000", Cpu::Nmos6502, Stop::Returned, 0xD000}}) {
    CAPTURE(row.text);
    Machine machine = machineFor(row.text, {.cpu = row.cpu});
    CHECK(machine.run(3'000'000) == row.stop);
    if (row.address != 0)
      CHECK(machine.lastInstruction() == row.address);
  }
}

TEST_CASE("WAIT is one step that takes the Monitor's time") {
  // With the JSR and the RTS.
  for (const auto& [a, cycles] :
       {std::pair{1, 29U}, {2, 50U}, {0x56, 19664U}, {0xFF, 166018U}, {0, 167299U}}) {
    Machine machine = machineFor(" JSR $FCA8; RTS");
    Registers& r = machine.registers();
    r = {.a = static_cast<uint8_t>(a), .x = 1, .y = 2, .p = 0xF0, .pc = 0x800};
    const uint32_t call = machine.step().cycles;
    const Step wait = machine.step();
    CHECK(wait.address == kMonitorWait);
    CHECK(call + wait.cycles == cycles);
    CHECK((r == Registers{.a = 0, .x = 1, .y = 2, .p = 0x33, .pc = 0x803}));
  }
}

TEST_CASE("the Monitor's text routines print") {
  CHECK(ran(" LDA #\"T\"; JSR $FDED; JSR $F948; LDA #$1F; JSR $FDDA; JSR $FD8E; LDA #$C0; LDX #$EC; JSR "
            "$F941; JMP $FF2D")
            .output() == "T   1F\nC0ECERR");
}

} // namespace
} // namespace nibproof::test
