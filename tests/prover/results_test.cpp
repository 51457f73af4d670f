// What a result says besides its verdict.
#include "tests/support/catch.h"
#include "tests/support/checking.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::test {
namespace {

constexpr const char* kOpen = " SEI\n LDA $C08D,X\n LDA #$D5\n STA $C08F,X\n CMP $C08C,X\n";
constexpr const char* kClose = " JSR IDLE\n JSR IDLE\n LDA $C08E,X\nIDLE RTS\n";

CheckResult check(const std::string& code) { return checked(assembled(" ORG $800\n" + code)); }

TEST_CASE("a proof says that a rule with a warning, allowed or not, is left open") {
  for (const std::string remark : {"", " ;@ allow step-time"}) {
    const CheckResult result =
        check(" LDA $C081,X\n LDA #20\n JSR $FCA8\n LDA $C080,X" + remark + "\n RTS\n");
    CHECK(result.verdict == Verdict::Proved);
    CHECK(result.routines.at(0).notProved == std::vector<std::string>{"the time that a step gets"});
    CHECK(result.routines.at(0).regions.at(0).verdict == Verdict::Unproved);
  }
}

TEST_CASE("a slow reader does not cost the write beside it its proof") {
  const CheckResult result = check(std::string("POLL NOP\n NOP\n LDA $C08C,X\n BPL POLL\n") + kOpen + kClose);
  CHECK(result.verdict == Verdict::Violated);
  const std::vector<Region>& regions = result.routines.at(0).regions;
  REQUIRE(regions.size() == 2);
  CHECK((regions[0].kind == Region::Kind::Write && regions[0].verdict == Verdict::Proved));
  CHECK((regions[1].kind == Region::Kind::Read && regions[1].verdict == Verdict::Violated));
}

TEST_CASE("of many routines, a few hard ones get the whole budget, and many only a share") {
  const auto program = [](int hard) {
    std::string code = " ORG $800\n";
    for (int index = 0; index < 14; ++index)
      code += "R" + std::to_string(index) + " LDA $C088,X\n" +
              (index < hard ? " LUP 100\n]N = *\n LDA ]N+$4000\n BEQ *+5\n INC ]N+$6000\n --^\n" : "") +
              " RTS\n";
    return checked(assembled(code), {.budget = 1});
  };
  CHECK(program(2).verdict == Verdict::Proved);
  const CheckResult many = program(8);
  CHECK(many.verdict == Verdict::Unproved);
  CHECK(llvm::any_of(many.findings,
                     [](const Finding& each) { return each.message.starts_with("8 routines seem"); }));
}

TEST_CASE("a run that never returns confirms nothing") {
  const CheckResult result = check("POLL LDA $C08C,X\n BPL POLL\n NOP\n JMP POLL\n");
  CHECK(result.verdict == Verdict::Proved);
  const RunSummary run = result.routines.at(0).run.value_or(RunSummary{.confirmed = true});
  CHECK((!run.confirmed && run.runs == 0));
}

TEST_CASE("a witness keeps only the cells that matter") {
  // A path to the fault goes by 40 cells, and any other path would do.
  const CheckResult result = check(std::string(" LUP 40\n]N = *\n LDA ]N+$2000\n BNE *+3\n NOP\n --^\n") +
                                   kOpen + " NOP\n RTS\nIDLE RTS\n");
  REQUIRE(result.verdict == Verdict::Violated);
  CHECK(llvm::all_of(result.findings, [](const Finding& finding) { return finding.witness.size() <= 6; }));
}

TEST_CASE("a burst that never ends is proved only where that is meant") {
  const std::string loop =
      std::string(kOpen) +
      " BIT $00\nTOP JSR IDLE\n NOP\n NOP\n NOP\n LDA #$FF\n STA $C08D,X\n CMP $C08C,X\n JMP TOP\nIDLE RTS\n";
  CHECK(check(loop).verdict == Verdict::Violated);
  const CheckResult meant = check(";@ intend endless\n" + loop);
  CHECK(meant.verdict == Verdict::Proved);
  CHECK(llvm::is_contained(meant.routines.at(0).assumptions, "a burst that never ends is meant"));
  CHECK(
      check(";@ intend endless\n" + std::string(loop).insert(loop.find("LDA #$FF"), "BIT $00\n ")).verdict ==
      Verdict::Violated);
}

} // namespace
} // namespace nibproof::test
