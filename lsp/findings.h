// What a check has to say, in the protocol's words. It is JSON already, since it comes from another process.
#pragma once

#include "lsp/workspace.h"
#include "verifier/model/results.h"

namespace nibproof::lsp {

struct Findings {
  /// By URI, a list of {"diagnostic": ..., "actions": [...]}.
  Json byUri = Json::object();
  LineTimings lines;

  std::string toText() const;
  /// Nothing if the text was cut short.
  static std::optional<Findings> fromText(const std::string& text);
};

/// `root` is the file that gets those which name none.
void addDiagnostics(Findings& findings, const Workspace& workspace, const std::string& root,
                    const std::vector<Diagnostic>& diagnostics);

/// Runs the whole check.
Findings check(const Workspace& workspace, const Recipe& recipe, Dialect dialect);

} // namespace nibproof::lsp
