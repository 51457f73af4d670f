#include "lsp/findings.h"

#include "verifier/driver/check.h"
#include "verifier/report/digest.h"
#include "verifier/report/line_cycles.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::lsp {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Span, line, first, end)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Marker, path, span, message)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Action, title, path, line, removed, lines, appends)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Notice, marker, gravity, code, related, actions)

namespace {

/// From the column to the end of that word, or for an instruction, of its operand.
Marker markerAt(const Place& place, const std::string& message, bool withOperand) {
  const llvm::StringRef text = place.text;
  const size_t first = place.column != 0 ? place.column - 1 : text.size() - text.ltrim().size();
  size_t end = std::min(text.find_first_of(" \t", first), text.size());
  if (const size_t next = text.find_first_not_of(" \t", end);
      withOperand && next < text.size() && text[next] != ';' && next - end < 8)
    end = std::min(text.find_first_of(" \t;", next), text.size());
  return {place.file,
          place.line == 0 ? Span()
                          : Span{place.line - 1, static_cast<uint32_t>(first), static_cast<uint32_t>(end)},
          message};
}

/// The facts go below the routine's first line or, where lines are numbered, at its end.
Action factAction(const Place& entry, const std::vector<std::string>& facts, Dialect dialect) {
  Action action{
      "If it is true, assume " + llvm::join(facts, "; "), entry.file, entry.line - 1, 0, {""}, true};
  for (const std::string& fact : facts)
    if (dialect == Dialect::Sc)
      action.lines[0] += "  ;@ assume " + fact;
    else
      action.lines.push_back(";@ assume " + fact);
  return action;
}

Notice noticeOf(const report::FindingGroup& group, const CheckResult& result, const Assembly& assembly) {
  const Finding& finding = *group.finding;
  std::string message = group.message();
  if (!finding.witness.empty())
    message +=
        "\nreplayed with " + llvm::join(llvm::ArrayRef<std::string>(finding.witness).take_front(8), ", ");
  for (const std::string& help : finding.help)
    message += "\nhelp: " + help;
  const auto routine = llvm::find_if(result.routines, [&](const RoutineResult& each) {
    return each.name == finding.routine && each.place.line != 0;
  });
  const bool hasRoutine = routine != result.routines.end();
  // What has no line of its own is shown at its routine's.
  Place place = finding.place.line == 0 && hasRoutine ? routine->place : finding.place;
  if (place.line == 0)
    place.file = rootOf(assembly);
  constexpr std::array kGravities = {Gravity::Information, Gravity::Warning, Gravity::Error};
  Notice notice{markerAt(place, message, true), kGravities[static_cast<size_t>(finding.severity)],
                std::string(ruleName(finding.rule))};
  for (const Remark& cause : finding.causes)
    if (cause.place.line != 0)
      notice.related.push_back(markerAt(cause.place, cause.message, true));
  if (const std::optional<Fix>& fix = finding.fix)
    notice.actions.push_back({fix->description, fix->file, fix->line - 1, fix->removed, fix->lines});
  if (hasRoutine && !finding.neededFacts.empty())
    notice.actions.push_back(factAction(routine->place, finding.neededFacts, assembly.dialect));
  return notice;
}

Json timingsToJson(const LineTimings& lines) {
  Json rows = Json::array();
  for (const auto& [address, line] : lines) {
    std::string registers;
    for (const ByteSet& values : line.registers)
      for (unsigned byte = 0; byte < 256; ++byte)
        registers += values.contains(byte) ? '1' : '0';
    rows.push_back(
        {{"at", address}, {"totals", line.totals}, {"registers", registers}, {"proved", line.proved}});
  }
  return rows;
}

LineTimings timingsFromJson(const Json& rows) {
  LineTimings lines;
  for (const Json& row : rows) {
    LineTiming& line = lines[numberOf(field(row, "at"))];
    for (const Json& total : field(row, "totals"))
      line.totals.insert(numberOf(total));
    const std::string registers = textOf(field(row, "registers"));
    for (size_t bit = 0; bit < registers.size(); ++bit)
      if (registers[bit] == '1')
        line.registers[bit / 256].insert(bit % 256);
    line.proved = field(row, "proved") == true;
  }
  return lines;
}

} // namespace

std::vector<Notice> noticesOf(const std::vector<Diagnostic>& diagnostics, const std::string& root) {
  const auto markerOf = [&](const Diagnostic& each) {
    return markerAt(
        {each.path.empty() || each.line == 0 ? root : each.path, each.line, each.column, {}, each.lineText},
        each.message, false);
  };
  constexpr std::array kGravities = {Gravity::Error, Gravity::Warning, Gravity::Information};
  std::vector<Notice> notices;
  for (const Diagnostic& diagnostic : diagnostics) {
    notices.push_back({markerOf(diagnostic), kGravities[static_cast<size_t>(diagnostic.level)]});
    for (const Diagnostic& note : diagnostic.notes)
      if (note.line != 0)
        notices.back().related.push_back(markerOf(note));
  }
  return notices;
}

const std::string& rootOf(const Assembly& assembly) {
  return assembly.program.files.empty() ? assembly.program.path : assembly.program.files[0].path;
}

std::vector<const Program*> layoutsOf(const Assembly& assembly) {
  std::vector<const Program*> layouts = {&assembly.program};
  for (const Program& layout : assembly.otherLayouts)
    layouts.push_back(&layout);
  return layouts;
}

bool sameBytes(const Program& a, const Program& b) {
  return std::equal(
      a.segments.begin(), a.segments.end(), b.segments.begin(), b.segments.end(),
      [](const Segment& x, const Segment& y) { return x.origin == y.origin && x.bytes == y.bytes; });
}

Findings check(const spec::CheckRequest& request, const Assembly& assembly) {
  report::Report made;
  driver::runCheck(request, made);
  Findings findings{noticesOf(made.diagnostics, rootOf(assembly))};
  for (const report::CheckReport& each : made.checks)
    for (const report::FindingGroup& group : report::groupFindings(each.result))
      findings.notices.push_back(noticeOf(group, each.result, assembly));
  if (llvm::any_of(findings.notices, [](const Notice& notice) { return notice.stopsProof(); }))
    return findings;
  for (const Program* layout : layoutsOf(assembly)) {
    LayoutTimings& timings = findings.layouts.emplace_back();
    for (const report::CheckReport& each : made.checks)
      if (sameBytes(each.program, *layout))
        timings = {report::timingsOf(each.result),
                   llvm::all_of(each.result.routines, [](const RoutineResult& routine) {
                     return routine.verdict == Verdict::Proved;
                   })};
  }
  return findings;
}

std::string Findings::toText() const {
  Json all = {{"notices", notices}, {"layouts", Json::array()}};
  for (const LayoutTimings& layout : layouts)
    all["layouts"].push_back({{"lines", timingsToJson(layout.lines)}, {"allProved", layout.allProved}});
  return serialised(all);
}

std::optional<Findings> Findings::fromText(const std::string& text) {
  const Json all = Json::parse(text, nullptr, false);
  if (!field(all, "notices").is_array())
    return std::nullopt;
  Findings findings{field(all, "notices").get<std::vector<Notice>>()};
  for (const Json& layout : field(all, "layouts"))
    findings.layouts.push_back({timingsFromJson(field(layout, "lines")), field(layout, "allProved") == true});
  return findings;
}

} // namespace nibproof::lsp
