// Runs the routines in cases/. A line `*== VERDICT [INTERVALS] [OPTION...]: title` starts a case, and
// prelude.s goes before each. A comment `;! SEVERITY RULE [words]` marks a finding that must stand on its
// line and have those words in its text, its causes, its help or its facts. No unmarked error or warning may
// come. A comment `;? words` marks an assumption that some routine must list.
#include "tests/support/catch.h"
#include "tests/support/checking.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>
#include <set>

using namespace nibproof;
using namespace nibproof::spec;
using namespace nibproof::test;

namespace {

constexpr const char* kVerdicts[] = {"proved", "unproved", "violated"};
constexpr const char* kSeverities[] = {"note", "warning", "error"};

std::string labelOf(const Finding& finding) {
  return std::string(kSeverities[static_cast<int>(finding.severity)]) + " " +
         std::string(ruleName(finding.rule));
}

void runCase(const std::string& prelude, llvm::StringRef text) {
  const llvm::StringRef heading = text.split('\n').first;
  llvm::SmallVector<llvm::StringRef, 4> words;
  heading.split(':').first.split(words, ' ');
  CheckOptions options;
  std::string intervals;
  for (llvm::StringRef word : llvm::drop_begin(words))
    if (word == "strict")
      options.strict = true;
    else if (word == "iigs")
      options.machine = MachineKind::IIgs;
    else if (word == "iic")
      options.machine = MachineKind::IIc;
    else if (word == "iie-iwm")
      options.machine = MachineKind::IIeWithIwm;
    else if (word == "budget")
      options.budget = 1;
    else if (const std::optional<Cpu> cpu = parseCpu(word))
      options.cpus.push_back(*cpu);
    else
      intervals = word.str();

  const std::string source = prelude + "* " + text.str();
  const CheckResult result = checked(assembled(source), options);
  INFO(heading.str() << "\n" << summary(result));
  CHECK(kVerdicts[static_cast<int>(result.verdict)] == words[0].str());
  if (!intervals.empty()) {
    std::string found;
    for (uint32_t interval : result.routines.at(0).intervals)
      found += (found.empty() ? "" : ",") + std::to_string(interval);
    CHECK(found == intervals);
  }
  for (const RoutineResult& routine : result.routines)
    if (routine.verdict == Verdict::Proved)
      CHECK((routine.run && routine.run->confirmed));

  llvm::SmallVector<llvm::StringRef, 0> lines;
  llvm::StringRef(source).split(lines, '\n');
  for (const Finding& finding : result.findings)
    if (finding.severity != Severity::Note) {
      const llvm::StringRef line = finding.place.line != 0 ? lines[finding.place.line - 1] : heading;
      CHECK(contains(line.str(), ";! " + labelOf(finding)));
    }
  for (llvm::StringRef line : lines)
    if (const std::string wanted = line.split(";? ").second.rtrim().str(); !wanted.empty()) {
      INFO("assuming " << wanted);
      CHECK(llvm::any_of(result.routines, [&](const RoutineResult& routine) {
        return llvm::any_of(routine.assumptions,
                            [&](const std::string& each) { return contains(each, wanted); });
      }));
    }
  for (size_t i = 0; i < lines.size(); ++i)
    for (llvm::StringRef rest = lines[i].split(";! ").second; !rest.empty();
         rest = rest.split(";! ").second) {
      const llvm::StringRef mark = rest.split(";! ").first.rtrim();
      INFO("line " << i + 1 << ": " << mark.str());
      CHECK(llvm::any_of(result.findings, [&](const Finding& finding) {
        llvm::StringRef wanted = mark;
        return (finding.place.line == i + 1 || finding.place.line == 0) &&
               wanted.consume_front(labelOf(finding)) &&
               contains(summary({.findings = {finding}}), wanted.ltrim().str());
      }));
    }
}

} // namespace

TEST_CASE("each routine gets its verdict and its findings") {
  const std::filesystem::path folder = projectPath("tests/prover/cases");
  std::set<std::filesystem::path> files(std::filesystem::directory_iterator(folder), {});
  const std::string prelude = readFile(folder / "prelude.s");
  files.erase(folder / "prelude.s");
  REQUIRE(!files.empty());
  for (const std::filesystem::path& file : files) {
    INFO(file.filename().string());
    const std::string all = readFile(file);
    llvm::SmallVector<llvm::StringRef, 0> cases;
    llvm::StringRef(all).split(cases, "*== ");
    CHECK(cases.size() > 1);
    for (llvm::StringRef text : llvm::drop_begin(cases))
      runCase(prelude, text);
  }
}
