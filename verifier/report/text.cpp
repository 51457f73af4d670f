#include "support/hex.h"
#include "verifier/report/digest.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/WithColor.h>

#include <cstdlib>

namespace nibproof::report {
namespace {

using llvm::raw_ostream;

void writeInColour(raw_ostream& out, raw_ostream::Colors colour, llvm::StringRef text) {
  const char* noColour = std::getenv("NO_COLOR");
  const bool wanted = noColour == nullptr || *noColour == '\0';
  llvm::WithColor(out, colour, true, false, wanted ? llvm::ColorMode::Auto : llvm::ColorMode::Disable)
      << text;
}

void writeVerdict(raw_ostream& out, Verdict verdict, llvm::StringRef word) {
  constexpr raw_ostream::Colors kColours[] = {raw_ostream::GREEN, raw_ostream::YELLOW, raw_ostream::RED};
  writeInColour(out, kColours[static_cast<size_t>(verdict)], word);
}

/// A compiler's kind of message. Where there is no source, the disassembly stands in for the line.
void writeMessage(raw_ostream& out, Diagnostic::Level level, const Place& place, const std::string& message,
                  bool withLine) {
  const Diagnostic diagnostic{.level = level,
                              .message = printable(message),
                              .path = printable(place.line != 0 ? place.file : describePlace(place)),
                              .line = place.line,
                              .column = withLine ? place.column : 0,
                              .lineText = printable(place.text)};
  printDiagnostics(out, {&diagnostic, 1});
  if (withLine && (place.line == 0 || place.column == 0) && !place.text.empty())
    out << "         " << printable(place.text) << '\n';
}

void writePath(raw_ostream& out, const Finding& finding) {
  const char* heading = finding.place.line != 0 ? "line" : "address";
  size_t placeWidth = std::strlen(heading);
  size_t textWidth = std::strlen("instruction") + 4;
  for (const PathStep& step : finding.path) {
    placeWidth = std::max(placeWidth, describeStepPlace(step, finding).size());
    textWidth = std::max(textWidth, step.instruction.size());
  }
  const auto lead = [&](const std::string& place, const std::string& text) -> raw_ostream& {
    return out << llvm::right_justify(printable(place), placeWidth + 3) << "  "
               << llvm::left_justify(printable(text), textWidth + 2);
  };
  lead(heading, "instruction") << "cycles  total\n";
  for (const PathStep& step : finding.path) {
    if (step.omitted != 0)
      out << llvm::right_justify("...", placeWidth + 3) << "  " << step.omitted << " more\n";
    const std::string cycles = describeCycles(step);
    const size_t digits = std::to_string(step.cycles).size();
    lead(describeStepPlace(step, finding), step.instruction).indent(4 - std::min<size_t>(digits, 4));
    if (step.extra != 0)
      writeInColour(out, raw_ostream::RED, cycles);
    else
      out << cycles;
    out << llvm::format_decimal(step.total, 9 - (cycles.size() - digits)) << '\n';
  }
}

void writeReplay(raw_ostream& out, const Finding& finding) {
  constexpr size_t kMostShown = 16;
  const llvm::ArrayRef<std::string> shown =
      llvm::ArrayRef<std::string>(finding.witness).take_front(kMostShown);
  out << "  replayed with " << (shown.empty() ? "any input" : printable(llvm::join(shown, ", ")));
  if (shown.size() < finding.witness.size())
    out << ", and " << finding.witness.size() - shown.size() << " more that --report json lists";
  out << '\n';
  if (finding.stored.empty() && finding.onDisk.empty())
    return;
  out << "    stored  " << hexBytes(finding.stored, " ") << "\n    on disk";
  for (size_t i = 0; i < finding.onDisk.size(); ++i) {
    out << ' ';
    if (i < finding.stored.size() && finding.stored[i] == finding.onDisk[i])
      out << hexDigits(finding.onDisk[i], 2);
    else
      writeInColour(out, raw_ostream::RED, hexDigits(finding.onDisk[i], 2));
  }
  out << (finding.onDisk.empty() ? " nothing\n" : "\n");
}

void writeAdvice(raw_ostream& out, llvm::StringRef label, const std::string& text) {
  out << "  ";
  writeInColour(out, raw_ostream::CYAN, label);
  out << ' ' << printable(text) << '\n';
}

void writeNeededFacts(raw_ostream& out, const Finding& finding) {
  const bool hasSource = finding.place.line != 0;
  writeAdvice(
      out, "help:",
      std::string(finding.neededFacts.size() == 1 ? "if this holds" : "if these hold") +
          (llvm::any_of(finding.neededFacts, [](llvm::StringRef fact) { return fact.contains(" at "); })
               ? ""
               : " on entry") +
          ", say so " + (hasSource ? "in the source, or with --assume:" : "on the command line:"));
  for (const std::string& fact : finding.neededFacts)
    out << "    " << printable(hasSource ? ";@ assume " + fact : "--assume '" + fact + "'") << '\n';
}

void writeFix(raw_ostream& out, const Fix& fix) {
  writeAdvice(out, fix.applied ? "fixed:" : "fix:",
              fix.description + " (" + describePlace({fix.file, fix.line}) +
                  (fix.applied ? ")" : "; --fix applies it)"));
  for (const std::string& line : fix.lines) {
    out << "    ";
    writeInColour(out, raw_ostream::GREEN, "+ " + printable(llvm::StringRef(line).rtrim()));
    out << '\n';
  }
}

void writeFinding(raw_ostream& out, const FindingGroup& group) {
  constexpr Diagnostic::Level kLevels[] = {Diagnostic::Level::Note, Diagnostic::Level::Warning,
                                           Diagnostic::Level::Error};
  const Finding& finding = *group.finding;
  writeMessage(out, kLevels[static_cast<size_t>(finding.severity)], finding.place,
               group.message() + " [" + std::string(ruleName(finding.rule)) + "]",
               finding.severity != Severity::Note);
  for (const Remark& cause : finding.causes)
    writeMessage(out, Diagnostic::Level::Note, cause.place, cause.message, true);
  if (!finding.path.empty())
    writePath(out, finding);
  if (!finding.witness.empty() || !finding.stored.empty())
    writeReplay(out, finding);
  for (const std::string& help : finding.help)
    writeAdvice(out, "help:", help);
  // A warning's help names its fact.
  if (!finding.neededFacts.empty() && (finding.severity == Severity::Error || finding.help.empty()))
    writeNeededFacts(out, finding);
  if (finding.fix)
    writeFix(out, *finding.fix);
}

/// A long line is broken after a semicolon.
void writeClauses(raw_ostream& out, llvm::StringRef line) {
  constexpr size_t kWidth = 100;
  for (const char* indent = "  "; !line.empty(); indent = "    ") {
    size_t end = line.size() <= kWidth ? line.size() : line.take_front(kWidth).rfind("; ");
    end = std::min(end != llvm::StringRef::npos ? end : line.find("; "), line.size());
    out << indent << line.take_front(end + 1) << '\n';
    line = line.substr(end + 2);
  }
}

void writeCheck(raw_ostream& out, const CheckReport& check) {
  const CheckResult& result = check.result;
  const std::string subject = printable(describeCheck(check)) + ": ";
  for (const FindingGroup& group : groupFindings(result))
    writeFinding(out, group);
  for (const RoutineGroup& group : groupRoutines(result)) {
    const Verdict verdict = group.routine->verdict;
    out << subject << printable(group.routine->name) << ' ';
    writeVerdict(out, verdict, verdictName(verdict));
    out << ' ' << describeCpus(group.cpus) << '\n';
    for (const std::string& line : describeRoutine(group))
      writeClauses(out, printable(line));
  }
  if (!result.origins.empty())
    out << subject << describeOrigins(result.origins) << '\n';
  if (result.origins.size() > 1 || (!result.origins.empty() && result.origins[0].verdict != Verdict::Proved))
    for (const OriginRange& range : result.origins)
      out << "  " << llvm::left_justify(describeOffsets(range), 14) << printable(describeOutcome(range))
          << '\n';
  if (failsOutsideRoutines(result)) {
    out << subject;
    writeVerdict(out, result.verdict, verdictName(result.verdict));
    out << '\n';
  }
}

} // namespace

std::string describeFinding(const FindingGroup& group) {
  std::string text;
  llvm::raw_string_ostream out(text);
  writeFinding(out, group);
  return text;
}

void writeText(raw_ostream& out, const Report& report) {
  for (const CheckReport& check : report.checks)
    writeCheck(out, check);
  for (const FindingGroup& group : groupFindings(report.runs))
    writeFinding(out, group);
  const std::vector<RunGroup> runs = groupRuns(report.runs);
  for (const RunGroup& group : runs) {
    const bool passed = group.run->passed();
    out << printable(describePlace(group.run->place) + ": run '" + group.run->name + "' ");
    writeVerdict(out, passed ? Verdict::Proved : Verdict::Violated, passed ? "passed" : "failed");
    out << ' ' << describeCpus(group.cpus) << '\n';
  }
  size_t subjects = runs.size();
  for (const CheckReport& check : report.checks)
    subjects += std::max<size_t>(1, groupRoutines(check.result).size());
  if (subjects > 1 || (subjects == 0) != report.hasBadInput()) {
    writeVerdict(out, report.verdict(), describeTotals(report));
    out << '\n';
  }
}

} // namespace nibproof::report
