// The documents that are open, and for each the program through which it is checked.
#pragma once

#include "lsp/protocol.h"
#include "verifier/spec/check_request.h"

#include <map>

namespace nibproof::lsp {

struct Document {
  std::string uri;
  std::string text;
  uint32_t version = 0;
  std::string root; ///< The path of the source or binary that is checked for it.
};

/// How one source or binary is checked.
struct Recipe {
  std::vector<spec::CheckRequest> requests; ///< Never empty.
  std::vector<Diagnostic> diagnostics;      ///< Of the project file.
  std::string projectFile;
};

class Workspace {
public:
  std::string folder;                        ///< The client's root, if it gave one.
  std::map<std::string, Document> documents; ///< By path.

  /// By the nearest nibproof.toml; else by the source or the build near it that includes the file; else
  /// alone.
  Recipe recipeFor(const std::string& path) const;
  /// The request, reading the open documents in place of their files. Nothing that it does writes a file.
  spec::CheckRequest withEdits(spec::CheckRequest request) const;
  std::string uriOf(const std::string& path) const;

private:
  bool reads(const spec::CheckRequest& request, const std::string& path) const;
};

} // namespace nibproof::lsp
