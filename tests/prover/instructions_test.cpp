// The prover's instructions against the machine's, which share neither arithmetic nor cycle counts.
#include "support/hex.h"
#include "support/random.h"
#include "tests/support/catch.h"
#include "tests/support/checking.h"
#include "tests/support/truth.h"
#include "verifier/prover/exec/step.h"

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::rules;
using namespace nibproof::spec;
using namespace nibproof::prover;
using namespace nibproof::test;

namespace {

constexpr Cpu kCpus[] = {Cpu::Nmos6502, Cpu::Cmos65C02, Cpu::W65816};
constexpr uint16_t kOrigin = 0x8F0;

Fact fact(Fact::Target target, uint8_t value) { return {.target = target, .values = ByteSet::of(value)}; }

/// The prover, ready to step through some bytes.
struct Stepper {
  Stepper(std::vector<uint8_t> bytes, Cpu cpu, std::vector<Fact> facts)
      : program{.segments = {{kOrigin, std::move(bytes)}}},
        map(program, cpu), problem{map, spec, kOrigin, std::move(facts), {}, llvm::BitVector(kAddresses)},
        world(problem, {.coarse = false}, rules::Family::Writes) {}

  Stepped step(State& state) {
    std::optional<Fork> fork;
    return prover::step(world, state, {}, fork);
  }

  Program program;
  CheckSpec spec;
  AddressMap map;
  Problem problem;
  World world;
};

uint8_t statusAt(const Values& values, const State& state, uint8_t x) {
  const auto bit = [&](Reg reg, uint8_t mask) { return values.at(state[reg], x) & mask; };
  return Registers::kAlwaysSet | bit(Reg::N, 0x80) | bit(Reg::V, 0x40) | bit(Reg::D, 8) | bit(Reg::I, 4) |
         bit(Reg::C, 1) | (bit(Reg::Z, 0xFF) == 0 ? 2 : 0);
}

void setFlags(State& state, uint8_t status) {
  for (Reg reg : {Reg::N, Reg::V, Reg::D, Reg::I, Reg::C})
    state[reg] = Value::of(status);
  state[Reg::Z] = Value::of(~status & 2);
}

} // namespace

TEST_CASE("every operation on an unknown byte gives what the machine gives for each value") {
  // Page-zero forms of ADC, SBC, CMP, AND, ORA, EOR, BIT, ASL, LSR, ROL, ROR, INC, DEC, TSB and TRB.
  constexpr uint8_t kOpcodes[] = {0x65, 0xE5, 0xC5, 0x25, 0x05, 0x45, 0x24, 0x06,
                                  0x46, 0x26, 0x66, 0xE6, 0xC6, 0x04, 0x14};
  for (Cpu cpu : kCpus)
    for (uint8_t opcode : kOpcodes) {
      const Op op = decode(cpu, opcode).op;
      if (op == Op::Invalid)
        continue;
      Stepper prover({opcode, 0x10, 0x60}, cpu, {});
      const State entry = prover.world.domain.inputs.entryState();
      Machine machine({.cpu = cpu});
      machine.load(prover.program);
      machine.call(kOrigin);
      Registers& registers = machine.registers();
      const bool unary = opcode % 16 == 6;
      unsigned mismatches = 0;
      for (uint8_t status : {0x30, 0x31, 0x38, 0x39})
        for (unsigned a = 0; a < (unary ? 1 : 256) && (status < 0x38 || op == Op::ADC || op == Op::SBC);
             ++a) {
          State state = entry;
          state[Reg::A] = Value::of(a);
          setFlags(state, status);
          REQUIRE(prover.step(state) == Stepped::Next);
          const Values& values = prover.world.domain.values;
          const Value cell = prover.world.domain.inputs.cell(state, 0x10);
          for (unsigned x = 0; x < 256; ++x) {
            registers = {.a = static_cast<uint8_t>(a), .p = status, .pc = kOrigin};
            machine.poke(0x10, x);
            machine.step();
            mismatches += registers.a != values.at(state[Reg::A], x) ||
                          machine.peek(0x10) != values.at(cell, x) ||
                          registers.p != statusAt(values, state, x);
          }
        }
      INFO(cpuName(cpu) << " " << mnemonic(op));
      CHECK(mismatches == 0);
    }
}

TEST_CASE("an operation on two unknown bytes gives exactly the set of its results") {
  uint64_t random = 1;
  Effort effort;
  rules::Assumptions assumptions;
  Values values(effort, assumptions);
  for (unsigned round = 0; round < 400; ++round) {
    std::array<ByteSet, 2> sets;
    for (ByteSet& set : sets)
      for (uint64_t count = 2 + nextRandom(random) % 30; set.count() < count;)
        set.insert(nextRandom(random));
    const auto fn = static_cast<Fn>(round % (static_cast<unsigned>(Fn::DecimalSubtract65C02) + 1));
    ByteSet expected;
    for (uint8_t a : sets[0])
      for (uint8_t b : sets[1])
        for (uint8_t carry : {0, 1})
          expected.insert(evaluate(fn, a, b, carry));
    const Value result = values.apply({}, 0, fn, values.create({}, sets[0]), values.create({}, sets[1]),
                                      values.create({}, ByteSet::range(0, 1)));
    CHECK(values.possible({}, result) == expected);
  }
}

TEST_CASE(
    "each opcode takes the machine's cycles and leaves its registers, with and without a page crossing") {
  uint64_t random = 2;
  for (Cpu cpu : kCpus) {
    std::set<unsigned> followed;
    for (unsigned opcode = 0; opcode < 256; ++opcode)
      for (unsigned variant = 0; variant < 8 && decode(cpu, opcode).op != Op::Invalid; ++variant) {
        // Operands and pointers are $2004 or $2040, which an index of $F8 takes over a page; so does that
        // branch.
        const uint8_t low = variant % 2 == 0 ? 0x04 : 0x40;
        const uint8_t index = variant / 2 % 2 == 0 ? 2 : 0xF8;
        const uint8_t status = variant < 4 ? 0x30 : 0xFF;
        const auto a = static_cast<uint8_t>(nextRandom(random));
        const std::vector<Fact> facts{fact(Fact::Target::A, a),
                                      fact(Fact::Target::X, index),
                                      fact(Fact::Target::Y, index),
                                      {Fact::Target::Memory, 0x00, 0x1FD, ByteSet::of(0x20)},
                                      {Fact::Target::Memory, 0x200, kOrigin - 1, ByteSet::of(0x20)},
                                      {Fact::Target::Memory, kOrigin + 4, 0x2A00, ByteSet::of(0x20)}};
        Stepper prover({static_cast<uint8_t>(opcode), low, 0x20, 0x00}, cpu, facts);
        Machine machine({.cpu = cpu});
        machine.load(prover.program);
        for (const Fact& each : facts)
          machine.apply(each);
        machine.call(kOrigin);
        machine.registers().p = status;
        machine.registers().s = 0xF0;
        const Step real = machine.step();
        const Registers& registers = machine.registers();

        // A claim that nothing meets makes the prover tell its count.
        prover.spec.claims.push_back({.from = kOrigin, .to = registers.pc});
        State state = prover.world.domain.inputs.entryState();
        state.s = 0xF0;
        state[Reg::B] = Value::of(0);
        setFlags(state, status);
        INFO(cpuName(cpu) << " opcode " << hexByte(opcode) << " variant " << variant);
        if (prover.step(state) == Stepped::Ended)
          continue;
        followed.insert(opcode);
        RuleContext& rules = prover.world.context;
        rules.at = state.pc;
        state.watch.arrive(rules);
        REQUIRE(rules.faults.size() == 1);
        CHECK(rules.faults[0].cycles == real.cycles);
        CHECK((std::array{state[Reg::A], state[Reg::X], state[Reg::Y]} ==
               std::array{Value::of(registers.a), Value::of(registers.x), Value::of(registers.y)}));
        CHECK(state.s == registers.s);
        CHECK(statusAt(prover.world.domain.values, state, 0) == registers.p);
        for (const BusCycle& cycle : real.bus)
          if (cycle.write)
            CHECK(state.memory.get(cycle.address) == Value::of(machine.peek(cycle.address)));
      }
    // All that the 6502 and the 65C02 have but BRK, which ends a proof.
    const size_t expected = cpu == Cpu::Nmos6502 ? 151 - 1 : 178 - 1;
    CHECK((cpu == Cpu::W65816 ? followed.size() > expected : followed.size() == expected));
  }
}

TEST_CASE("whatever instruction touches the controller, and when, the verdict is the machine's") {
  unsigned proved = 0;
  for (Cpu cpu : kCpus)
    for (const char* operation : {"STA", "LDA", "INC", "ASL"})
      for (const char* form :
           {"$C0E0+N", "$C0D0+N,X", "$C0F0+N-$20,Y", "$BFF0+N,Y", "(0),Y", "(2),Y", "($F4,X)"})
        for (const char* role : {"start", "store", "strobe"})
          for (const char* slip : {"NOP\n NOP", "BIT 0", "NOP", "NOP\n BIT 0"}) {
            const std::string where = role;
            const std::string mode = form;
            const bool modifies = operation[2] != 'A';
            if ((modifies && mode.find_first_of("Y(") != std::string::npos) ||
                (where == "strobe" && slip[0] == 'B'))
              continue;
            const std::string own = " " + std::string(operation) + " " + mode + "\n";
            const bool far = mode.starts_with("$BF") || mode.starts_with("(2");
            const Program program = assembled(
                ";@ assume I = 1\nN = " +
                std::string(where == "start"   ? "15"
                            : where == "store" ? "13"
                                               : "12") +
                "\n ORG $800\n LDX #$10\n LDA #$D0+N\n STA 0\n LDA #$F0+N\n STA 2\n LDA #$E0+N\n STA 4\n LDA "
                "#$C0\n"
                " STA 1\n STA 5\n LDA #$BF\n STA 3\n LDY #" +
                (far ? "$F0" : "$10") + "\n LDA $C0ED\n LDA $C0EE\n LDA #$D5\n" +
                (where == "start" ? own : " STA $C0DF,X\n") +
                " ORA $C0EC\n JSR IDLE\n NOP\n BIT 0\n LDA #$AA\n " + slip + "\n" +
                (where == "store" ? own : " STA $C0DD,X\n") + (where == "strobe" ? own : " ORA $C0EC\n") +
                " JSR IDLE\n JSR IDLE\n LDA $C0EE\nIDLE RTS\n");
            Machine machine({.cpu = cpu});
            machine.load(program);
            const Truth truth = truthOf(machine, program, kDefaultSlot);
            const CheckResult result = checked(program, {.cpus = {cpu}});
            INFO(cpuName(cpu) << own << where << " after " << slip << "\n" << summary(result));
            CHECK(result.routines.at(0).verdict ==
                  (truth == Truth::Right ? Verdict::Proved : Verdict::Violated));
            proved += truth == Truth::Right;
          }
  CHECK(proved > 50);
}
