// Results with their repeats folded, and the phrases that several formats share.
#pragma once

#include "support/text.h"
#include "verifier/report/report.h"

#include <llvm/ADT/StringRef.h>

namespace nibproof::report {

/// One finding, however many CPUs and routines came upon it.
struct FindingGroup {
  const Finding* finding = nullptr;
  std::vector<Cpu> cpus;
  std::vector<std::string> routines;
  bool onEveryCpu = true; ///< Of those that its routines were checked on.

  /// The message, with the CPUs named unless it holds on all.
  std::string message() const;
};

/// One routine, with all the CPUs on which it came out the same.
struct RoutineGroup {
  const RoutineResult* routine = nullptr;
  std::vector<Cpu> cpus;
  unsigned runs = 0;
};

/// One [[run]] table, with all the CPUs on which it came out the same.
struct RunGroup {
  const RunReport* run = nullptr;
  std::vector<Cpu> cpus;
};

std::vector<FindingGroup> groupFindings(const CheckResult& result);
std::vector<FindingGroup> groupFindings(std::span<const RunReport> runs);
/// Those of every check, then those of the runs.
std::vector<FindingGroup> groupFindings(const Report& report);
std::vector<RoutineGroup> groupRoutines(const CheckResult& result);
std::vector<RunGroup> groupRuns(std::span<const RunReport> runs);

/// Whether the verdict is worse than that of any routine, as with a store that no entry reaches.
bool failsOutsideRoutines(const CheckResult& result);

const char* verdictName(Verdict verdict);
const char* regionName(Region::Kind kind);
const char* severityName(Severity severity);
Severity severityOf(Diagnostic::Level level);

/// Printable text that is safe in XML and HTML.
std::string escapeMarkup(llvm::StringRef text);

/// The path relative to the report's root if it lies under it, else as it is.
std::string pathFromRoot(const Report& report, const std::string& path);

/// "w.s:14", or "w.bin:$0316" where there is no source.
std::string describePlace(const Place& place);
/// The source's path, and the name of its table if it has one.
std::string describeCheck(const CheckReport& check);
/// "on the 6502 and 65c02"
std::string describeCpus(const std::vector<Cpu>& cpus);
/// "4+1"
std::string describeCycles(const PathStep& step);
/// The step's line, with its file's name if that is not the finding's; or its address.
std::string describeStepPlace(const PathStep& step, const Finding& finding);
/// "$xx00..$xx3F"
std::string describeOffsets(const OriginRange& range);
/// "safe at 214 of 256 origins in a page"
std::string describeOrigins(const std::vector<OriginRange>& origins);
/// "violated: REASON"
std::string describeOutcome(const OriginRange& range);
/// What was proved, what was assumed and what the run read back, a line each.
std::vector<std::string> describeRoutine(const RoutineGroup& group);
/// "3 routines proved, 1 violated; 2 runs passed"
std::string describeTotals(const Report& report);
/// The finding as the text report has it, without colour.
std::string describeFinding(const FindingGroup& group);

} // namespace nibproof::report
