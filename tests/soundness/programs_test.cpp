// Generated programs, each settled by running every input. NIBPROOF_ROUTINES sets how many of each kind, and
// NIBPROOF_FIRST_SEED where they start.
#include "tests/soundness/referee.h"
#include "tests/support/catch.h"
#include "tests/support/checking.h"

#include <llvm/ADT/STLExtras.h>

#include <cstdio>

namespace nibproof::test {
namespace {

using Kind = GeneratedProgram::Kind;

/// `sure` is whether the referee's "right" is beyond doubt. A reader that is too slow may still be lucky.
void tryKind(Kind kind, const char* name, uint64_t usualCount, bool sure) {
  const uint64_t first = environmentNumber("NIBPROOF_FIRST_SEED", 0);
  const uint64_t count = environmentNumber("NIBPROOF_ROUTINES", usualCount);
  unsigned right = 0, proved = 0, wrong = 0, violated = 0;
  for (uint64_t seed = first; seed < first + count; ++seed) {
    const GeneratedProgram generated = generateProgram(kind, seed);
    INFO("seed " << seed << "\n" << generated.source);
    const Program program = assembled(generated.source);
    // A driver's steps are left to the seeks: it is there for what stands before its write.
    const CheckResult result = checked(
        program,
        {.cpus = {generated.cpu}, .machine = generated.machine, .budget = 2, .strict = kind != Kind::Driver});
    INFO(summary(result));
    const bool isRight = isRightOnEveryInput(generated, program);
    CHECK(llvm::none_of(result.findings,
                        [](const Finding& finding) { return finding.rule == Rule::Internal; }));
    CHECK((isRight || result.verdict != Verdict::Proved));
    CHECK((!isRight || !sure || result.verdict != Verdict::Violated));
    (isRight ? right : wrong) += 1;
    proved += result.verdict == Verdict::Proved;
    violated += !isRight && result.verdict == Verdict::Violated;
  }
  std::printf("%s: %u right, %u of them proved; %u wrong, %u of them violated\n", name, right, proved, wrong,
              violated);
  CHECK(std::min(right, wrong) * 8 >= count);
  CHECK(proved * 3 >= right);
  CHECK(violated * 3 >= wrong);
}

TEST_CASE("generated readers") { tryKind(Kind::Reader, "readers", 60, false); }
TEST_CASE("generated seeks") { tryKind(Kind::Seek, "seeks", 60, true); }
TEST_CASE("generated writers with a second card") { tryKind(Kind::TwoCards, "two cards", 60, false); }
TEST_CASE("generated writers for the IWM") { tryKind(Kind::IwmWriter, "IWM writers", 60, false); }
TEST_CASE("generated programs of several routines") { tryKind(Kind::Routines, "several routines", 60, true); }
TEST_CASE("generated drivers") { tryKind(Kind::Driver, "drivers", 30, false); }

} // namespace
} // namespace nibproof::test
