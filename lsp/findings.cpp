#include "lsp/findings.h"

#include "verifier/driver/check.h"
#include "verifier/report/digest.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::lsp {

using namespace report;

namespace {

constexpr int kError = 1;
constexpr int kWarning = 2;
constexpr int kInformation = 3;

/// From the column to the end of that word, or for an instruction, of its operand.
Json rangeAt(const Place& place, bool withOperand) {
  const llvm::StringRef text = place.text;
  const size_t first = place.column != 0 ? place.column - 1 : text.size() - text.ltrim().size();
  size_t end = std::min(text.find_first_of(" \t", first), text.size());
  if (const size_t next = text.find_first_not_of(" \t", end);
      withOperand && next < text.size() && text[next] != ';' && next - end < 8)
    end = std::min(text.find_first_of(" \t;", next), text.size());
  return place.line == 0
             ? rangeOf({}, "")
             : rangeOf({place.line - 1, static_cast<uint32_t>(first), static_cast<uint32_t>(end)}, text);
}

Json relatedAt(const Workspace& workspace, const Place& place, const std::string& message, bool withOperand) {
  return {{"location", {{"uri", workspace.uriOf(place.file)}, {"range", rangeAt(place, withOperand)}}},
          {"message", message}};
}

void add(Findings& findings, const std::string& uri, Json diagnostic, Json actions) {
  diagnostic["source"] = "nibproof";
  findings.byUri[uri].push_back({{"diagnostic", std::move(diagnostic)}, {"actions", std::move(actions)}});
}

class FindingWriter {
public:
  FindingWriter(const Workspace& workspace, const CheckReport& check, Dialect dialect)
      : workspace_(workspace), check_(check), dialect_(dialect) {}

  void write(Findings& findings, const FindingGroup& group) const {
    const Finding& finding = *group.finding;
    std::string message = group.message();
    if (!finding.witness.empty())
      message +=
          "\nreplayed with " + llvm::join(llvm::ArrayRef<std::string>(finding.witness).take_front(8), ", ");
    for (const std::string& help : finding.help)
      message += "\nhelp: " + help;
    Json related = Json::array();
    for (const Remark& cause : finding.causes)
      if (cause.place.line != 0)
        related.push_back(relatedAt(workspace_, cause.place, cause.message, true));
    Json actions = Json::array();
    if (finding.fix)
      actions.push_back(fixAction(*finding.fix));
    if (const RoutineResult* routine = finding.neededFacts.empty() ? nullptr : routineOf(finding))
      actions.push_back(factAction(routine->place, finding.neededFacts));
    // What has no line of its own is shown at its routine's.
    const RoutineResult* owner = finding.place.line == 0 ? routineOf(finding) : nullptr;
    const Place& place = owner != nullptr ? owner->place : finding.place;
    const bool inMain = place.line == 0 && !check_.program.files.empty();
    constexpr std::array kSeverities = {kInformation, kWarning, kError};
    add(findings, workspace_.uriOf(inMain ? check_.program.files[0].path : place.file),
        {{"range", rangeAt(place, true)},
         {"severity", kSeverities[static_cast<size_t>(finding.severity)]},
         {"code", ruleName(finding.rule)},
         {"message", message},
         {"relatedInformation", std::move(related)}},
        std::move(actions));
  }

private:
  const RoutineResult* routineOf(const Finding& finding) const {
    const auto found = llvm::find_if(check_.result.routines, [&](const RoutineResult& routine) {
      return routine.name == finding.routine && routine.place.line != 0;
    });
    return found != check_.result.routines.end() ? &*found : nullptr;
  }

  std::string lineEndOf(const std::string& path) const {
    const auto open = workspace_.documents.find(normalPath(path));
    return open != workspace_.documents.end() && llvm::StringRef(open->second.text).contains("\r\n") ? "\r\n"
                                                                                                     : "\n";
  }

  Json action(const std::string& title, const std::string& path, Json start, Json end,
              const std::string& text) const {
    Json changes = Json::object();
    changes[workspace_.uriOf(path)].push_back(
        {{"range", {{"start", std::move(start)}, {"end", std::move(end)}}}, {"newText", text}});
    return {{"title", title}, {"kind", "quickfix"}, {"edit", {{"changes", std::move(changes)}}}};
  }

  Json fixAction(const Fix& fix) const {
    std::string text;
    for (const std::string& line : fix.lines)
      text += line + lineEndOf(fix.file);
    Json made = action(fix.description, fix.file, positionAt(fix.line - 1, 0),
                       positionAt(fix.line - 1 + fix.removed, 0), text);
    made["isPreferred"] = true;
    return made;
  }

  /// The facts go below the routine's first line or, where lines are numbered, at its end.
  Json factAction(const Place& entry, const std::vector<std::string>& facts) const {
    std::string text;
    for (const std::string& fact : facts)
      text += (dialect_ == Dialect::Sc ? "  " : lineEndOf(entry.file)) + ";@ assume " + fact;
    const Json end = positionAt(entry.line - 1, unitsIn(entry.text));
    return action("If it is true, assume " + llvm::join(facts, "; "), entry.file, end, end, text);
  }

  const Workspace& workspace_;
  const CheckReport& check_;
  Dialect dialect_;
};

} // namespace

void addDiagnostics(Findings& findings, const Workspace& workspace, const std::string& root,
                    const std::vector<Diagnostic>& diagnostics) {
  const auto placeOf = [&](const Diagnostic& each) {
    return Place{each.path.empty() ? root : each.path, each.line, each.column, {}, each.lineText};
  };
  constexpr std::array kSeverities = {kError, kWarning, kInformation};
  for (const Diagnostic& diagnostic : diagnostics) {
    Json related = Json::array();
    for (const Diagnostic& note : diagnostic.notes)
      if (note.line != 0)
        related.push_back(relatedAt(workspace, placeOf(note), note.message, false));
    const Place place = placeOf(diagnostic);
    add(findings, workspace.uriOf(place.line != 0 ? place.file : root),
        {{"range", rangeAt(place, false)},
         {"severity", kSeverities[static_cast<size_t>(diagnostic.level)]},
         {"message", diagnostic.message},
         {"relatedInformation", std::move(related)}},
        Json::array());
  }
}

Findings check(const Workspace& workspace, const Recipe& recipe, Dialect dialect) {
  Report report{.diagnostics = recipe.diagnostics};
  for (const spec::CheckRequest& request : recipe.requests)
    driver::runCheck(workspace.withEdits(request), report);
  Findings findings;
  const bool hasSource = !report.checks.empty() && !report.checks[0].program.files.empty();
  addDiagnostics(findings, workspace,
                 hasSource ? report.checks[0].program.files[0].path : recipe.requests[0].input.path,
                 report.diagnostics);
  for (const CheckReport& each : report.checks)
    for (const FindingGroup& group : groupFindings(each.result))
      FindingWriter(workspace, each, dialect).write(findings, group);
  if (!report.checks.empty())
    findings.lines = report.checks[0].result.lines;
  return findings;
}

std::string Findings::toText() const {
  Json rows = Json::array();
  for (const auto& [address, line] : lines) {
    std::string registers;
    for (const ByteSet& values : line.registers)
      for (unsigned byte = 0; byte < 256; ++byte)
        registers += values.contains(byte) ? '1' : '0';
    rows.push_back(
        {{"at", address}, {"totals", line.totals}, {"registers", registers}, {"proved", line.proved}});
  }
  return serialised({{"byUri", byUri}, {"lines", std::move(rows)}});
}

std::optional<Findings> Findings::fromText(const std::string& text) {
  const Json all = Json::parse(text, nullptr, false);
  if (!field(all, "byUri").is_object())
    return std::nullopt;
  Findings findings;
  findings.byUri = field(all, "byUri");
  for (const Json& row : field(all, "lines")) {
    LineTiming& line = findings.lines[numberOf(field(row, "at"))];
    for (const Json& total : field(row, "totals"))
      line.totals.insert(numberOf(total));
    const std::string registers = textOf(field(row, "registers"));
    for (size_t bit = 0; bit < registers.size(); ++bit)
      if (registers[bit] == '1')
        line.registers[bit / 256].insert(bit % 256);
    line.proved = field(row, "proved") == true;
  }
  return findings;
}

} // namespace nibproof::lsp
