// JUnit XML: a suite for each source, and a case for each routine on each CPU.
#include "verifier/report/digest.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

struct Case {
  enum class Outcome : uint8_t { Passed, Failure, Error };
  std::string name;
  Place place; ///< Of the fault, if there is one.
  Outcome outcome = Outcome::Passed;
  std::string type;
  std::string message;
  std::string details;
};

struct Suite {
  std::string name;
  std::vector<Case> cases;
};

/// A failed case takes its place and message from its gravest finding.
Case makeCase(std::string name, const Place& place, Verdict verdict,
              const std::vector<const Finding*>& findings) {
  Case result{std::move(name), place};
  const Finding* gravest = nullptr;
  for (const Finding* finding : findings) {
    result.details += describeFinding({finding});
    if (gravest == nullptr || finding->severity > gravest->severity)
      gravest = finding;
  }
  if (verdict == Verdict::Proved)
    return result;
  result.outcome = Case::Outcome::Failure;
  result.type = result.message = verdictName(verdict);
  if (gravest != nullptr) {
    result.place = gravest->place;
    result.type = ruleName(gravest->rule);
    result.message = describePlace(gravest->place) + ": " + gravest->message;
  }
  return result;
}

std::vector<const Finding*> select(const std::vector<Finding>& findings,
                                   llvm::function_ref<bool(const Finding&)> wanted) {
  std::vector<const Finding*> selected;
  for (const Finding& finding : findings)
    if (wanted(finding))
      selected.push_back(&finding);
  return selected;
}

Suite suiteOf(const CheckReport& check) {
  const CheckResult& result = check.result;
  const auto owns = [](const RoutineResult& routine, const Finding& finding) {
    return finding.routine == routine.name && finding.cpu == routine.cpu;
  };
  Suite suite{describeCheck(check)};
  for (const RoutineResult& routine : result.routines) {
    Case& added = suite.cases.emplace_back(
        makeCase(routine.name + " " + describeCpus({routine.cpu}), routine.place, routine.verdict,
                 select(result.findings, [&](const Finding& finding) { return owns(routine, finding); })));
    for (const std::string& line :
         describeRoutine({&routine, {routine.cpu}, routine.run ? routine.run->runs : 0}))
      added.details += line + "\n";
  }
  const std::vector<const Finding*> others = select(result.findings, [&](const Finding& finding) {
    return llvm::none_of(result.routines,
                         [&](const RoutineResult& routine) { return owns(routine, finding); });
  });
  const bool fails = failsOutsideRoutines(result) || llvm::any_of(others, [](const Finding* finding) {
                       return finding->severity == Severity::Error;
                     });
  if (fails || !others.empty())
    suite.cases.push_back(
        makeCase("the file as a whole", {result.path}, fails ? result.verdict : Verdict::Proved, others));
  return suite;
}

std::vector<Suite> suitesOf(const Report& report) {
  std::vector<Suite> suites;
  suites.reserve(report.checks.size());
  for (const CheckReport& check : report.checks)
    suites.push_back(suiteOf(check));
  for (const RunReport& run : report.runs) {
    if (suites.empty() || suites.back().name != run.place.file)
      suites.push_back({run.place.file});
    suites.back().cases.push_back(makeCase(run.name + " " + describeCpus({run.cpu}), run.place,
                                           run.passed() ? Verdict::Proved : Verdict::Violated,
                                           select(run.findings, [](const Finding&) { return true; })));
  }
  Suite input{"input"};
  for (const Diagnostic& diagnostic : report.diagnostics) {
    const Place place{diagnostic.path, diagnostic.line};
    if (diagnostic.level == Diagnostic::Level::Error)
      input.cases.push_back({place.file.empty() ? "usage" : describePlace(place), place, Case::Outcome::Error,
                             "input", diagnostic.message, formatDiagnostics({&diagnostic, 1})});
  }
  if (suites.empty() && input.cases.empty())
    input.cases.push_back({"coverage", {}, Case::Outcome::Failure, "coverage", describeTotals(report)});
  if (!input.cases.empty())
    suites.push_back(std::move(input));
  return suites;
}

std::string attribute(const std::string& name, const std::string& value) {
  return " " + name + "=\"" + escapeMarkup(value) + "\"";
}

std::string totals(std::span<const Suite> suites) {
  std::array<size_t, 3> counts{};
  for (const Suite& suite : suites)
    for (const Case& one : suite.cases)
      ++counts[static_cast<size_t>(one.outcome)];
  return attribute("tests", std::to_string(counts[0] + counts[1] + counts[2])) +
         attribute("failures", std::to_string(counts[1])) + attribute("errors", std::to_string(counts[2]));
}

void writeCase(llvm::raw_ostream& out, const Report& report, const Suite& suite, const Case& one) {
  constexpr const char* kElements[] = {"system-out", "failure", "error"};
  const char* element = kElements[static_cast<size_t>(one.outcome)];
  out << "    <testcase" << attribute("name", one.name) << attribute("classname", suite.name);
  if (!one.place.file.empty())
    out << attribute("file", pathFromRoot(report, one.place.file));
  if (one.place.line != 0)
    out << attribute("line", std::to_string(one.place.line));
  out << ">\n      <" << element;
  if (one.outcome != Case::Outcome::Passed)
    out << attribute("type", one.type) << attribute("message", one.message);
  out << '>' << escapeMarkup(one.details) << "</" << element << ">\n    </testcase>\n";
}

} // namespace

void writeJunit(llvm::raw_ostream& out, const Report& report) {
  const std::vector<Suite> suites = suitesOf(report);
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"nibproof\"" << totals(suites)
      << ">\n";
  for (const Suite& suite : suites) {
    out << "  <testsuite" << attribute("name", suite.name) << totals({&suite, 1}) << ">\n";
    for (const Case& one : suite.cases)
      writeCase(out, report, suite, one);
    out << "  </testsuite>\n";
  }
  out << "</testsuites>\n";
}

} // namespace nibproof::report
