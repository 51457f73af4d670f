// Fix-its and --any-origin, through the command.
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

using namespace nibproof::test;

namespace {

/// Two nibbles with `between` between them, which must take 23 cycles.
std::string writer(const std::string& between, const std::string& after = "",
                   const std::string& origin = " ORG $800\n") {
  return origin + " SEI\n LDA $C08D,X\n LDA #$D5\n STA $C08F,X\n CMP $C08C,X\n" + between +
         " STA $C08D,X\n CMP $C08C,X\n" + after + " JSR IDLE\n JSR IDLE\n LDA $C08E,X\nIDLE RTS\n";
}

/// The file after --fix, which must then prove.
std::string fixed(const std::string& source, std::vector<std::string> flags = {}) {
  Sandbox box;
  box.write("w.s", source);
  flags.insert(flags.begin(), {"check", "w.s"});
  const Outcome before = box.run(flags);
  INFO(before.out << before.err);
  CHECK(before.status == 1);
  CHECK(contains(before.out, "fix:"));
  CHECK(box.read("w.s") == source);
  flags.emplace_back("--fix");
  CHECK(box.run(flags).status == 0);
  flags.pop_back();
  CHECK(box.run(flags).status == 0);
  return box.read("w.s");
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

const std::string kSeventeen = " JSR IDLE\n LDY $06\n LDA #$AA\n";

} // namespace

TEST_CASE("a short interval gets the smallest padding") {
  CHECK(fixed(writer(kSeventeen + " NOP\n NOP\n")) == writer(kSeventeen + " NOP\n NOP\n NOP\n"));
  CHECK(fixed(writer(" JSR IDLE\n INY\n LDA #$AA\n")) == writer(" JSR IDLE\n INY\n LDA #$AA\n PHP\n PLP\n"));
}

TEST_CASE("padding leaves alone the flags that are still needed") {
  const std::string twenty = " PHA\n PLA\n PHA\n PLA\n INY\n INY\n LDA #$AA\n";
  // V reaches the caller, so BIT will not do; C is set anew by the strobe.
  CHECK(fixed(writer(twenty)) == writer(twenty + " CMP $00\n"));
  const auto keepingCarry = [](const std::string& text) { return replaced(text, "CMP $C08C", "LDY $C08C"); };
  CHECK(fixed(keepingCarry(writer(twenty))) == keepingCarry(writer(twenty + " JMP *+3\n")));
}

TEST_CASE("one missing cycle comes from absolute addressing, in each dialect's words") {
  const std::string between = " JSR IDLE\n PHA\n PLA\n LDA $06\n";
  CHECK(fixed(writer(between)) == replaced(writer(between), "LDA $06", "LDA: $06"));
  const std::string sc = writer(between, "", " .OR $800\n");
  CHECK(fixed(sc) == replaced(sc, "LDA $06", "LDA >$06"));
  CHECK(fixed(writer(between), {"--dialect", "edasm"}) ==
        replaced(writer(between), "LDA $06", "DFB $AD ;LDA absolute\n DW  $06"));
}

TEST_CASE("a long interval loses padding, and keeps its labels") {
  CHECK(fixed(writer(kSeventeen + " INY\n INY\n INY\n NOP ;spare\n")) ==
        writer(kSeventeen + " INY\n INY\n INY\n"));
  CHECK(fixed(writer(kSeventeen + " INY\n INY\n INY\nHERE NOP\n")) ==
        writer(kSeventeen + " INY\n INY\n INY\nHERE \n"));
}

TEST_CASE("a table that crosses a page is moved") {
  const std::string source = readFile(projectPath("examples/write-sector/broken.s"));
  CHECK(fixed(source) == replaced(source, "\nNIBBLES ", "\n         DS \\\nNIBBLES "));
}

TEST_CASE("several faults are mended together") {
  const auto twice = [](const std::string& first, const std::string& second) {
    return writer(kSeventeen + first, kSeventeen + second + " STA $C08D,X\n CMP $C08C,X\n");
  };
  CHECK(fixed(twice(" INY\n INY\n", " INY\n")) == twice(" INY\n INY\n NOP\n", " INY\n NOP\n NOP\n"));
}

TEST_CASE("every other byte of the file stays as it was") {
  const std::string before = "* caf\xE9\n" + writer(kSeventeen + " INY\n INY\n") + "* no line end";
  const std::string after = "* caf\xE9\n" + writer(kSeventeen + " INY\n INY\n NOP\n") + "* no line end";
  const auto ascii = [](const std::string& text) { return replaced(text, "\xE9", "e"); };
  const auto highBit = [&](const std::string& text) {
    std::string result = replaced(ascii(text), "\n", "\r");
    for (char& c : result)
      c = static_cast<char>(c | 0x80);
    return result;
  };
  const auto utf16 = [](const std::string& text) {
    std::string result = "\xFF\xFE";
    for (char c : text)
      result += {c, '\0'};
    return result;
  };
  CHECK(fixed(before) == after);
  CHECK(fixed(replaced(before, "\n", "\r\n")) == replaced(after, "\n", "\r\n"));
  CHECK(fixed(replaced(before, "\n ", "\n\t")) == replaced(after, "\n ", "\n\t"));
  CHECK(fixed("\xEF\xBB\xBF" + ascii(before)) == "\xEF\xBB\xBF" + ascii(after));
  CHECK(fixed(highBit(before)) == highBit(after));
  CHECK(fixed(utf16(before)) == utf16(after));
}

TEST_CASE("--fix changes nothing unless the result proves") {
  const std::string source = GENERATE(
      // Mending the interval would leave a return with Q7 on.
      replaced(writer(kSeventeen + " INY\n INY\n"), " LDA $C08E,X\n", ""),
      // Any padding would move the place that the bare address names.
      writer(kSeventeen + " INY\n INY\n") + "OTHER JMP $0826\n");
  Sandbox box;
  box.write("w.s", source);
  CHECK(box.run({"check", "w.s", "--fix"}).status == 1);
  CHECK(box.read("w.s") == source);
}

TEST_CASE("--any-origin finds the offsets at which a branch crosses a page") {
  // The loop's BNE ends at offset $11 and goes back 3 bytes, so it crosses for origins $EF to $F1.
  const std::string loop = writer(" LDY #4\nDELAY DEY\n BNE DELAY\n NOP\n");
  Sandbox box;
  box.write("w.s", loop);
  const Outcome outcome = box.run({"check", "w.s", "--any-origin"});
  INFO(outcome.out);
  CHECK(outcome.status == 1);
  for (const char* part : {"$xx00..$xxEE  proved", "$xxEF..$xxF1  violated", "$xxF2..$xxFF  proved",
                           "BNE DELAY (line 9) crosses a page"})
    CHECK(contains(outcome.out, part));

  box.write("guarded.s", replaced(loop, " NOP\n", " ERR *!DELAY&$FF00\n NOP\n"));
  const Outcome guarded = box.run({"check", "guarded.s", "--any-origin"});
  CHECK(guarded.status == 0);
  CHECK(contains(guarded.out, "guard"));
}

TEST_CASE("a binary is checked like its source, but cannot be moved") {
  Sandbox box;
  box.write("w.s", writer(kSeventeen + " INY\n INY\n"));
  REQUIRE(box.run({"asm", "w.s", "-o", "w.bin"}).status == 0);
  REQUIRE(box.run({"asm", "w.s", "--format", "hex", "-o", "w.hex"}).status == 0);
  for (const Outcome& outcome :
       {box.run({"check", "w.bin", "--origin", "0x800"}), box.run({"check", "w.hex"})}) {
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.out, "$0815: error: 30 cycles between nibbles"));
  }
  CHECK(box.run({"check", "w.hex", "--any-origin"}).status == 2);
}
