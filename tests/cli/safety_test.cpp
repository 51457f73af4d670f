// No command loses a file, misreads an input in silence, or aborts.
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <unistd.h>

namespace nibproof::test {
namespace {

constexpr const char* kNothing = " ORG $300\n RTS\n";

std::string command() { return shellWord(commandPath()); }

void checkRefused(const Outcome& outcome, const std::string& words) {
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == 2);
  CHECK(contains(outcome.err, words));
}

TEST_CASE("--save-disk spares the other drive's image and a protected one, and says when it replaces any") {
  const Sandbox box;
  box.write("a.s", kNothing);
  box.run({"disk", "new", "own.woz", "--formatted"});
  box.run({"disk", "new", "other.woz", "--formatted"});
  box.run({"disk", "new", "kept.woz", "--formatted", "--protected"});
  const std::string other = box.read("other.woz");
  const std::string kept = box.read("kept.woz");
  checkRefused(box.run({"run", "a.s", "--other-disk", "other.woz", "--save-disk", "./other.woz"}),
               "other drive");
  checkRefused(box.run({"run", "a.s", "--save-disk", "kept.woz"}), "write-protected");
  CHECK((box.read("other.woz") == other && box.read("kept.woz") == kept));
  CHECK(!contains(box.run({"run", "a.s", "--disk", "own.woz", "--save-disk", "own.woz"}).out, "replaces"));
  CHECK(contains(box.run({"run", "a.s", "--disk", "own.woz", "--save-disk", "other.woz"}).out,
                 "replaces the image"));
}

TEST_CASE("-o spares a source, and an include that an error hid") {
  const Sandbox box;
  box.write("a.s", " PUT missing.inc\n PUT part.inc\n");
  box.write("b.s", kNothing);
  box.write("c.s", kNothing);
  box.write("part.inc", " RTS\n");
  CHECK(box.run({"check", "a.s", "-o", "part.inc"}).status == 2);
  checkRefused(box.run({"asm", "b.s", "-o", "c.s"}), "overwrite a source");
  checkRefused(box.run({"asm", "b.s", "--listing", "c.s"}), "overwrite a source");
  CHECK(box.read("part.inc") == " RTS\n");
  CHECK(box.read("c.s") == kNothing);
}

TEST_CASE("a slip in a dump is an error, also after the Monitor's prompt") {
  const Sandbox box;
  for (const char* line : {"*3O5:EA EA", "*:A9 0l", "*0O/0302:8D 00 04", "*305 EA EA", "*305;EA EA"}) {
    INFO(line);
    box.write("dump.txt", std::string("*300:A9 01\n") + line + "\n*307:60\n");
    checkRefused(box.run({"asm", "dump.txt", "--format", "hex"}), "dump.txt:2:");
  }
  box.write("dump.txt", "* From the March issue, page 12\n*300:A9 01\n*300L\n*\n");
  CHECK(box.run({"asm", "dump.txt", "--format", "hex"}).out == "300:A9 01\n");
}

TEST_CASE("the parts of a dump keep their addresses") {
  const Sandbox box;
  box.write("gap.hex", "304:60\n300:4C 04 03\n");
  CHECK(contains(box.run({"asm", "gap.hex", "--format", "dos", "-o", "gap.dos"}).err, "zeros in the gaps"));
  CHECK(box.read("gap.dos") == std::string("\x00\x03\x05\x00\x4C\x04\x03\x00\x60", 9));
}

TEST_CASE("a dash in an operand is no comment") {
  const Sandbox box;
  box.write("a.s", " ORG $300\nT LDA T – 1,Y\n");
  checkRefused(box.run({"asm", "a.s", "--format", "hex"}), "a.s:2:9: error: '–' is no minus");
  box.write("a.s", " ORG $300\nT LDA T – the first entry\n");
  CHECK(box.run({"asm", "a.s", "--format", "hex"}).err.empty());
}

TEST_CASE("what only looks like an annotation gets a warning and no effect") {
  const Sandbox box;
  box.write("a.s", " ORG $300\n* ;@ cycles S..E = 4\n*@ cycles S..E = 9\n; @ cycles S..E = 9\n* NOP ;@ "
                   "cycles S..E = 9\n; @param\nS SEI\n NOP\nE RTS\n");
  const Outcome outcome = box.run({"check", "a.s"});
  CHECK(outcome.status == 0);
  for (const char* place : {"a.s:3:2: warning", "a.s:4:3: warning", "a.s:5:7: warning"})
    CHECK(contains(outcome.err, place));
  CHECK((!contains(outcome.err, "a.s:2:") && !contains(outcome.err, "a.s:6:")));
}

TEST_CASE("a DOS binary's header is not code") {
  const Sandbox box;
  box.run({"asm", projectPath("examples/write-sector/broken.s"), "--format", "dos", "-o", "x.dos"});
  for (const std::string origin : {"", " --origin 0x840"})
    CHECK(contains(box.shell(command() + " check x.dos" + origin).out, "$0840 violated"));
  checkRefused(box.run({"check", "x.dos", "--origin", "0x900"}), "sets its own origin, $0840");
}

TEST_CASE("a system program in AppleSingle loads at $2000") {
  const Sandbox box;
  box.write("a.s", kNothing);
  box.run({"asm", "a.s", "--format", "applesingle", "-o", "a.as"});
  std::string file = box.read("a.as");
  constexpr size_t kFileType = 53;
  REQUIRE(file.at(kFileType) == 6);
  file[kFileType] = '\xFF';
  box.write("a.as", file);
  CHECK(box.run({"asm", "a.as", "--format", "hex"}).out == "2000:60\n");
}

TEST_CASE("a folder that cannot be read is an error") {
  const Sandbox box;
  box.write("all/good/nibproof.toml", "");
  box.write("all/shut/nibproof.toml", "");
  // The superuser reads anything, unless it gives that right up.
  const std::string asUser = ::geteuid() == 0 ? "setpriv --bounding-set -dac_override,-dac_read_search " : "";
  if (box.shell("chmod 0 all/shut && " + asUser + "sh -c '! ls all/shut'").status == 0)
    checkRefused(box.shell(asUser + command() + " check all"), "cannot read the folder all/shut");
  else
    WARN("skipped: no folder can be made unreadable");
  box.shell("chmod 700 all/shut");
}

TEST_CASE("EXEC output has distinct names, warns of what it overwrites, and can end its lines with CR") {
  const Sandbox box;
  box.write("a.s",
            " ORG $3C0\n DS 32\n SAV A.VERY.LONG.FIRST.OBJ\n ORG $2F0\n RTS\n SAV A.VERY.LONG.SECOND.OBJ\n");
  const Outcome outcome = box.run({"asm", "a.s", "--format", "exec", "-o", "a.txt"});
  for (const char* words : {"$03D0..$03FF", "$0200..$02FF", "--cr"})
    CHECK(contains(outcome.err, words));
  CHECK((contains(box.read("a.txt"), "BSAVE A.VERY.LONG.OBJ,") &&
         contains(box.read("a.txt"), "BSAVE A.VERY.LONG.O.2,")));
  const std::string text = box.run({"asm", "a.s", "--format", "exec", "--cr"}).out;
  CHECK((text.starts_with("CALL-151\r") && !contains(text, "\n")));
}

TEST_CASE("a WOZ image says how it is protected and how many sides it has") {
  constexpr size_t kProtected = 22;
  constexpr size_t kSides = 57;
  const Sandbox box;
  box.run({"disk", "new", "a.woz", "--type", "400k", "--protected"});
  box.run({"disk", "convert", "a.woz", "b.woz", "--protected=false"});
  box.run({"disk", "new", "c.woz", "--type", "800k"});
  CHECK((box.read("a.woz").at(kProtected) == 1 && box.read("b.woz").at(kProtected) == 0));
  CHECK((box.read("a.woz").at(kSides) == 1 && box.read("b.woz").at(kSides) == 1 &&
         box.read("c.woz").at(kSides) == 2));
}

TEST_CASE("2 us cells only erase a 5.25 disk") {
  const Sandbox box;
  box.write("a.s", " ORG $300\n LDA $C088,X\n LDA $C08D,X\nM LDA #$08\n STA $C08F,X\n EOR $C08E,X\n AND "
                   "#$1F\n BNE M\n LDA $C089,X\n LDA #$D5\n"
                   " STA $C08F,X\n ORA $C08C,X\n JSR R\n JSR R\n LDA $C08E,X\nR RTS\n");
  CHECK(contains(box.run({"run", "a.s", "--machine", "iigs"}).out, "only erases"));
}

TEST_CASE("init refuses a name that TOML cannot hold") {
  const Sandbox box;
  box.write("caf\xE9.s", readFile(projectPath("examples/write-sector/write-sector.s")));
  checkRefused(box.run({"init"}), "not UTF-8");
}

TEST_CASE("a standard error that takes nothing changes no exit code") {
  const Sandbox box;
  box.write("bad.s", " FOO\n");
  box.write("empty.s", "\n");
  for (const char* stream : {" 2>/dev/full", " 2>&-"}) {
    CHECK(box.shell("(" + command() + " asm bad.s" + stream + ")").status == 2);
    CHECK(box.shell("(" + command() + " asm empty.s -o e.bin" + stream + ")").status == 0);
  }
}

TEST_CASE("a key, a listing and a burst each have a limit") {
  const Sandbox box;
  std::string key = "a";
  for (unsigned part = 0; part < 200'000; ++part)
    key += ".a";
  box.write("nibproof.toml", "\n" + key + " = 1\n");
  checkRefused(box.run({"check"}), "nibproof.toml:2: error: a key has more parts than the limit of 100");

  box.write("blank.s", std::string(2'500'000, '\n'));
  checkRefused(box.run({"asm", "blank.s", "--listing", "a.lst"}), "longer than the limit of 64 MiB");

  box.write("endless.s", " ORG $300\n LDA $C0ED\n STA $C0EF\nL STA $C0ED\n STA $C0ED\n STA $C0ED\n JMP L\n");
  const Outcome outcome = box.run({"run", "endless.s"});
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.out, "all that the log holds"));
}

} // namespace
} // namespace nibproof::test
