// What DOS 3.3 and ProDOS each provide to Volume. They report every fault through their SectorStore.
#pragma once

#include "verifier/media/fs/sector_store.h"
#include "verifier/media/fs/volume.h"

namespace nibproof::media {

class FileSystem {
public:
  virtual ~FileSystem() = default;

  /// "DOS 3.3 volume 254" or "ProDOS volume /WORK".
  virtual std::string title() const = 0;
  virtual size_t freeBytes() = 0;
  virtual CatalogEntry root() const = 0;
  /// The names that lead from the root to `path`.
  virtual std::vector<std::string> namesAlong(llvm::StringRef path) const = 0;
  virtual std::vector<CatalogEntry> list(const CatalogEntry& folder) = 0;
  virtual std::string read(const CatalogEntry& file) = 0;

  /// Comes before any change: walks every file, and fails unless the map of free space can be trusted.
  virtual void audit() = 0;
  virtual void remove(const CatalogEntry& folder, const CatalogEntry& file) = 0;
  /// Makes a folder if the type is kFolderType.
  virtual void create(const CatalogEntry& folder, const std::string& name, const TypedFile& file) = 0;
};

/// Null if the store holds no such file system.
std::unique_ptr<FileSystem> openDos(SectorStore& store);
std::unique_ptr<FileSystem> openProDos(SectorStore& store);

/// Both write an empty catalog on sectors of zeros.
void formatDos(SectorStore& store, const Layout& layout);
void formatProDos(SectorStore& store, const Layout& layout, const std::string& name);

/// The nth piece of `size` bytes, filled up with zeros.
inline image::Bytes pieceOf(llvm::StringRef bytes, size_t index, size_t size) {
  const llvm::StringRef piece = bytes.substr(index * size, size);
  image::Bytes data(piece.begin(), piece.end());
  data.resize(size);
  return data;
}

/// A name from a catalog, fit to print and to type: without bit 7, and with ^A for a control character.
std::string readableName(image::ByteSpan stored);

} // namespace nibproof::media
