#include "support/hex.h"
#include "verifier/report/digest.h"

#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

/// `special` lists what else would end this part of a command.
std::string escape(llvm::StringRef text, llvm::StringRef special) {
  std::string escaped;
  for (char c : printable(text))
    escaped += c == '%' || c == '\n' || special.contains(c) ? "%" + hexDigits(c, 2) : std::string(1, c);
  return escaped;
}

void annotate(llvm::raw_ostream& out, const Report& report, Severity severity, const Place& place,
              const std::string& title, llvm::StringRef message) {
  out << "::" << (severity == Severity::Note ? "notice" : severityName(severity)) << ' ';
  if (!place.file.empty())
    out << "file=" << escape(pathFromRoot(report, place.file), ":,") << ',';
  if (place.line != 0)
    out << "line=" << place.line << ",col=" << std::max(place.column, 1U) << ',';
  out << "title=" << escape(title, ":,") << "::" << escape(message.rtrim(), "") << '\n';
}

} // namespace

void writeGithubAnnotations(llvm::raw_ostream& out, const Report& report) {
  for (const Diagnostic& diagnostic : report.diagnostics)
    annotate(out, report, severityOf(diagnostic.level), {diagnostic.path, diagnostic.line, diagnostic.column},
             "nibproof", diagnostic.message);
  // A note describes code that is right, and would come back on every push.
  for (const FindingGroup& group : groupFindings(report))
    if (group.finding->severity != Severity::Note)
      annotate(out, report, group.finding->severity, group.finding->place,
               "nibproof " + std::string(ruleName(group.finding->rule)), describeFinding(group));
}

std::string withoutWorkflowCommands(std::string text) {
  // The runner looks for "::" first on a line, and for "##[" anywhere.
  bool lineStart = true;
  for (size_t i = 0; i < text.size(); ++i) {
    if ((lineStart && text.compare(i, 2, "::") == 0) || text.compare(i, 3, "##[") == 0)
      text.insert(i + 1, " ");
    lineStart = text[i] == '\n' || text[i] == '\r' || (lineStart && (text[i] == ' ' || text[i] == '\t'));
  }
  return text;
}

} // namespace nibproof::report
