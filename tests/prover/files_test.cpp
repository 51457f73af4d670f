// Checks each program in verdicts/, whole-programs/ and contents/ with the command, against the header that
// it starts with. The headers are model-labelled.
//
//   args              flags for `check`
//   binary            an origin: only the assembled bytes are checked, there
//   expect            proved, violated, not-proved, not-violated or any
//   says, never       a pattern that the JSON report must, or must not, hold
//   lists             if it is proved, a pattern that its assumptions must hold
//   after-fix, gives  if --fix changes the file, `run` with these flags must give JSON with this pattern
//   why               the input that goes wrong, or why the code is right
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <re2/re2.h>

#include <filesystem>

namespace nibproof::test {
namespace {

std::string field(const std::string& text, const std::string& name) {
  std::string value;
  RE2::PartialMatch(text, "(?m)^\\* " + name + ": *(.*)$", &value);
  return value;
}

void checkFile(const std::string& text) {
  const Sandbox box;
  box.write("case.s", text);
  const std::string origin = field(text, "binary");
  if (!origin.empty())
    REQUIRE(box.run({"asm", "case.s", "-o", "case.bin"}).status == 0);
  const std::string check = shellWord(commandPath()) + " check " +
                            (origin.empty() ? "case.s" : "case.bin --origin " + origin) + " " +
                            field(text, "args");
  const Outcome outcome = box.shell(check + " --report json");
  INFO(outcome.out << outcome.err);
  std::string verdict;
  REQUIRE(RE2::PartialMatch(outcome.out, R"re("verdict": "(\w+)")re", &verdict));
  CHECK(outcome.status == (verdict == "proved" ? 0 : 1));
  CHECK(!contains(outcome.out, R"("rule": "internal")"));
  const std::string expected = field(text, "expect");
  CHECK((expected == "any" ||
         (expected.starts_with("not-") ? verdict != expected.substr(4) : verdict == expected)));
  CHECK(RE2::PartialMatch(outcome.out, field(text, "says")));
  if (const std::string never = field(text, "never"); !never.empty())
    CHECK(!RE2::PartialMatch(outcome.out, never));
  if (const std::string lists = field(text, "lists"); !lists.empty() && verdict == "proved")
    CHECK(RE2::PartialMatch(outcome.out, R"("assumptions": \[("[^"]*"|[^]"])*"[^"]*()" + lists + ")"));
  if (const std::string flags = field(text, "after-fix"); !flags.empty()) {
    box.shell(check + " --fix");
    if (box.read("case.s") != text)
      CHECK(RE2::PartialMatch(box.shell(shellWord(commandPath()) + " run case.s --report json " + flags).out,
                              field(text, "gives")));
  }
}

TEST_CASE("each program comes out as its header says") {
  for (const char* name : {"tests/prover/verdicts", "tests/prover/whole-programs", "tests/prover/contents"}) {
    REQUIRE(!std::filesystem::is_empty(projectPath(name)));
    for (const auto& entry : std::filesystem::directory_iterator(projectPath(name))) {
      INFO(entry.path().filename().string());
      checkFile(readFile(entry.path()));
    }
  }
}

} // namespace
} // namespace nibproof::test
