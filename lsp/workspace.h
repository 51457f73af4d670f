// The documents that are open, and which file a path means.
#pragma once

#include "lsp/editor_text.h"
#include "verifier/spec/check_request.h"

#include <map>

namespace nibproof::lsp {

struct Document {
  std::string uri;
  std::string text;
  uint32_t version = 0;
  std::string realPath;
};

class Workspace {
public:
  std::string folder;                        ///< The client's root, if it gave one.
  std::map<std::string, Document> documents; ///< By path, as the editor spells it.

  /// The request, reading the open documents in place of their files. Nothing that it does writes a file.
  spec::CheckRequest withEdits(spec::CheckRequest request) const;
  /// A file's key is the same for all the spellings of its path: the document's path if it is open, else its
  /// real path.
  std::string keyOf(const std::string& path) const;
  std::string uriOf(const std::string& path) const;
};

/// The files' present texts, each made when it is first asked for. It serves for one answer.
class Texts {
public:
  explicit Texts(const Workspace& workspace) : workspace_(workspace) {}

  const Workspace& workspace() const { return workspace_; }
  const EditorText& of(const std::string& path) { return *entry(path).text; }
  const std::string& uriOf(const std::string& path) { return entry(path).uri; }
  Json locationOf(const std::string& path, Span span);

private:
  struct Known {
    std::string uri;
    std::unique_ptr<EditorText> text;
  };
  const Known& entry(const std::string& path);

  const Workspace& workspace_;
  std::map<std::string, Known> known_;
};

/// Whether the request is for another assembler's output, whose source means something only as it was built.
bool isBuilt(const spec::CheckRequest& request);
/// Whether the file is TOML, and so no source.
bool isProjectFile(llvm::StringRef path);

} // namespace nibproof::lsp
