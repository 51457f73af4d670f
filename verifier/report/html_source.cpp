#include "verifier/report/html_source.h"

#include "support/hex.h"
#include "verifier/report/digest.h"
#include "verifier/report/line_cycles.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {

namespace {

/// A longer file is shown only round its routines and findings.
constexpr size_t kLongestWholeFile = 600;
constexpr size_t kLinesAbove = 10;
constexpr size_t kLinesBelow = 100;

struct Line {
  /// The graver mark wins.
  enum class Mark : uint8_t { None, Path, Warning, Error };

  llvm::StringRef text;
  std::optional<LineCycles> made;
  Mark mark = Mark::None;
  std::vector<std::string> messages;
  bool shown = false;
};

std::vector<Line> linesOf(const CheckReport& check, uint32_t file) {
  const Program& program = check.program;
  std::vector<Line> lines;
  for (llvm::StringRef rest = program.files[file].text; !rest.empty();)
    std::tie(lines.emplace_back().text, rest) = rest.split('\n');
  const Cpu cpu = check.result.routines.empty() ? Cpu::Nmos6502 : check.result.routines.front().cpu;
  for (auto& [number, made] : cyclesByLine(program, file, cpu, timingsOf(check.result)))
    if (number <= lines.size())
      lines[number - 1].made = std::move(made);
  return lines;
}

/// Tells whether any line was marked.
bool markLines(std::vector<Line>& lines, const CheckResult& result, const std::string& path) {
  const auto mark = [&](const Place& place, Line::Mark level, const std::string& message) {
    if (place.file != path || place.line - 1 >= lines.size())
      return;
    const size_t index = place.line - 1;
    lines[index].mark = std::max(lines[index].mark, level);
    if (!message.empty() && !llvm::is_contained(lines[index].messages, message))
      lines[index].messages.push_back(message);
    for (size_t i = index - std::min(index, kLinesAbove); i < std::min(lines.size(), index + kLinesBelow);
         ++i)
      lines[i].shown = true;
  };
  for (const RoutineResult& routine : result.routines)
    mark(routine.place, Line::Mark::None, "");
  for (const FindingGroup& group : groupFindings(result)) {
    const Finding& finding = *group.finding;
    constexpr Line::Mark kMarks[] = {Line::Mark::None, Line::Mark::Warning, Line::Mark::Error};
    const Line::Mark onPath = finding.severity == Severity::Error ? Line::Mark::Path : Line::Mark::None;
    mark(finding.place, kMarks[static_cast<size_t>(finding.severity)], group.message());
    for (const Remark& cause : finding.causes)
      mark(cause.place, onPath, cause.message);
    for (const PathStep& step : finding.path)
      mark(step.place, onPath, "");
  }
  return llvm::any_of(lines, [](const Line& line) { return line.shown; });
}

std::string anchor(size_t check, size_t file, size_t line) {
  return "c" + std::to_string(check) + "f" + std::to_string(file) + "l" + std::to_string(line);
}

} // namespace

std::string lineAnchor(const CheckReport& check, size_t number, const Place& place) {
  const std::vector<SourceFile>& files = check.program.files;
  const auto file = llvm::find_if(files, [&](const SourceFile& one) { return one.path == place.file; });
  return file == files.end() || place.line == 0 ? "" : anchor(number, file - files.begin(), place.line);
}

void writeSources(llvm::raw_ostream& out, const CheckReport& check, size_t number) {
  constexpr const char* kMarkClasses[] = {"plain", "path", "warned", "bad"};
  for (uint32_t file = 0; file < check.program.files.size(); ++file) {
    const std::string& path = check.program.files[file].path;
    std::vector<Line> lines = linesOf(check, file);
    if (!markLines(lines, check.result, path))
      continue;
    const bool failing = llvm::any_of(lines, [](const Line& line) { return line.mark != Line::Mark::None; });
    out << (file == 0 || failing ? "<details open>" : "<details>")
        << "<summary>Source: " << escapeMarkup(path)
        << "</summary><div class='scroll'><table "
           "class='source'>\n<tr><th>line<th>address<th>cycles<th>total<th>\n";
    for (size_t i = 0; i < lines.size(); ++i) {
      const Line& line = lines[i];
      if (!line.shown && lines.size() > kLongestWholeFile) {
        if (i == 0 || lines[i - 1].shown)
          out << "<tr><td colspan='5' class='gap'>&hellip;\n";
        continue;
      }
      const char* style = kMarkClasses[static_cast<size_t>(line.mark)];
      out << "<tr class='" << style << "' id='" << anchor(number, file, i + 1) << "'><td>" << i + 1 << "<td>"
          << (line.made
                  ? hexWord(line.made->address) + "<td>" + line.made->cycles() + "<td>" + line.made->total()
                  : "<td><td>")
          << "<td><pre>" << escapeMarkup(line.text) << "</pre>";
      for (const std::string& message : line.messages)
        out << "<p>" << escapeMarkup(message) << "</p>";
      out << '\n';
    }
    out << "</table></div></details>\n";
  }
}

} // namespace nibproof::report
