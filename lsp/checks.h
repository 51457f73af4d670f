// Every check that reads an open document, kept in step with the editor and the disk.
#pragma once

#include "lsp/analysis.h"

namespace nibproof::lsp {

class Checks {
public:
  explicit Checks(const Workspace& workspace) : workspace_(workspace) {}

  /// The text of an open document has changed.
  void noteEdit(const std::string& key) { edited_.insert(key); }
  /// Any file may have changed, or a document has been opened or closed.
  void noteChange() { replans_ = true; }
  Analysis::Clock::time_point nextLook() const { return nextLook_; }
  /// Looks at the disk if it is time to, and acts on all that has been noted. Gives whether anything was.
  bool update();
  /// Starts as many of the proofs that are due as there is room for.
  void startProofs();

  /// By Recipe::name.
  std::map<std::string, Analysis>& all() { return analyses_; }
  const std::map<std::string, Analysis>& all() const { return analyses_; }
  std::vector<const Analysis*> reading(const std::string& key) const;
  /// Whether answers about the file had better wait for a proof.
  bool isAwaited(const std::string& key) const;

  /// What is wrong with each project file that is open or governs a document.
  const std::map<std::string, std::vector<Notice>>& projectNotices() const { return projectNotices_; }
  /// The first error of the document's project file; null if there is none.
  const Notice* projectErrorFor(const std::string& key) const;

private:
  bool diskChanged() const;
  void replan();

  const Workspace& workspace_;
  std::map<std::string, Analysis> analyses_;
  std::map<std::string, std::vector<Notice>> projectNotices_;
  std::map<std::string, std::string> projectFiles_; ///< By document.
  std::set<std::string> edited_;
  bool replans_ = false;
  DiskWatch watch_;
  Analysis::Clock::time_point nextLook_;
};

} // namespace nibproof::lsp
