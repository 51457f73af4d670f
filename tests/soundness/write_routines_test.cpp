// Generated routines, each settled by running every input. NIBPROOF_ROUTINES sets how many,
// and NIBPROOF_FIRST_SEED where they start.
#include "tests/soundness/write_routines.h"
#include "tests/support/catch.h"
#include "tests/support/checking.h"
#include "tests/support/truth.h"
#include "verifier/spec/parse.h"

#include <cstdio>

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::media;
using namespace nibproof::spec;
using namespace nibproof::test;

namespace {

Machine machineWith(const Program& program, unsigned slot, bool writeProtected) {
  Disk disk;
  disk.writeProtected = writeProtected;
  Machine machine({.slot = slot, .disk = std::move(disk)});
  machine.load(program);
  return machine;
}

Truth truthOfAll(const GeneratedRoutine& routine, const Program& program) {
  Truth worst = Truth::Right;
  for (unsigned slot = routine.slots[0]; slot <= routine.slots[1]; ++slot)
    for (unsigned first = routine.firsts[0]; first <= routine.firsts[1]; ++first)
      for (unsigned second = routine.seconds[0]; second <= routine.seconds[1]; ++second)
        for (bool writeProtected : {false, true}) {
          Machine machine = machineWith(program, slot, writeProtected);
          machine.poke(GeneratedRoutine::kFirst, first);
          machine.poke(GeneratedRoutine::kSecond, second);
          const Truth truth = truthOf(machine, program, slot);
          if (truth == Truth::Wrong)
            return truth;
          worst = std::max(worst, truth);
        }
  return worst;
}

bool witnessReplays(const CheckResult& result, const Program& program) {
  for (const Finding& finding : result.findings) {
    if (finding.verdict != Verdict::Violated)
      continue;
    std::vector<Fact> facts;
    unsigned slot = kDefaultSlot;
    for (const std::string& text : finding.witness) {
      facts.push_back(llvm::cantFail(parseFact(flagSetting("--set", text), program)));
      if (facts.back().target == Fact::Target::Slot)
        slot = facts.back().values.min();
    }
    const bool writeProtected =
        !finding.help.empty() && finding.help.back().find("write-protected") != std::string::npos;
    Machine machine = machineWith(program, slot, writeProtected);
    for (const Fact& fact : facts)
      machine.apply(fact);
    if (truthOf(machine, program, slot) == Truth::Right)
      return false;
  }
  return true;
}

} // namespace

TEST_CASE("generated routines get the verdict that running every input gives") {
  const uint64_t first = environmentNumber("NIBPROOF_FIRST_SEED", 0);
  const uint64_t count = environmentNumber("NIBPROOF_ROUTINES", 600);
  unsigned right = 0, proved = 0, wrong = 0, violated = 0, crashed = 0;
  for (uint64_t seed = first; seed < first + count; ++seed) {
    const GeneratedRoutine routine = generateRoutine(seed);
    const Program program = assembled(routine.source);
    const Truth truth = truthOfAll(routine, program);
    const CheckResult result = checked(program);
    INFO("seed " << seed << "\n" << summary(result) << routine.source);
    for (const Finding& finding : result.findings)
      CHECK(finding.rule != Rule::Internal);
    // The file as a whole is unproved where a mutant leaves a store out of reach.
    const Verdict verdict = result.routines.at(0).verdict;
    CHECK(verdict != (truth == Truth::Right ? Verdict::Violated : Verdict::Proved));
    const bool shown = verdict == Verdict::Violated && witnessReplays(result, program);
    CHECK(shown == (verdict == Verdict::Violated));
    right += truth == Truth::Right;
    proved += verdict == Verdict::Proved;
    wrong += truth == Truth::Wrong;
    violated += truth == Truth::Wrong && shown;
    crashed += truth == Truth::Crashed;
    if (truth != Truth::Crashed && verdict == Verdict::Unproved)
      std::printf("seed %llu is unproved: %s%s", static_cast<unsigned long long>(seed),
                  summary(result).c_str(), count == 1 ? routine.source.c_str() : "");
  }
  std::printf("%u right, %u of them proved; %u wrong, %u of them violated; %u crash\n", right, proved, wrong,
              violated, crashed);
  CHECK(std::min(right, wrong) * 4 >= count);
  CHECK(proved * 100 >= right * 99);
  CHECK(violated * 100 >= wrong * 99);
}
