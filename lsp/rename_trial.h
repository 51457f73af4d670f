// Tries a rename on one program: it is assembled with the old name and with the new, and must come out the
// same.
#pragma once

#include "lsp/analysis.h"

namespace nibproof::lsp {

struct Renaming {
  std::string name;
  /// By a file's key, then by line and column: what is replaced.
  std::map<std::string, std::map<std::pair<uint32_t, uint32_t>, std::string>> places;
  std::map<std::string, std::string> paths; ///< How each of those files is spelt.

  /// `text` starts at that line and column of the file.
  std::string applied(const std::string& key, uint32_t line, uint32_t column, std::string text) const;
};

/// Why the renaming may not be made; empty if it may. Lines with errors are left out of both assemblies.
std::string tryRenaming(const Workspace& workspace, const Analysis& analysis, const Renaming& renaming);

} // namespace nibproof::lsp
