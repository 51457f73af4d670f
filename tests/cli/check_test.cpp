#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

namespace nibproof::test {
namespace {

/// Right while Y < $10. From there the read of line 11 crosses a page, and the store of line 12 is late.
constexpr const char* kWriter = R"( ORG $300
WRITE SEI
 LDA $C08D,X
 LDA $C08E,X
 LDA #$D5
 STA $C08F,X
 ORA $C08C,X
 JSR WAIT12
 PHA
 PLA
 LDA TABLE,Y
 STA $C08D,X
 ORA $C08C,X
 JSR WAIT12
 JSR WAIT12
 LDA $C08E,X
WAIT12 RTS
 ORG $8F0
TABLE DS 256,$AA
)";

struct WriterBox : Sandbox {
  WriterBox() { write("w.s", kWriter); }

  /// A shell line in which `nibproof` is the built command.
  Outcome nibproof(const std::string& line) const {
    return shell("PATH=$(dirname " + shellWord(commandPath()) + "):$PATH; " + line);
  }
};

TEST_CASE("the exit status is 0, 1 or 2 in every format") {
  const WriterBox box;
  box.write("bad.s", " LDA NOWHERE\n");
  box.write("idle.s", " RTS\n");
  for (const char* format : {"text", "json", "sarif", "junit", "html"}) {
    INFO(format);
    CHECK(box.run({"check", "w.s", "--assume", "Y in 0..15", "--report", format}).status == 0);
    CHECK(box.run({"check", "w.s", "--report", format}).status == 1);
    CHECK(box.run({"check", "idle.s", "--report", format}).status == 1);
    CHECK(box.run({"check", "w.s", "bad.s", "--report", format}).status == 2);
  }
}

TEST_CASE("a folder's sources that have nothing to check are passed over, unless all are") {
  const WriterBox box;
  box.write("equates.s", "Q6L EQU $C08C\n");
  box.write("idle/idle.s", " RTS\n");
  CHECK(box.run({"check", ".", "--assume", "Y = 0"}).status == 0);
  const Outcome idle = box.run({"check", "idle"});
  CHECK(idle.status == 1);
  CHECK(idle.out == "nothing was checked\n");
}

TEST_CASE("each format points to the late store") {
  const WriterBox box;
  const Outcome text = box.run({"check", "w.s", "-o", "r.xml"});
  CHECK(contains(text.out, "w.s:12:2: error: 33 cycles"));
  CHECK(contains(box.read("r.xml"), R"(file="w.s" line="12")"));
  CHECK(contains(box.run({"check", "w.s", "--report", "json"}).out, R"("line": 12,)"));
  CHECK(contains(box.run({"check", "w.s", "--report", "sarif"}).out, R"("startLine": 12,)"));

  box.write("sub/w.s", kWriter);
  const std::string github = "cd sub; GITHUB_ACTIONS=true GITHUB_WORKSPACE=.. nibproof check w.s";
  CHECK(contains(box.nibproof(github).out, "\n::error file=sub/w.s,line=12,"));
  const Outcome json = box.nibproof(github + " --report json");
  CHECK_FALSE(contains(json.out, "::error"));
  CHECK(contains(json.err, "::error file=sub/w.s,line=12,"));
}

TEST_CASE("a fault on several CPUs is told once, and blamed on none of them") {
  const std::string text = WriterBox().run({"check", "w.s", "--cpu", "6502,65c02"}).out;
  CHECK(contains(text, "32 needed [write-interval]"));
  CHECK(text.find("error:") == text.rfind("error:"));
}

TEST_CASE("a report never replaces an input") {
  const WriterBox box;
  box.write("main", " PUT part\n");
  box.write("part", kWriter);
  box.write("d.bin", "data");
  box.write("p.toml", "[[run]]\nsource = 'w.s'\nload = 'd.bin@$2000'\n");
  for (const char* arguments :
       {"w.s -o ./w.s", "main -o part", "main -o main", "p.toml -o p.toml", "p.toml -o d.bin"}) {
    INFO(arguments);
    CHECK(box.nibproof(std::string("nibproof check ") + arguments).status == 2);
  }
  CHECK(box.read("w.s") == kWriter);
  CHECK(box.read("part") == kWriter);
  CHECK(box.read("d.bin") == "data");
  CHECK(box.nibproof("nibproof check w.s >/dev/full").status == 2);
}

TEST_CASE("colour is for a terminal, unless NO_COLOR is set") {
  const WriterBox box;
  CHECK_FALSE(contains(box.run({"check", "w.s"}).out, "\x1B["));
  if (box.shell("script -qec true /dev/null").status != 0) {
    WARN("skipped: script cannot make a terminal");
    return;
  }
  CHECK(contains(box.nibproof("TERM=xterm script -qec 'nibproof check w.s' /dev/null").out, "\x1B["));
  CHECK_FALSE(contains(box.nibproof("TERM=xterm NO_COLOR=1 script -qec 'nibproof check w.s' /dev/null").out,
                       "\x1B["));
}

TEST_CASE("a project's checks and runs are both carried out") {
  const WriterBox box;
  const std::string tables = "[[check]]\nsource = 'w.s'\nassume = 'Y = 0'\n"
                             "[[run]]\nname = 'two'\nsource = 'w.s'\nset = ['X = $60', 'Y = 0']\n";
  box.write("nibproof.toml", tables + "expect.nibbles = 'D5AA'\n");
  const Outcome passing = box.run({"check"});
  CHECK(passing.status == 0);
  CHECK(passing.out.ends_with(
      "nibproof.toml:4: run 'two' passed on the 6502\n1 routine proved, 1 run passed\n"));
  box.write("nibproof.toml", tables + "expect.nibbles = 'D5AB'\n");
  CHECK(box.run({"check"}).status == 1);
  box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\nassume = '[TABEL] = 0'\n");
  CHECK(contains(box.run({"check"}).err,
                 "nibproof.toml:3:12: error: unknown label 'TABEL'; did you mean 'TABLE'?"));
}

TEST_CASE("init writes a project that check can use, and overwrites nothing") {
  const WriterBox box;
  box.write("it's \"odd\".s", kWriter);
  REQUIRE(box.run({"init"}).status == 0);
  const std::string project = box.read("nibproof.toml");
  CHECK(contains(project, "source = \"w.s\"\nentry = [\"WRITE\"]\n"));
  CHECK(box.run({"check", "--assume", "Y = 0"}).status == 0);
  CHECK(box.run({"init", "w.s"}).status == 2);
  CHECK(box.read("nibproof.toml") == project);

  box.write("sub/idle.s", " RTS\n");
  CHECK(box.nibproof("cd sub; nibproof init").status == 1);
  CHECK(box.nibproof("nibproof init w.s -o sub/nibproof.toml && nibproof check sub --assume Y=0").status ==
        0);
}

TEST_CASE("the fact that init suggests settles the check once it is uncommented") {
  const WriterBox box;
  box.shell("grep -v ';@ assume' " + shellWord(projectPath("examples/write-sector/write-sector.s")) +
            " >w.s");
  REQUIRE(box.run({"init", "w.s"}).status == 0);
  CHECK(box.run({"check"}).status == 1);
  const Outcome outcome =
      box.nibproof("sed -i 's/^  # /  /' nibproof.toml; cat nibproof.toml; nibproof check");
  INFO(outcome.out);
  CHECK(outcome.status == 0);
}

TEST_CASE("init and check pass on the published sample") {
  const std::optional<std::string> sample = sharedPath("listings/write-sample.s");
  if (!sample)
    return;
  const Sandbox box;
  CHECK(box.run({"init", *sample}).status == 0);
  const Outcome outcome = box.run({"check"});
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "read back D5 AA 96"));
}

} // namespace
} // namespace nibproof::test
