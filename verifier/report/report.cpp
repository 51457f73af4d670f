#include "verifier/report/report.h"

#include <algorithm>

namespace nibproof::report {

bool RunReport::passed() const {
  return std::none_of(findings.begin(), findings.end(),
                      [](const Finding& finding) { return finding.severity == Severity::Error; });
}

void Report::add(const std::vector<Diagnostic>& more) {
  const auto key = [](const Diagnostic& d) { return std::tie(d.path, d.line, d.column, d.message); };
  for (const Diagnostic& diagnostic : more)
    if (std::none_of(diagnostics.begin(), diagnostics.end(),
                     [&](const Diagnostic& old) { return key(old) == key(diagnostic); }))
      diagnostics.push_back(diagnostic);
}

void Report::append(Report later) {
  inputs.insert(inputs.end(), later.inputs.begin(), later.inputs.end());
  std::move(later.checks.begin(), later.checks.end(), std::back_inserter(checks));
  std::move(later.runs.begin(), later.runs.end(), std::back_inserter(runs));
  add(later.diagnostics);
}

bool Report::hasBadInput() const {
  return std::any_of(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& diagnostic) {
    return diagnostic.level == Diagnostic::Level::Error;
  });
}

Verdict Report::verdict() const {
  Verdict worst = hasBadInput() || (checks.empty() && runs.empty()) ? Verdict::Unproved : Verdict::Proved;
  for (const CheckReport& check : checks)
    worst = std::max(worst, check.result.verdict);
  for (const RunReport& run : runs)
    if (!run.passed())
      worst = Verdict::Violated;
  return worst;
}

} // namespace nibproof::report
