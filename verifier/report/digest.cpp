#include "verifier/report/digest.h"

#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

#include <map>

namespace nibproof::report {
namespace {

template <typename T>
void addOnce(std::vector<T>& items, const T& item) {
  if (!llvm::is_contained(items, item))
    items.push_back(item);
}

void addFinding(std::vector<FindingGroup>& groups, const Finding& finding, Cpu cpu) {
  const auto key = [](const Finding& f) {
    return std::tie(f.rule, f.severity, f.verdict, f.place.file, f.place.line, f.place.address, f.message,
                    f.neededFacts);
  };
  auto group =
      llvm::find_if(groups, [&](const FindingGroup& other) { return key(*other.finding) == key(finding); });
  if (group == groups.end())
    group = groups.insert(group, {&finding});
  addOnce(group->cpus, cpu);
  if (!finding.routine.empty())
    addOnce(group->routines, finding.routine);
}

/// "FF*5 D5 AA AD 96 ... DE AA (353 nibbles)" when there are too many for a line.
std::string abbreviate(const std::vector<uint8_t>& nibbles) {
  constexpr size_t kHead = 8;
  constexpr size_t kTail = 4;
  constexpr size_t kShortestRepeat = 4;
  if (nibbles.size() <= kHead + 2 * kTail)
    return hexBytes(nibbles, " ");
  std::vector<std::string> words;
  for (size_t first = 0, count = 0; first < nibbles.size(); first += count) {
    for (count = 1; first + count < nibbles.size() && nibbles[first + count] == nibbles[first];)
      ++count;
    count = count < kShortestRepeat ? 1 : count;
    words.push_back(hexDigits(nibbles[first], 2) + (count > 1 ? "*" + std::to_string(count) : ""));
  }
  if (words.size() > kHead + kTail + 1) {
    words.erase(words.begin() + kHead + 1, words.end() - kTail);
    words[kHead] = "...";
  }
  return llvm::join(words, " ") + " (" + counted(nibbles.size(), "nibble") + ")";
}

/// "writes at lines 12 and 80 proved; reads at line 140 unproved"
std::string describeRegions(const RoutineResult& routine) {
  std::map<std::pair<Region::Kind, Verdict>, std::vector<std::string>> places;
  for (const auto& [kind, place, verdict] : routine.regions)
    addOnce(places[{kind, verdict}],
            place.line == 0
                ? hexWord(place.address.value_or(0))
                : (place.file == routine.place.file ? "line "
                                                    : llvm::sys::path::filename(place.file).str() + ":") +
                      std::to_string(place.line));
  std::vector<std::string> clauses;
  clauses.reserve(places.size());
  for (const auto& [key, names] : places)
    clauses.push_back(std::string(regionName(key.first)) + "s at " + listOf(names, "and") + " " +
                      verdictName(key.second));
  return llvm::join(clauses, "; ");
}

} // namespace

std::string FindingGroup::message() const {
  const bool mended = finding->fix && finding->fix->applied;
  return finding->message + (onEveryCpu || mended ? "" : " (" + describeCpus(cpus) + ")");
}

std::vector<FindingGroup> groupFindings(const CheckResult& result) {
  std::vector<FindingGroup> groups;
  for (const Finding& finding : result.findings)
    addFinding(groups, finding, finding.cpu);
  for (FindingGroup& group : groups)
    group.onEveryCpu = llvm::none_of(result.routines, [&](const RoutineResult& routine) {
      return llvm::is_contained(group.routines, routine.name) && !llvm::is_contained(group.cpus, routine.cpu);
    });
  return groups;
}

std::vector<FindingGroup> groupFindings(std::span<const RunReport> runs) {
  std::vector<FindingGroup> groups;
  for (const RunReport& run : runs)
    for (const Finding& finding : run.findings)
      addFinding(groups, finding, run.cpu);
  for (FindingGroup& group : groups)
    group.onEveryCpu = llvm::none_of(runs, [&](const RunReport& run) {
      return llvm::is_contained(group.routines, run.name) && !llvm::is_contained(group.cpus, run.cpu);
    });
  return groups;
}

std::vector<FindingGroup> groupFindings(const Report& report) {
  std::vector<FindingGroup> groups;
  for (const CheckReport& check : report.checks)
    llvm::append_range(groups, groupFindings(check.result));
  llvm::append_range(groups, groupFindings(report.runs));
  return groups;
}

std::vector<RoutineGroup> groupRoutines(const CheckResult& result) {
  const auto key = [](const RoutineResult& r) {
    return std::tuple(r.entry, r.verdict, r.intervals, r.established, r.notProved, r.assumptions,
                      r.run.has_value(), r.run && r.run->confirmed);
  };
  std::vector<RoutineGroup> groups;
  for (const RoutineResult& routine : result.routines) {
    auto group =
        llvm::find_if(groups, [&](const RoutineGroup& other) { return key(*other.routine) == key(routine); });
    if (group == groups.end())
      group = groups.insert(group, {&routine});
    addOnce(group->cpus, routine.cpu);
    group->runs += routine.run ? routine.run->runs : 0;
  }
  return groups;
}

std::vector<RunGroup> groupRuns(std::span<const RunReport> runs) {
  const auto key = [](const RunReport& r) {
    return std::tuple(r.place.file, r.place.line, r.name, r.passed());
  };
  std::vector<RunGroup> groups;
  for (const RunReport& run : runs) {
    auto group = llvm::find_if(groups, [&](const RunGroup& other) { return key(*other.run) == key(run); });
    if (group == groups.end())
      group = groups.insert(group, {&run});
    addOnce(group->cpus, run.cpu);
  }
  return groups;
}

bool failsOutsideRoutines(const CheckResult& result) {
  return result.verdict != Verdict::Proved &&
         llvm::none_of(result.routines,
                       [&](const RoutineResult& routine) { return routine.verdict >= result.verdict; });
}

const char* verdictName(Verdict verdict) {
  return verdict == Verdict::Proved ? "proved" : verdict == Verdict::Unproved ? "unproved" : "violated";
}

const char* regionName(Region::Kind kind) {
  return kind == Region::Kind::Write ? "write" : kind == Region::Kind::Read ? "read" : "step";
}

const char* severityName(Severity severity) {
  return severity == Severity::Note ? "note" : severity == Severity::Warning ? "warning" : "error";
}

Severity severityOf(Diagnostic::Level level) {
  return level == Diagnostic::Level::Note      ? Severity::Note
         : level == Diagnostic::Level::Warning ? Severity::Warning
                                               : Severity::Error;
}

std::string escapeMarkup(llvm::StringRef text) {
  std::string escaped;
  llvm::raw_string_ostream out(escaped);
  for (char c : printable(text))
    if (llvm::StringRef("&<>\"'").contains(c))
      out << "&#" << int{c} << ';';
    else
      out << c;
  return escaped;
}

std::string pathFromRoot(const Report& report, const std::string& path) {
  llvm::SmallString<256> full;
  llvm::SmallString<256> root;
  if (!report.root.empty() && !llvm::sys::fs::real_path(path, full) &&
      !llvm::sys::fs::real_path(report.root, root))
    if (llvm::StringRef rest = full; rest.consume_front(root) && rest.consume_front("/"))
      return rest.str();
  return llvm::sys::path::remove_leading_dotslash(path).str();
}

std::string describePlace(const Place& place) {
  if (place.line != 0)
    return place.file + ":" + std::to_string(place.line);
  return place.file + (place.address ? ":" + hexWord(*place.address) : "");
}

std::string describeCheck(const CheckReport& check) {
  return check.result.path + (check.name.empty() ? "" : " (" + check.name + ")");
}

std::string describeCpus(const std::vector<Cpu>& cpus) {
  std::vector<std::string> names;
  names.reserve(cpus.size());
  for (Cpu cpu : cpus)
    names.emplace_back(cpuName(cpu));
  return "on the " + listOf(names, "and");
}

std::string describeCycles(const PathStep& step) {
  return std::to_string(step.cycles) + (step.extra != 0 ? "+" + std::to_string(step.extra) : "");
}

std::string describeStepPlace(const PathStep& step, const Finding& finding) {
  if (step.place.line == 0)
    return step.place.address ? hexWord(*step.place.address) : "";
  const std::string file = llvm::sys::path::filename(step.place.file).str();
  return (step.place.file == finding.place.file ? "" : file + ":") + std::to_string(step.place.line);
}

std::string describeOffsets(const OriginRange& range) {
  return "$xx" + hexDigits(range.first, 2) +
         (range.last != range.first ? "..$xx" + hexDigits(range.last, 2) : "");
}

std::string describeOrigins(const std::vector<OriginRange>& origins) {
  unsigned safe = 0;
  for (const OriginRange& range : origins)
    if (range.verdict == Verdict::Proved && !range.refused)
      safe += range.last - range.first + 1;
  return "safe at " + (safe == 256 ? "all" : std::to_string(safe) + " of") + " 256 origins in a page";
}

std::string describeOutcome(const OriginRange& range) {
  return std::string(range.refused ? "refused by the source's own guard" : verdictName(range.verdict)) +
         (range.reason.empty() ? "" : ": " + range.reason);
}

std::vector<std::string> describeRoutine(const RoutineGroup& group) {
  const RoutineResult& routine = *group.routine;
  std::vector<std::string> lines;
  if (routine.verdict == Verdict::Proved) {
    std::vector<std::string> counts;
    counts.reserve(routine.intervals.size());
    for (uint32_t cycles : routine.intervals)
      counts.push_back(std::to_string(cycles));
    std::vector<std::string> claims = routine.established;
    if (!counts.empty())
      claims.insert(claims.begin(), "stores are " + listOf(counts, "or") + " cycles apart on every path");
    if (!claims.empty())
      lines.push_back(llvm::join(claims, "; "));
  }
  std::vector<std::string> shapes;
  for (const BurstShape& shape : routine.shapes) {
    const std::string where = shape.place.line != 0 ? "line " + std::to_string(shape.place.line)
                                                    : hexWord(shape.place.address.value_or(0));
    if (std::string line = "the burst at " + where + " is " + shape.pattern;
        !llvm::is_contained(shapes, line))
      shapes.push_back(std::move(line));
  }
  llvm::append_range(lines, shapes);
  if (routine.regions.size() > 1)
    lines.push_back(describeRegions(routine));
  if (!routine.notProved.empty())
    lines.push_back("not proved: " + llvm::join(routine.notProved, "; "));
  if (!routine.assumptions.empty())
    lines.push_back("assuming " + llvm::join(routine.assumptions, "; "));
  if (routine.run && routine.run->confirmed)
    lines.push_back("confirmed by " + counted(group.runs, "run") +
                    (routine.run->nibbles.empty() ? "" : "; read back " + abbreviate(routine.run->nibbles)));
  return lines;
}

std::string describeTotals(const Report& report) {
  std::map<Verdict, size_t> routines;
  size_t failedOutsideRoutines = 0;
  for (const CheckReport& check : report.checks) {
    failedOutsideRoutines += failsOutsideRoutines(check.result) ? 1 : 0;
    std::map<uint16_t, Verdict> worst;
    for (const RoutineResult& routine : check.result.routines)
      worst[routine.entry] = std::max(worst[routine.entry], routine.verdict);
    for (const auto& entry : worst)
      ++routines[entry.second];
  }
  std::vector<std::string> parts;
  parts.reserve(routines.size());
  for (const auto& [verdict, count] : routines)
    parts.push_back(counted(count, "routine") + " " + verdictName(verdict));
  const size_t passed = llvm::count_if(report.runs, [](const RunReport& run) { return run.passed(); });
  if (passed != 0)
    parts.push_back(counted(passed, "run") + " passed");
  if (passed != report.runs.size())
    parts.push_back(counted(report.runs.size() - passed, "run") + " failed");
  if (failedOutsideRoutines != 0)
    parts.push_back(counted(failedOutsideRoutines, "file") + " failed as a whole");
  if (report.hasBadInput())
    parts.emplace_back("the input has errors");
  return parts.empty() ? "nothing was checked" : llvm::join(parts, ", ");
}

} // namespace nibproof::report
