// The one interface through which anything is read: the disk, seen through an overlay of files in memory.
#pragma once

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Error.h>

#include <map>
#include <string>
#include <vector>

namespace nibproof {

struct Files {
  /// Path to content, read in place of the file on disk, which need not exist. Paths match as they are spelt.
  std::map<std::string, std::string> overlay;
  bool overlayOnly = false; ///< Read nothing from disk.

  /// The file's bytes; a pipe works too. Fails with "cannot read PATH: REASON", also when there are
  /// more than `mostMebibytes`, so that an endless device is refused.
  llvm::Expected<std::string> read(const std::string& path, size_t mostMebibytes = 64) const;

  /// The names in a folder, sorted. An empty `folder` is the current one.
  llvm::Expected<std::vector<std::string>> list(const std::string& folder) const;
  /// The same, for a search: a folder that cannot be read holds nothing.
  std::vector<std::string> listIfAny(const std::string& folder) const;

  bool isFile(const std::string& path) const;
};

/// The path that `name` means in `folder`, which may be empty for the current one.
std::string joinPath(llvm::StringRef folder, llvm::StringRef name);

/// With its last slash; empty for a bare name.
inline std::string folderOf(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// With its last slash; empty for the current folder.
inline std::string asFolder(const std::string& path) {
  return path.empty() || path.back() == '/' ? path : path + '/';
}

} // namespace nibproof
