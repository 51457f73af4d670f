#include "tests/support/catch.h"
#include "tests/support/sandbox.h"
#include "verifier/driver/plan.h"
#include "verifier/spec/parse.h"

namespace nibproof::test {

using namespace driver;
using namespace spec;

namespace {

constexpr const char* kProject = R"([[check]]
source = ["w.s", "sub/w.s"]
entry = 0x300
assume = [
  "X = slot*16",
  'Y in 1..9',
]
cpu = [6502, "65C02,65816"]
include = "lib"
D = ["FAST=1", "SIDE=0"]
any-origin = true

[[run]]
source = "w.s"
speed = -2
[run.expect]
track = 17.25
registers = { A = "$FF", C = 0 }
disk-unchanged = true
)";

struct ProjectBox : Sandbox {
  ProjectBox() {
    write("w.s", " RTS\n");
    write("sub/w.s", " RTS\n");
  }

  Plan plan(const std::string& text, const CheckRequest& flags = {}) const {
    return makePlan(std::array{write("nibproof.toml", text)}, flags);
  }
};

std::string withLineEnds(const std::string& text, const std::string& end) {
  std::string result;
  for (char c : text)
    result += c == '\n' ? end : std::string(1, c);
  return result;
}

TEST_CASE("a project file is read however it was saved") {
  std::string wide = "\xFF\xFE";
  for (char c : withLineEnds(kProject, "\r\n"))
    wide += {c, '\0'};
  const ProjectBox box;
  for (const std::string& text : {std::string(kProject), "\xEF\xBB\xBF" + withLineEnds(kProject, "\r\n"),
                                  withLineEnds(kProject, "\r"), wide}) {
    const Plan plan = box.plan(text);
    REQUIRE(formatDiagnostics(plan.diagnostics).empty());
    REQUIRE(plan.checks.size() == 2);
    const CheckRequest& check = plan.checks[1];
    CHECK(check.input.path == box.path("sub/w.s"));
    CHECK(check.input.assemble.includeDirs == std::vector{box.path("lib")});
    CHECK(check.options.entries.at(0).text == "768");
    const Setting& fact = check.options.facts.at(1);
    CHECK(std::tuple(fact.text, fact.line, fact.column) == std::tuple("Y in 1..9", 6U, 4U));
    CHECK(check.options.cpus.size() == 3);
    CHECK(check.anyOrigin);
    const RunRequest& run = plan.runs.at(0).request;
    CHECK(run.name.line == 13);
    CHECK(run.speed.value_or(Setting()).text == "-2");
    CHECK(run.expect.track.value_or(Setting()).text == "17.25");
    CHECK(run.expect.registers.at(1).key.text == "C");
  }
}

TEST_CASE("flags add facts to a table, and override the rest") {
  CheckRequest flags{.options = {.entries = {{"OTHER"}}, .facts = {{"C = 0"}}, .cpus = {Cpu::W65816}}};
  flags.input.assemble.defines = {"FAST=0"};
  const Plan plan = ProjectBox().plan(kProject, flags);
  const CheckRequest& check = plan.checks.at(0);
  CHECK(check.options.entries.size() == 1);
  CHECK(check.options.entries[0].text == "OTHER");
  CHECK(check.options.facts.at(2).text == "C = 0");
  CHECK(check.options.cpus == std::vector{Cpu::W65816});
  CHECK(check.input.assemble.defines == std::vector<std::string>{"SIDE=0", "FAST=0"});
  CHECK(plan.runs.at(0).request.cpus.at(0).text == "65816");
}

TEST_CASE("a mistake in a project file gets one error, with its line and advice") {
  const std::string check = "[[check]]\nsource = 'w.s'\n";
  const std::pair<std::string, const char*> rows[] = {
      {check + "asume = 'X = 1'", ":3:1: error: unknown key 'asume'; did you mean 'assume'?"},
      {check + "any_origin = true", "did you mean 'any-origin'?"},
      {check + "colour = 1", "the keys here are source, name, origin"},
      {check + "report = 'json'", "'report' is for the command line only"},
      {check + "strict = 'yes'", ":3:10: error: 'strict' is true or false"},
      {check + "machine = ['iie']", "'machine' takes one value, not a list"},
      {check + "cpu = '6502, 65802'", ":3:14: error: unknown CPU '65802'"},
      {check + "dialect = 'merlyn'", "did you mean 'merlin'?"},
      {check + "origin = $300", ":3:10: error: TOML has no $ numbers"},
      {check + "entry = \"W", ":3:"},
      {"[[checks]]\nsource = 'w.s'", ":1:3: error: unknown key 'checks'; did you mean 'check'?"},
      {"# empty", "warning: this file has no [[check]] or [[run]] table"},
      {"source = 'w.s'", "keys go under a [[check]] or [[run]] line"},
      {"[[check]]\nsorce = 'w.s'", "did you mean 'source'?"},
      {"\n[[run]]\nentry = 'W'", ":2:1: error: this table needs a 'source'"},
      {"[[check]]\nsource = 'W.S'", "did you mean 'w.s'?"},
      {"[[run]]\nsource = 'w.s'\nexpect = { trak = 1 }",
       ":3:12: error: unknown key 'trak'; did you mean 'track'?"},
  };
  const ProjectBox box;
  for (const auto& [text, message] : rows) {
    const Plan plan = box.plan(text);
    INFO(text << "\ngave " << formatDiagnostics(plan.diagnostics));
    CHECK(plan.diagnostics.size() == 1);
    CHECK(contains(formatDiagnostics(plan.diagnostics), message));
  }
}

TEST_CASE("a folder stands for its project file, else its subfolders', else its sources") {
  const Sandbox box;
  const auto planned = [&] {
    std::string names;
    for (const CheckRequest& check : makePlan(std::array{box.path("")}, {}).checks)
      names += check.input.path.substr(box.path("").size()) + " ";
    return names;
  };
  box.write("b.ASM", " PUT part.s\n");
  box.write("part.s", " RTS\n");
  box.write("a.s", " RTS\n");
  box.write("notes.txt", "");
  CHECK(planned() == "a.s b.ASM ");
  box.write("x/y/nibproof.toml", "[[check]]\nsource = 'w.s'\n");
  box.write("x/y/w.s", " RTS\n");
  CHECK(planned() == "x/y/w.s ");
  box.write("nibproof.toml", "[check]\nsource = 'part.s'\n");
  CHECK(planned() == "part.s ");
}

} // namespace
} // namespace nibproof::test
