#include "verifier/report/report.h"

#include <algorithm>

namespace nibproof {

bool RunReport::passed() const {
  return std::none_of(findings.begin(), findings.end(),
                      [](const Finding& finding) { return finding.severity == Severity::Error; });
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

} // namespace nibproof
