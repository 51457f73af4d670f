// Generated writers with a `writes` claim, and their mutants. Each is settled by running every input in the
// machine and giving re2 what was stored. NIBPROOF_ROUTINES sets how many of each kind.
#include "support/hex.h"
#include "tests/support/catch.h"
#include "tests/support/checking.h"
#include "verifier/machine/machine.h"

#include <llvm/ADT/STLExtras.h>
#include <re2/re2.h>

#include <cstdio>
#include <random>

namespace nibproof::test {
namespace {

constexpr uint16_t kCount = 0x10;  ///< Holds 0 to 3.
constexpr uint16_t kChoice = 0x11; ///< Holds 0 to 3.

class WriterMaker {
public:
  explicit WriterMaker(uint64_t seed) : random_(seed), flaw_(pick(10)) {}

  std::string pattern;
  unsigned iwmMode = 0;
  bool fast = false;
  unsigned stores = 0; ///< Of the IWM's writer.

  /// Syncs, two marks and a field from a table, with the nibbles laid out first and one loop to write them.
  std::string softwareTimed() {
    const unsigned syncs = 2 + pick(6);
    const unsigned length = 1 + pick(40);
    const bool varies = pick(2) == 0;
    std::string table = "96979A9B9D9E9FA6";
    if (flaw_ == 0)
      table.replace(size_t{2} * pick(8), 2, "D5");
    pattern = "(FF){" + std::to_string(syncs) + (varies ? "," + std::to_string(syncs + 3) : "") +
              "}D5AA<6and2>{" + std::to_string(length) + "}DE";
    const auto onOneInput = [&](const std::string& name, bool flawed, const std::string& change) {
      return " LDA $11\n CMP #" + std::to_string(pick(5)) + "\n BNE " + name + "\n" +
             (flawed ? change : " NOP\n") + name + "\n";
    };
    const std::string nibble = " STA $C08D,X\n CMP $C08C,X\n";
    return head() + " LDA " + (varies || flaw_ == 1 ? "$10" : "#0") + "\n CLC\n ADC #" +
           std::to_string(syncs) + "\n STA $20\n" + " LDA #" + std::to_string(length + (flaw_ == 2 ? 1 : 0)) +
           "\n STA $21\n LDA #$AA\n STA $22\n" + onOneInput("A1", flaw_ == 3, " INC $21\n") +
           onOneInput("A2", flaw_ == 4, " INC $22\n") + onOneInput("A3", flaw_ == 5, " INC $20\n") +
           " LDA $11\n" + (pick(2) == 0 ? " ASL\n" : "") + " TAY\n JMP GO\n DS \\\n" +
           "GO LDA $C08D,X\n LDA $C08E,X\n LDA #$FF\n STA $C08F,X ;@ writes " + pattern +
           "\n CMP $C08C,X\n JMP TEST\n" + "SYNC JSR IDLE\n NOP\n NOP\n NOP\n NOP\n" + nibble +
           " JMP TEST\nTEST DEC $20\n BNE SYNC\n" + " JSR IDLE\n NOP\n NOP\n BIT $00\n LDA #$D5\n" + nibble +
           " JSR IDLE\n NOP\n NOP\n NOP\n NOP\n LDA $22\n" + nibble +
           " NOP\n NOP\n NOP\n NOP\nDATA PHA\n PLA\n NOP\n NOP\n LDA CODES,Y\n" + nibble +
           " DEC $21\n BNE DATA\n" + " JSR IDLE\n NOP\n LDA #$DE\n" + nibble +
           " JSR IDLE\n JSR IDLE\n LDA $C08E,X\nIDLE RTS\nCODES HEX " + table + "\n";
  }

  /// A loop by handshake, which one input slows down.
  std::string handshaking() {
    constexpr std::array kTests = {" BIT $C0EC\n BPL BUSY\n", " ASL $C0EC\n BCC BUSY\n",
                                   " LDA $C0EC\n ROL\n BCC BUSY\n", " BIT $C0EC\n BVC DRAIN\n BPL BUSY\n",
                                   " LDA $C0EC\n CMP #$80\n BCC BUSY\n"};
    fast = pick(2) == 0;
    iwmMode = fast && pick(2) == 0 ? 0x0F : 0x07;
    stores = 3 + pick(20);
    pattern = "FF(D7){" + std::to_string(stores - 1) + "}";
    const unsigned scale = fast && iwmMode == 0x07 ? 4 : 1;
    std::string delay;
    for (unsigned count = pick(flaw_ < 5 ? 24 : 3) * scale; count > 0; --count)
      delay += " NOP\n";
    // It slows every turn, or only one.
    const std::string guard =
        pick(2) == 0 ? " LDA $11\n CMP #" + std::to_string(pick(5)) : std::string(" CPY $10");
    return head() + ";@ assume IWM = " + std::to_string(iwmMode) + (fast ? "\n;@ assume [$C036] = $80" : "") +
           "\n LDY #" + std::to_string(stores - 1) + "\n LDA $C0ED\n LDA #$FF\n STA $C0EF\nNEXT" + guard +
           "\n BNE BUSY\n" + delay + "BUSY" + kTests[pick(kTests.size())] +
           " LDA #$D7\n STA $C0ED\n DEY\n BNE NEXT\n" + "DRAIN BIT $C0EC\n BVS DRAIN\n LDA $C0EE\n RTS\n";
  }

private:
  unsigned pick(unsigned count) { return random_() % count; }
  static std::string head() { return " ORG $800\nMAIN SEI ;@ entry\n;@ assume [$10..$11] in 0..3\n"; }

  std::mt19937 random_;
  unsigned flaw_;
};

/// A shape in re2's words.
std::string asExpression(std::string shape) {
  RE2::GlobalReplace(&shape, R"((\S+)\*(\d+)-(\d+))", R"((\1){\2,\3})");
  RE2::GlobalReplace(&shape, R"((\S+)\*(\d+)\+)", R"((\1){\2,})");
  RE2::GlobalReplace(&shape, R"((\S+)\*(\d+))", R"((\1){\2})");
  std::erase(shape, ' ');
  return spec::withCodesSpeltOut(shape);
}

/// What reaches the disk, for each input.
std::vector<std::string> everyBurst(const Program& program, const WriterMaker& made) {
  std::vector<std::string> bursts;
  for (unsigned input = 0; input < 16; ++input) {
    machine::Machine machine({.kind = made.iwmMode != 0 ? MachineKind::IIgs : MachineKind::IIe});
    machine.load(program);
    const auto set = [&](uint16_t cell, uint8_t value) {
      machine.apply(
          {.target = Fact::Target::Memory, .first = cell, .last = cell, .values = ByteSet::of(value)});
    };
    set(kCount, input / 4);
    set(kChoice, input % 4);
    machine.apply({.target = Fact::Target::IwmMode, .values = ByteSet::of(made.iwmMode)});
    if (made.fast)
      set(0xC036, 0x80);
    machine.registers().x = 0x60;
    machine.call(0x800);
    // A store after an underrun leaves the buffer full for good, and the next wait never ends.
    const machine::Stop stop = machine.run(20'000);
    const machine::Burst& burst = machine.bursts().at(0);
    REQUIRE((stop == machine::Stop::Returned || burst.underrunAfter));
    std::string& stored = bursts.emplace_back();
    for (size_t index = 0; index < burst.underrunAfter.value_or(burst.stores.size()); ++index)
      stored += hexDigits(burst.stores[index].value, 2);
  }
  return bursts;
}

void tryWriters(bool forIwm, const char* name) {
  const uint64_t first = environmentNumber("NIBPROOF_FIRST_SEED", 0);
  const uint64_t count = environmentNumber("NIBPROOF_ROUTINES", 60);
  unsigned right = 0, proved = 0, wrong = 0, violated = 0;
  for (uint64_t seed = first; seed < first + count; ++seed) {
    WriterMaker made(seed);
    const std::string source = forIwm ? made.handshaking() : made.softwareTimed();
    const Program program = assembled(source);
    const CheckResult result = checked(
        program, {.machine = forIwm ? MachineKind::IIgs : MachineKind::IIe, .budget = 2, .strict = forIwm});
    INFO("seed " << seed << "\n" << source << summary(result));
    const std::vector<std::string> bursts = everyBurst(program, made);
    const auto allMatch = [&](const std::string& expression) {
      const RE2 judge(expression);
      return llvm::all_of(bursts, [&](const std::string& stored) { return RE2::FullMatch(stored, judge); });
    };
    const bool isRight = allMatch(spec::withCodesSpeltOut(made.pattern));
    CHECK(result.verdict != (isRight ? Verdict::Violated : Verdict::Proved));
    CHECK(llvm::none_of(result.findings,
                        [](const Finding& finding) { return finding.rule == Rule::Internal; }));
    if (result.verdict == Verdict::Proved)
      CHECK(allMatch(asExpression(result.routines.at(0).shapes.at(0).pattern)));
    (isRight ? right : wrong) += 1;
    proved += result.verdict == Verdict::Proved;
    violated += result.verdict == Verdict::Violated;
  }
  std::printf("%s: %u right, %u of them proved; %u wrong, %u of them violated\n", name, right, proved, wrong,
              violated);
  CHECK(std::min(right, wrong) * 8 >= count);
  CHECK(proved * 2 >= right);
  CHECK(violated * 2 >= wrong);
}

TEST_CASE("generated contents") { tryWriters(false, "contents"); }
TEST_CASE("generated paces") { tryWriters(true, "paces"); }

} // namespace
} // namespace nibproof::test
