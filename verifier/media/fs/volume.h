// The files of a DOS 3.3, DOS 3.2 or ProDOS volume in a disk image.
//
//   llvm::Expected<Volume> volume = Volume::load("work.dsk");
//   llvm::Expected<TypedFile> file = volume->read("HELLO");
//   llvm::Expected<std::vector<uint8_t>> image = std::move(*volume).put("COPY", *file, false);
//
// Paths match in either letter case. Every error names the image and the cause.
#pragma once

#include "verifier/media/format.h"
#include "verifier/media/fs/file_type.h"

#include <llvm/Support/Error.h>

#include <map>
#include <memory>

namespace nibproof::media {

/// A file's content, without the header that DOS puts ahead of it, and what a catalog says of it.
struct TypedFile {
  uint8_t type = kBinaryType;
  uint16_t auxType = 0; ///< A binary's load address.
  std::string bytes;
};

struct CatalogEntry {
  std::string name; ///< From Volume::walk, the whole path.
  uint8_t type = kFolderType;
  std::string typeName; ///< As the system's own catalog shows it.
  uint16_t auxType = 0;
  std::optional<uint32_t> length; ///< Absent for a folder, and where damage hides it.
  bool locked = false;
  bool isFolder = false;

  // For the file system alone.
  unsigned holder = 0; ///< The sector or block with the entry,
  size_t offset = 0;   ///< and where in it.
  unsigned key = 0;    ///< The first block of a folder.
};

enum class VolumeKind : uint8_t { Dos, ProDos };

class FileSystem;
class SectorStore;

class Volume {
public:
  static llvm::Expected<Volume> load(const std::string& path);
  /// The same in memory; `name` tells the format.
  static llvm::Expected<Volume> parse(std::string_view bytes, const std::string& name);
  Volume(Volume&&) noexcept;
  ~Volume();

  VolumeKind kind() const { return kind_; }
  /// "DOS 3.3 volume 254, 126976 bytes free"
  llvm::Expected<std::string> summary();

  /// An empty path is the volume's own folder.
  llvm::Expected<CatalogEntry> find(const std::string& path);
  llvm::Expected<std::vector<CatalogEntry>> list(const std::string& folder);
  /// All that lies in a folder and below it, or else the one file.
  llvm::Expected<std::vector<CatalogEntry>> walk(const std::string& path);
  /// Of a file with two forks, the data fork.
  llvm::Expected<TypedFile> read(const std::string& path);

  /// The image file with this file added, and any folders on the way to it. It uses the volume up, since a
  /// failure leaves that half changed.
  llvm::Expected<std::vector<uint8_t>> put(const std::string& path, const TypedFile& file, bool replace) &&;

private:
  Volume(std::string name, std::unique_ptr<SectorStore> store);

  const std::vector<CatalogEntry>& entriesOf(const CatalogEntry& folder);
  std::optional<CatalogEntry> child(const CatalogEntry& folder, const std::string& name);
  CatalogEntry entryAt(const std::string& path);
  CatalogEntry folderFor(std::span<const std::string> names);
  /// `value`, unless the store has a fault.
  template <typename T>
  llvm::Expected<T> checked(const char* verb, const std::string& path, T value);

  std::string name_;
  std::unique_ptr<SectorStore> store_;
  std::unique_ptr<FileSystem> system_;
  VolumeKind kind_ = VolumeKind::ProDos;
  std::map<unsigned, std::vector<CatalogEntry>> folders_; ///< By key.
};

/// A disk with an empty catalog and no operating system. `volumeName` is for ProDOS.
llvm::Expected<Disk> emptyVolume(VolumeKind kind, const Layout& layout, const std::string& volumeName);

} // namespace nibproof::media
