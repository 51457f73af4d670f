#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <iterator>
#include <sstream>

namespace nibproof::test {
namespace {

std::vector<std::string> wordsOf(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

/// What bash offers for the last of the words.
std::vector<std::string> completions(const std::string& words) {
  const std::string script = ". " + shellWord(projectPath("packaging/nibproof.bash")) +
                             "; COMP_WORDS=(nibproof " + words +
                             "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _nibproof " +
                             shellWord(commandPath()) + "; echo \"${COMPREPLY[@]}\"";
  return wordsOf(Sandbox().shell("bash -c " + shellWord(script)).out);
}

TEST_CASE("help is ours, and the man page has every flag") {
  const Sandbox box;
  CHECK(box.run({"--version"}).out.starts_with("nibproof "));
  const std::string overview = box.run({"--help"}).out;
  const std::string manual = box.shell("tr -d '\\\\' <" + shellWord(projectPath("packaging/nibproof.1"))).out;
  for (const std::string command : {"asm", "check", "disk", "init", "lsp", "run"}) {
    CHECK(contains(overview, "  nibproof " + command + (command == "lsp" ? "\n" : " ")));
    const Outcome help = box.run({command, "--help"});
    CHECK(help.status == 0);
    CHECK(contains(help.out, "example: nibproof " + command));
    CHECK(box.run({command, "--help-hidden"}).status == 2);
    for (const std::string& flag : completions(command + " x -"))
      if (!contains(manual, " " + flag + " ") && !contains(manual, " " + flag + "\n"))
        FAIL_CHECK("the man page lacks " << flag);
  }
}

TEST_CASE("bad usage exits 2 and says what to type") {
  const std::pair<const char*, const char*> rows[] = {
      {"", "usage: nibproof COMMAND"},
      {"chek", "did you mean 'check'?"},
      {"w.s", "did you mean 'nibproof check w.s'?"},
      {"check", "no nibproof.toml here"},
      {"check w.s --entyr W", "unknown flag '--entyr'; did you mean '--entry'?"},
      {"check w.s --entry", "--entry needs a value: WHERE"},
      {"check w.s --strict=maybe", "--strict takes no value"},
      {"check w.s -o a -o b", "-o is given twice"},
      {"check w.s --report xml", "unknown format 'xml'"},
      {"check w.s --cpu 6502,6520", "unknown CPU '6520'; did you mean '6502'?"},
      {"check w.s --budget 0", "--budget '0': 0 is out of range"},
      {"check w.s --origin C00", "hex is written $C00 or 0xC00"},
      {"check absent.s", "absent.s"},
      {"asm a.s b.s", "unexpected argument 'b.s'"},
  };
  const Sandbox box;
  box.write("w.s", " RTS\n");
  for (const auto& [arguments, message] : rows) {
    const Outcome outcome = box.run(wordsOf(arguments));
    INFO(arguments << ": " << outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, message));
  }
}

TEST_CASE("every flag reads numbers alike") {
  const Sandbox box;
  box.write("x.s", " ORG $300\n LDA #X\n RTS\n");
  for (const std::string hex : {"0X", "0x", "$"}) {
    INFO(hex);
    // Volume $FE and slot 6 are the defaults, which an ignored flag would give too, so each has a second
    // value.
    CHECK(box.run({"disk", "new", "d.woz", "--force", "--volume", hex + "FE"}).status == 0);
    CHECK(box.run({"disk", "new", "d.woz", "--force", "--volume", hex + "FD"}).status == 0);
    CHECK(contains(box.run({"disk", "show", "d.woz", "--track", hex + "11"}).out, "volume 253, track 17,"));
    for (const std::string slot : {"6", "5"}) {
      const Outcome run =
          box.run({"run", "x.s", "-D", "X=" + hex + "10", "--track", hex + "11", "--slot", hex + slot});
      INFO(run.out << run.err);
      CHECK(contains(run.out, "A=$10 X=$" + slot + "0"));
      CHECK(contains(run.out, "the head is on track 17\n"));
    }
  }
}

TEST_CASE("bash completes commands, flags and their choices") {
  using Words = std::vector<std::string>;
  CHECK(completions("ch") == Words{"check"});
  CHECK(completions("disk s") == Words{"show"});
  CHECK(completions("check --as") == Words{"--assume"});
  CHECK(completions("check --report j") == Words{"json", "junit"});
  CHECK(completions("check --machine = iig") == Words{"iigs"});
  CHECK(completions("check w").empty());
}

} // namespace
} // namespace nibproof::test
