#include "support/error.h"
#include "tests/support/catch.h"
#include "tests/support/sandbox.h"
#include "verifier/report/report.h"

#include <llvm/Support/raw_ostream.h>

namespace nibproof::test {

using namespace report;

namespace {

using Writer = void (*)(llvm::raw_ostream&, const Report&);

std::string render(Writer writer, const Report& report) {
  std::string text;
  llvm::raw_string_ostream out(text);
  writer(out, report);
  return text;
}

/// What jq finds at a path such as "runs/0/tool".
std::string jsonAt(const std::string& text, const std::string& path) {
  const Sandbox box;
  box.write("report.json", text);
  const Outcome outcome =
      box.shell("jq -cS --arg path " + shellWord(path) +
                R"( 'getpath($path / "/" | map(tonumber? // .)) // "absent"' report.json)");
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out.substr(0, outcome.out.size() - 1);
}

Report reportOf(const CheckResult& result) { return {.version = "1", .checks = {{"", result}}}; }

RoutineResult provedOn(Cpu cpu, std::vector<uint8_t> nibbles = {0xD5, 0xAA, 0x96}) {
  return {"WRITE",
          0x300,
          {"w.s", 2},
          cpu,
          Verdict::Proved,
          {32, 40},
          {},
          {"X = slot*16", "D = 0"},
          {{true, 7, std::move(nibbles)}}};
}

/// `odd` goes into every piece of text that comes from the user.
Report failure(const std::string& odd = "") {
  const std::string file = "w" + odd + ".s";
  const Place store{file, 2, 2, 0x303, " STA Q6H,X" + odd};
  const Place load{file, 1, 2, 0x300, " LDA TABLE,Y" + odd};
  const Finding finding{.rule = Rule::WriteInterval,
                        .verdict = Verdict::Violated,
                        .routine = "WRITE" + odd,
                        .place = store,
                        .message = "33 cycles between nibbles, 32 needed" + odd,
                        .cycles = 33,
                        .causes = {{load, "this read crosses a page" + odd}},
                        .path = {{load, "LDA TABLE,Y" + odd, 4, 1, 28, 6}, {store, "STA Q6H,X", 5, 0, 33}},
                        .witness = {"X = $60", "Y = $2A" + odd},
                        .stored = {0xD5, 0xEB},
                        .onDisk = {0xD5, 0xE0},
                        .help = {"move TABLE" + odd},
                        .fix = Fix{"align it" + odd, file, 9, 0, {" DS \\" + odd}}};
  Report report = reportOf(
      {file, Verdict::Violated, {{"WRITE" + odd, 0x300, load, Cpu::Nmos6502, Verdict::Violated}}, {finding}});
  report.checks[0].program.files = {{file, load.text + "\n" + store.text + "\n"}};
  return report;
}

TEST_CASE("a proof on several CPUs is told once") {
  CHECK(render(writeText,
               reportOf({"w.s", Verdict::Proved, {provedOn(Cpu::Nmos6502), provedOn(Cpu::W65816)}})) ==
        "w.s: WRITE proved on the 6502 and 65816\n"
        "  stores are 32 or 40 cycles apart on every path\n"
        "  assuming X = slot*16; D = 0\n"
        "  confirmed by 14 runs; read back D5 AA 96\n");
}

TEST_CASE("a long list of assumptions is broken between two") {
  RoutineResult routine = provedOn(Cpu::Nmos6502);
  const std::string wide(120, 'A');
  routine.assumptions = {wide, "X = 1", "Y = 2", wide};
  CHECK(contains(render(writeText, reportOf({"w.s", Verdict::Proved, {routine}})),
                 "\n  assuming " + wide + ";\n    X = 1; Y = 2;\n    " + wide + "\n"));
}

TEST_CASE("a long read-back keeps its ends") {
  std::vector<uint8_t> nibbles(5, 0xFF);
  for (uint8_t value = 0x80; value < 0xA0; ++value)
    nibbles.push_back(value);
  CHECK(contains(render(writeText, reportOf({"w.s", Verdict::Proved, {provedOn(Cpu::Nmos6502, nibbles)}})),
                 "read back FF*5 80 81 82 83 84 85 86 ... 9C 9D 9E 9F (37 nibbles)\n"));
}

TEST_CASE("a failure shows its place, cause, path and replay") {
  CHECK(render(writeText, failure()) ==
        R"(w.s:2:2: error: 33 cycles between nibbles, 32 needed [write-interval]
 STA Q6H,X
 ^
w.s:1:2: note: this read crosses a page
 LDA TABLE,Y
 ^
   line  instruction      cycles  total
    ...  6 more
      1  LDA TABLE,Y         4+1     28
      2  STA Q6H,X           5       33
  replayed with X = $60, Y = $2A
    stored  D5 EB
    on disk D5 E0
  help: move TABLE
  fix: align it (w.s:9; --fix applies it)
    +  DS \
w.s: WRITE violated on the 6502
)");
}

TEST_CASE("a finding names its CPUs only where others are spared") {
  Report report = failure();
  CheckResult& result = report.checks[0].result;
  result.routines.push_back(provedOn(Cpu::Cmos65C02));
  CHECK(contains(render(writeText, report), "32 needed (on the 6502) [write-interval]"));
  result.findings.push_back(result.findings[0]);
  result.findings[1].cpu = Cpu::Cmos65C02;
  CHECK(contains(render(writeText, report), "32 needed [write-interval]"));
  CHECK(jsonAt(render(writeJson, report), "findings/0/cpus") == R"(["6502","65c02"])");
  CHECK(jsonAt(render(writeJson, report), "findings/1") == R"("absent")");
}

TEST_CASE("a file that fails outside its routines fails in every format") {
  Report report = reportOf(
      {"w.s",
       Verdict::Unproved,
       {provedOn(Cpu::Nmos6502)},
       {{.rule = Rule::Coverage, .verdict = Verdict::Unproved, .place = {"w.s", 9}, .message = "unreached"}},
       {{0, 0xF0},
        {0xF1, 0xFE, Verdict::Violated, false, "33 cycles"},
        {0xFF, 0xFF, Verdict::Proved, true}}});
  CHECK(render(writeText, report)
            .ends_with("w.s: safe at 241 of 256 origins in a page\n"
                       "  $xx00..$xxF0  proved\n"
                       "  $xxF1..$xxFE  violated: 33 cycles\n"
                       "  $xxFF         refused by the source's own guard\n"
                       "w.s: unproved\n"));
  CHECK(contains(render(writeJunit, report),
                 R"(<testsuites name="nibproof" tests="2" failures="1" errors="0">)"));
  CHECK(jsonAt(render(writeJson, report), "verdict") == R"("unproved")");
  CHECK(jsonAt(render(writeJson, report), "checks/0/origins/2/verdict") == R"("refused")");
  CHECK(contains(render(writeJunit, {}), R"(failures="1")"));
}

TEST_CASE("SARIF has the path as a code flow, and the fix") {
  const std::string sarif = render(writeSarif, failure(" 1"));
  const std::string result = "runs/0/results/0/";
  for (const std::string text : {"fullDescription", "help"})
    CHECK(contains(jsonAt(sarif, "runs/0/tool/driver/rules/0/" + text + "/text"), " "));
  CHECK(jsonAt(sarif, result + "locations/0/physicalLocation/region") ==
        R"({"endColumn":13,"endLine":2,"startColumn":2,"startLine":2})");
  CHECK(jsonAt(sarif, result + "locations/0/physicalLocation/artifactLocation/uri") == R"("w%201.s")");
  CHECK(jsonAt(sarif, result + "codeFlows/0/threadFlows/0/locations/1/location/message/text") ==
        R"("STA Q6H,X: 5 cycles, 33 in all")");
  CHECK(jsonAt(sarif, result + "fixes/0/artifactChanges/0/replacements/0/deletedRegion/endLine") == "9");
  CHECK(jsonAt(sarif, "runs/0/tool/driver/rules/" + jsonAt(sarif, result + "ruleIndex") + "/id") ==
        R"("write-interval")");
}

TEST_CASE("the user's text stays text in every format") {
  Report report = failure("<b>]]>&\"'\x1B[2J\xFF\xC2\x9B\xEF\xBF\xBF,:%\r\n::error::x");
  report.diagnostics.push_back(
      {.message = "bad \xFE<b>", .path = "<b>\x01", .line = 1, .column = 1, .lineText = "<b>"});
  const Sandbox box;
  for (Writer writer : {writeText, writeJson, writeSarif, writeJunit, writeHtml, writeGithubAnnotations}) {
    const std::string text = render(writer, report);
    box.write("report", text);
    CHECK(box.shell("iconv -f UTF-8 -t UTF-16 report").status == 0);
    CHECK(text.find_first_of("\x1B\x01\r") == std::string::npos);
  }
  CHECK(contains(jsonAt(render(writeJson, report), "findings/0/file"), "w<b>]]>&"));
  CHECK(contains(jsonAt(render(writeSarif, report), "runs/0/results/0/locations"), "w%3Cb%3E"));
  CHECK_FALSE(contains(render(writeHtml, report), "<b>]]"));
  const std::string annotations = render(writeGithubAnnotations, report);
  CHECK(std::count(annotations.begin(), annotations.end(), '\n') == 2);
  CHECK(contains(annotations, "%2C%3A%25"));
  CHECK(withoutWorkflowCommands("a::b\n  ::error::x\nc ##[group]") == "a::b\n  : :error::x\nc # #[group]");

  box.write("junit.xml", render(writeJunit, report));
  CHECK(box.shell("xmllint --xpath 'string(//failure/../@line)' junit.xml").out.starts_with("2"));
}

TEST_CASE("the page marks a store off the grid and the bits that it spoilt") {
  using Kind = BurstEvent::Kind;
  BurstTrace burst{{{Kind::Start, 0},
                    {Kind::Store, 1, 0xD5},
                    {Kind::Strobe, 5},
                    {Kind::Store, 34, 0xAA, 0, true},
                    {Kind::End, 66}}};
  for (int bit = 15; bit >= 0; --bit) {
    burst.intended.push_back((0xD5AA >> bit & 1) != 0);
    burst.cells.push_back((0xD5E0 >> bit & 1) != 0);
  }
  Report report = failure();
  report.checks[0].result.routines[0].run = RunSummary{.bursts = {burst}};
  const std::string page = render(writeHtml, report);
  CHECK(contains(page, "<tr class='bad'><td>1<td><b>D5</b>"));
  CHECK(contains(page, "</svg><td>33\n"));
  CHECK(contains(page,
                 "<b class='wrong'>E0</b><small>1<mark>1</mark>10<mark>0</mark>0<mark>0</mark>0</small>"));
  CHECK(contains(page, "<tr class='path' id='c0f0l1'>"));
  CHECK(contains(page, "<tr class='bad' id='c0f0l2'>"));

  burst.asynchronous = true;
  report.checks[0].result.routines[0].run = RunSummary{.bursts = {burst}};
  CHECK_FALSE(contains(render(writeHtml, report), "class='timeline'"));
}

} // namespace
} // namespace nibproof::test
