// The stdlib as source: its macros, its placement, and what the original assemblers ask of it.
#include "asm/dialect/assemble.h"
#include "support/hex.h"
#include "tests/stdlib/rig.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <llvm/ADT/StringExtras.h>
#include <re2/re2.h>

#include <filesystem>

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::test;

namespace {

Assembly withMacros(unsigned origin, const std::string& lines) {
  return assembler::assembleText(" USE timing\n ORG " + hexWord(origin) + "\n" + lines);
}

/// Runs the macro, and checks its time and that it keeps all but `counter`, if it has one.
void checkDelay(const std::string& macro, unsigned cycles, unsigned origin, uint8_t Registers::*counter) {
  constexpr unsigned kRts = 6;
  Rig rig(withMacros(origin, "START\n " + macro + " " + std::to_string(cycles) + "\n RTS\n"), {});
  Registers expected = rig.machine.registers();
  expected.a = 1;
  expected.y = 2;
  rig.call("START", expected.a, expected.y);
  if (counter != nullptr) {
    expected.*counter = 0;
    expected.setFlag(Registers::Z, true);
  }
  const Registers& actual = rig.machine.registers();
  CAPTURE(macro, cycles, origin);
  CHECK(rig.machine.cycles() == cycles + kRts);
  CHECK(
      (actual.a == expected.a && actual.x == expected.x && actual.y == expected.y && actual.p == expected.p));
}

} // namespace

TEST_CASE("delays take exactly the cycles asked for, also across a page") {
  for (unsigned cycles = 0; cycles <= 255; cycles += cycles == 0 ? 2 : 1)
    checkDelay("DELAY", cycles, 0x08FE, nullptr);
  for (unsigned origin = 0x08FA; origin <= 0x08FF; ++origin) {
    for (unsigned cycles = 8; cycles <= 1287; cycles += cycles == 24 ? 1255 : 1) {
      checkDelay("DELAYX", cycles, origin, &Registers::x);
      checkDelay("DELAYY", cycles, origin, &Registers::y);
    }
  }
}

TEST_CASE("guards and impossible delays stop the assembly, and only then") {
  const std::pair<const char*, bool> cases[] = {{" DELAY 1\n", false},
                                                {" DELAY 256\n", false},
                                                {" DELAY 3-4\n", false},
                                                {" DELAYX 7\n", false},
                                                {" DELAYY 1288\n", false},
                                                {"L DS 13\n BNE L\n SAMEPAGE L\n", true},
                                                {"L DS 14\n BNE L\n SAMEPAGE L\n", false},
                                                {"L DS 16\n ONEPAGE L\n", true},
                                                {"L DS 17\n ONEPAGE L\n", false},
                                                {" FITPAGE 16\n ERR *-$8F0\n", true},
                                                {" FITPAGE 17\n ERR *-$900\n", true}};
  for (const auto& [lines, passes] : cases) {
    CAPTURE(lines);
    const Assembly assembly = withMacros(0x08F0, lines);
    CHECK((passes ? assembly.ok() : assembly.guardFailed()));
  }
}

TEST_CASE("each 5.25 routine makes room for itself at every origin") {
  // A file's routines all shift together, so 256 origins put each at every offset that it can have.
  const std::vector<std::string> files = {"motor", "seek",   "field", "read",
                                          "write", "format", "dump",  "driver"};
  for (const std::string& first : files) {
    std::string text = " USE timing\n PUT switches\n PUT disk.defs\n ORG $800\n PUT disk." + first + "\n";
    for (const std::string& file : files)
      if (file != first)
        text += " PUT disk." + file + "\n";
    AssembleOptions options;
    options.describe = false;
    for (; options.originShift < 256; ++options.originShift) {
      CAPTURE(first, options.originShift);
      REQUIRE(firstError(assembler::assembleText(text, options)).empty());
    }
  }
}

TEST_CASE("the three dialects get the same switch names") {
  const auto symbols = [](const std::string& text, Dialect dialect) {
    const Assembly assembly = assembler::assembleText(text, {dialect});
    REQUIRE(firstError(assembly).empty());
    std::map<std::string, uint32_t> values;
    for (const Symbol& symbol : assembly.program.symbols)
      values[symbol.name] = symbol.value;
    return values;
  };
  const auto merlin = symbols(" PUT switches\n NOP\n", Dialect::Merlin);
  CHECK(merlin.at("Q6H") == 0xC08D);
  CHECK(merlin == symbols(" ORG $800\n INCLUDE switches.s\n NOP\n", Dialect::Edasm));
  CHECK(merlin == symbols(" .IN switches.sc\n NOP\n", Dialect::Sc));
}

TEST_CASE("the library keeps within the limits of Merlin 8 and ProDOS") {
  const RE2 fileName(R"([a-z][a-z0-9.]{0,14})");
  const RE2 comment(R"([*;].{0,63})");
  const RE2 statement(R"((\S{0,13})(?: +(\S+) *(.{0,64}))?)");
  size_t files = 0;
  for (const auto& file : std::filesystem::directory_iterator(projectPath("stdlib"))) {
    const std::string name = file.path().filename();
    if (file.path().extension() != ".s")
      continue;
    ++files;
    CHECK(RE2::FullMatch(name, fileName));
    const std::string text = readFile(file.path());
    for (llvm::StringRef piece : llvm::split(text, '\n')) {
      const std::string line = piece.str();
      CAPTURE(name, line);
      std::string label;
      std::string operation;
      if (line[0] == '*' || line[0] == ';') {
        CHECK(RE2::FullMatch(line, comment));
        continue;
      }
      CHECK(RE2::FullMatch(line, statement, &label, &operation));
      CHECK((operation != "PUT" && operation != "USE"));
      CHECK((name == "timing.s" ? label[0] != ':' : operation != "MAC"));
    }
  }
  CHECK(files > 10);
}
