// One page that needs nothing else: no script, no font and no image.
#include "support/hex.h"
#include "verifier/report/digest.h"
#include "verifier/report/html_burst.h"
#include "verifier/report/html_source.h"
#include "verifier/report/html_style.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

std::string badge(Verdict verdict, const std::string& word) {
  return std::string("<b class='") + verdictName(verdict) + "'>" + word + "</b>";
}

std::string badge(Verdict verdict) { return badge(verdict, verdictName(verdict)); }

std::string code(const std::string& text) { return "<code>" + escapeMarkup(text) + "</code>"; }

class Page {
public:
  Page(llvm::raw_ostream& out, const Report& report) : out_(out), report_(report) {}

  void write() {
    out_ << "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>\n"
            "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
         << "<title>nibproof: " << verdictName(report_.verdict()) << "</title>\n<style>" << kStyleSheet
         << "</style></head><body>\n<h1>nibproof: " << badge(report_.verdict()) << "</h1>\n<p class='soft'>"
         << describeTotals(report_) << "</p>\n";
    if (report_.checks.size() > 1)
      contents();
    if (!report_.diagnostics.empty())
      out_ << "<article class='" << (report_.hasBadInput() ? "error" : "warning") << "'><pre class='scroll'>"
           << escapeMarkup(formatDiagnostics(report_.diagnostics)) << "</pre></article>\n";
    for (const CheckReport& check : report_.checks)
      section(check);
    if (!report_.runs.empty())
      runs();
    out_ << "<footer>nibproof " << escapeMarkup(report_.version)
         << ". The runs were made in a model of the controller, not on hardware.</footer>\n</body></html>\n";
  }

private:
  size_t numberOf(const CheckReport& check) const { return &check - report_.checks.data(); }

  void contents() {
    out_ << "<ul>\n";
    for (const CheckReport& check : report_.checks)
      out_ << "<li><a href='#c" << numberOf(check) << "'>" << escapeMarkup(describeCheck(check)) << "</a> "
           << badge(check.result.verdict) << '\n';
    out_ << "</ul>\n";
  }

  /// `check` is null for the findings of a run, whose source is not on the page.
  std::string link(const CheckReport* check, const Place& place) const {
    const std::string anchor = check != nullptr ? lineAnchor(*check, numberOf(*check), place) : "";
    const std::string text = escapeMarkup(describePlace(place));
    return anchor.empty() ? text : "<a href='#" + anchor + "'>" + text + "</a>";
  }

  void section(const CheckReport& check) {
    out_ << "<section id='c" << numberOf(check) << "'><h2>" << escapeMarkup(describeCheck(check)) << ' '
         << badge(check.result.verdict) << "</h2>\n";
    std::vector<FindingGroup> findings = groupFindings(check.result);
    const auto notes = std::stable_partition(findings.begin(), findings.end(), [](const FindingGroup& group) {
      return group.finding->severity != Severity::Note;
    });
    for (const FindingGroup& group : llvm::make_range(findings.begin(), notes))
      finding(&check, group);
    const std::vector<RoutineGroup> routines = groupRoutines(check.result);
    for (const RoutineGroup& group : routines)
      routine(check, group, routines.size() == 1);
    for (const FindingGroup& group : llvm::make_range(notes, findings.end()))
      finding(&check, group);
    if (!check.result.origins.empty())
      origins(check.result.origins);
    writeSources(out_, check, numberOf(check));
    out_ << "</section>\n";
  }

  void finding(const CheckReport* check, const FindingGroup& group) {
    const Finding& found = *group.finding;
    const char* severity = severityName(found.severity);
    out_ << "<article class='" << severity << "'><h3><b>" << severity << ":</b> "
         << escapeMarkup(group.message()) << "</h3>\n<p class='soft'>" << link(check, found.place)
         << " &middot; <abbr title='" << escapeMarkup(infoOf(found.rule).summary) << "'>"
         << ruleName(found.rule) << "</abbr></p>\n";
    for (const Remark& cause : found.causes)
      out_ << "<p>" << link(check, cause.place) << ": " << escapeMarkup(cause.message) << "</p>\n";
    if (!found.path.empty())
      path(found);
    if (!found.witness.empty())
      out_ << "<p>Replayed with " << code(llvm::join(found.witness, ", ")) << "</p>\n";
    if (!found.stored.empty())
      nibbles(found);
    for (const std::string& help : found.help)
      out_ << "<p><b>Help:</b> " << escapeMarkup(help) << "</p>\n";
    for (const std::string& fact : found.neededFacts)
      out_ << "<p><b>If it holds on entry, add</b> " << code(";@ assume " + fact) << "</p>\n";
    if (found.fix)
      out_ << "<p><b>" << (found.fix->applied ? "Fixed" : "Fix") << ":</b> "
           << escapeMarkup(found.fix->description) << "</p><pre class='scroll proved'>"
           << escapeMarkup(llvm::join(found.fix->lines, "\n")) << "</pre>\n";
    out_ << "</article>\n";
  }

  void path(const Finding& found) {
    out_ << "<div class='scroll'><table class='steps'><tr><th>"
         << (found.place.line != 0 ? "line" : "address") << "<th>instruction<th>cycles<th>total\n";
    for (const PathStep& step : found.path) {
      if (step.omitted != 0)
        out_ << "<tr><td colspan='4' class='gap'>" << step.omitted << " more\n";
      out_ << (step.extra != 0 ? "<tr class='bad'>" : "<tr>") << "<td>"
           << escapeMarkup(describeStepPlace(step, found)) << "<td>" << escapeMarkup(step.instruction)
           << "<td>" << describeCycles(step) << "<td>" << step.total << '\n';
    }
    out_ << "</table></div>\n";
  }

  void nibbles(const Finding& found) {
    out_ << "<pre class='scroll'>stored  " << hexBytes(found.stored, " ") << "\non disk";
    for (size_t i = 0; i < found.onDisk.size(); ++i) {
      const std::string digits = hexDigits(found.onDisk[i], 2);
      out_ << ' '
           << (i < found.stored.size() && found.stored[i] == found.onDisk[i] ? digits
                                                                             : "<mark>" + digits + "</mark>");
    }
    out_ << "</pre>\n";
  }

  void routine(const CheckReport& check, const RoutineGroup& group, bool alone) {
    const RoutineResult& result = *group.routine;
    out_ << "<article><h3>" << escapeMarkup(result.name) << ' ' << badge(result.verdict) << ' '
         << describeCpus(group.cpus) << "</h3>\n<p class='soft'>" << link(&check, result.place)
         << " &middot; " << hexWord(result.entry) << "</p>\n<ul>\n";
    for (const std::string& line : describeRoutine(group))
      out_ << "<li>" << escapeMarkup(line) << '\n';
    out_ << "</ul>\n";
    if (result.run)
      bursts(result.run->bursts, alone || result.verdict != Verdict::Proved);
    out_ << "</article>\n";
  }

  /// The first faulty burst is shown open, or else the first.
  void bursts(const std::vector<BurstTrace>& all, bool open) {
    auto chosen = llvm::find_if(all, [](const BurstTrace& burst) {
      return llvm::any_of(burst.events, [](const BurstEvent& event) { return event.faulty; });
    });
    chosen = chosen == all.end() ? all.begin() : chosen;
    for (const BurstTrace& burst : all) {
      out_ << (open && &burst == &*chosen ? "<details open>" : "<details>") << "<summary>Burst "
           << &burst - all.data() + 1 << ", as the machine ran it</summary>\n";
      writeTimeline(out_, burst);
      writeTrack(out_, burst);
      out_ << "</details>\n";
    }
  }

  void origins(const std::vector<OriginRange>& ranges) {
    out_ << "<article><h3>Placement: " << describeOrigins(ranges)
         << "</h3>\n<svg class='strip' aria-hidden='true' preserveAspectRatio='none' viewBox='0 0 256 1'>";
    for (const OriginRange& range : ranges)
      out_ << "<rect class='" << (range.refused ? "sync" : verdictName(range.verdict)) << "' x='"
           << int{range.first} << "' width='" << range.last - range.first + 1 << "' height='1'/>";
    out_ << "</svg>\n<ul>\n";
    for (const OriginRange& range : ranges)
      out_ << "<li>" << code(describeOffsets(range)) << ' ' << escapeMarkup(describeOutcome(range)) << '\n';
    out_ << "</ul></article>\n";
  }

  void runs() {
    out_ << "<section><h2>Runs</h2>\n";
    for (const FindingGroup& group : groupFindings(report_.runs))
      finding(nullptr, group);
    out_ << "<article><ul>\n";
    for (const RunGroup& group : groupRuns(report_.runs))
      out_ << "<li>" << escapeMarkup(group.run->name) << ' '
           << (group.run->passed() ? badge(Verdict::Proved, "passed") : badge(Verdict::Violated, "failed"))
           << ' ' << describeCpus(group.cpus) << " <span class='soft'>" << link(nullptr, group.run->place)
           << "</span>\n";
    out_ << "</ul></article></section>\n";
  }

  llvm::raw_ostream& out_;
  const Report& report_;
};

} // namespace

void writeHtml(llvm::raw_ostream& out, const Report& report) { Page(out, report).write(); }

} // namespace nibproof::report
