// --fix on seeded programs with patched operands and shared tables. The machine says whether they do the
// same.
#include "support/hex.h"
#include "support/random.h"
#include "tests/support/catch.h"
#include "tests/support/checking.h"
#include "tests/support/sandbox.h"
#include "verifier/machine/machine.h"

namespace nibproof::test {
namespace {

/// A writer with one flaw: a store that comes early after a patched load, or a table that crosses a page. SUM
/// reads a table that may run on into the writer's.
std::string flawedProgram(uint64_t seed) {
  const auto below = [&](unsigned limit) { return static_cast<unsigned>(nextRandom(seed) % limit); };
  const bool crosses = below(2) == 0;
  const std::string patch = below(2) == 0
                                ? " STA VALUE+1\n"
                                : " LDY #<VALUE\n STY $06\n LDY #>VALUE\n STY $07\n LDY #1\n STA ($06),Y\n";
  std::string text = "PUT1 MAC\n STA $C08D,X\n CMP $C08C,X\n <<<\n ORG $800\nWRITE ORA #$AA\n" + patch +
                     " SEI\n LDA $C08D,X\n LDA $C08E,X\n LDA #$D5\n STA $C08F,X\n CMP $C08C,X\n JSR IDLE\n";
  text += crosses ? " PHA\n PLA\n NOP\n"
                  : std::array{" PHA\n PLA\n", " NOP\n NOP\n NOP\n", " BIT $00\n"}[below(3)];
  text += std::string("VALUE LDA #$FF\n") + (below(2) == 0 ? " PUT1\n" : " STA $C08D,X\n CMP $C08C,X\n") +
          " LDY #0\n BIT $00\n NOP\nNEXT JSR IDLE\n LDA BODY,Y\n PUT1\n INY\n CPY #8\n BNE NEXT\n JSR IDLE\n "
          "JSR IDLE\n LDA $C08E,X\nIDLE RTS\n";
  text += "SUM LDA #0\n LDY #" + std::to_string(below(2) == 0 ? 2 : 3 + below(8)) +
          "\nADD EOR HEAD,Y\n DEY\n BPL ADD\n RTS\n";
  return text + (below(2) == 0 ? " DS " : " RTS\n DS ") + hexWord(crosses ? 0x8F6 + below(6) : 0x8C0) +
         "-*\nHEAD HEX D5AAAD\nBODY HEX 96979A9B9D9E9FA6\n";
}

/// The nibbles that WRITE stores, and then SUM's answer.
std::vector<uint8_t> behaviourOf(const std::string& source, uint8_t a) {
  const Program program = assembled(source);
  machine::Machine machine({});
  machine.load(program);
  machine.registers().a = a;
  for (const char* entry : {"WRITE", "SUM"}) {
    machine.call(program.findSymbol(entry)->value);
    REQUIRE(machine.run(10'000) == machine::Stop::Returned);
  }
  std::vector<uint8_t> bytes;
  for (const machine::Burst::Store& store : machine.bursts().at(0).stores)
    bytes.push_back(store.value);
  bytes.push_back(machine.registers().a);
  return bytes;
}

TEST_CASE("--fix leaves a program's stores and results as they were") {
  constexpr unsigned kPrograms = 40;
  unsigned mended = 0;
  for (uint64_t seed = 0; seed < kPrograms; ++seed) {
    const Sandbox box;
    const std::string before = flawedProgram(seed);
    box.write("a.s", before);
    const Outcome outcome = box.run({"check", "a.s", "--fix"});
    const std::string after = box.read("a.s");
    INFO("seed " << seed << "\n" << after << outcome.out << outcome.err);
    CHECK(outcome.status == (after != before ? 0 : 1));
    mended += after != before;
    for (const uint8_t a : {0x00, 0x15, 0x41})
      CHECK(behaviourOf(after, a) == behaviourOf(before, a));
  }
  CHECK(mended * 2 >= kPrograms);
}

TEST_CASE("no fix is offered for a read that leaves its table") {
  const Sandbox box;
  box.write("a.s", " ORG $800\n SEI\n LDA $C08D,X\n LDA $C08E,X\n LDA #$D5\n STA $C08F,X\n CMP $C08C,X\n JSR "
                   "IDLE\n PHA\n PLA\n LDA CODES,Y\n STA $C08D,X\n"
                   " CMP $C08C,X\n JSR IDLE\n JSR IDLE\n LDA $C08E,X\nIDLE RTS\nCODES DS 64,$96\n");
  const std::string before = box.read("a.s");
  const Outcome outcome = box.run({"check", "a.s", "--fix"});
  CHECK(box.read("a.s") == before);
  CHECK((contains(outcome.out, "Y in $00..$3F") && !contains(outcome.out, "fix:")));
}

} // namespace
} // namespace nibproof::test
