// The one interface through which anything is read: the disk, seen through an overlay of files in memory.
#pragma once

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Error.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace nibproof {

/// IMAGE:PATH, a file or folder inside a disk image.
struct ImagePath {
  std::string image;
  std::string inside; ///< Empty for the whole volume.
};

/// Splits at the first colon that ends a real file's name. Nothing if `path` itself is a real file or folder.
std::optional<ImagePath> splitImagePath(const std::string& path);

/// The real file behind `path`: the image for IMAGE:PATH, else `path` itself.
std::string hostFileOf(const std::string& path);

/// What Files asks of the layer that understands disk images.
class MountedImages {
public:
  virtual ~MountedImages() = default;
  virtual llvm::Expected<std::string> read(const ImagePath& path) = 0;
  virtual llvm::Expected<std::vector<std::string>> list(const ImagePath& folder) = 0;
  virtual bool isFile(const ImagePath& path) = 0;
};

struct Files {
  /// Path to content, read in place of the file on disk, which need not exist. Paths match as they are spelt,
  /// or else without their `.` and `..`, or else with their symbolic links followed.
  std::map<std::string, std::string> overlay;
  bool overlayOnly = false;              ///< Read nothing from disk.
  std::shared_ptr<MountedImages> images; ///< Without it, IMAGE:PATH names nothing.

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

/// With its last slash, or the colon of IMAGE:NAME; empty for a bare name.
std::string folderOf(const std::string& path);

/// With its last slash, unless it is IMAGE: alone; empty for the current folder.
std::string asFolder(const std::string& path);

} // namespace nibproof
