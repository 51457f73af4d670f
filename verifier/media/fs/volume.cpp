#include "verifier/media/fs/volume.h"

#include "support/files.h"
#include "support/nearest_name.h"
#include "verifier/media/fs/file_system.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace nibproof::media {

std::string readableName(image::ByteSpan stored) {
  std::string name;
  for (const uint8_t byte : stored) {
    const char character = static_cast<char>(byte & 0x7F);
    if (character < ' ' || character == '\x7F')
      name += {'^', static_cast<char>(character ^ '@')};
    else
      name += character;
  }
  return name;
}

Volume::Volume(std::string name, std::unique_ptr<SectorStore> store)
    : name_(std::move(name)), store_(std::move(store)) {}
Volume::Volume(Volume&&) noexcept = default;
Volume::~Volume() = default;

llvm::Expected<Volume> Volume::load(const std::string& path) {
  llvm::Expected<std::string> bytes = Files().read(path, image::kMostMebibytes);
  if (!bytes)
    return bytes.takeError();
  return parse(*bytes, path);
}

llvm::Expected<Volume> Volume::parse(std::string_view bytes, const std::string& name) {
  llvm::Expected<SectorStore> store = SectorStore::open(image::spanOf(bytes), name);
  if (!store)
    return store.takeError();
  Volume volume(name, std::make_unique<SectorStore>(std::move(*store)));
  volume.system_ = openProDos(*volume.store_);
  std::string fault = volume.store_->takeFault();
  if (!volume.system_ && volume.store_->sectorsPerTrack() != 0) {
    volume.kind_ = VolumeKind::Dos;
    volume.system_ = openDos(*volume.store_);
    fault = volume.store_->takeFault();
  }
  if (!volume.system_)
    return failure(name + " has no DOS or ProDOS catalog" +
                   (fault.empty() ? "" : " that can be read: " + fault));
  return volume;
}

template <typename T>
llvm::Expected<T> Volume::checked(const char* verb, const std::string& path, T value) {
  if (!store_->failed())
    return value;
  folders_.clear();
  return failure(llvm::Twine("cannot ") + verb + " " + name_ + (path.empty() ? "" : ":") + path + ": " +
                 store_->takeFault());
}

const std::vector<CatalogEntry>& Volume::entriesOf(const CatalogEntry& folder) {
  static const std::vector<CatalogEntry> none;
  if (!folder.isFolder)
    store_->fail(folder.name + " is not a folder");
  if (store_->failed())
    return none;
  const auto [entries, isNew] = folders_.try_emplace(folder.key);
  if (isNew)
    entries->second = system_->list(folder);
  return entries->second;
}

std::optional<CatalogEntry> Volume::child(const CatalogEntry& folder, const std::string& name) {
  std::optional<CatalogEntry> found;
  // To DOS, names that differ in letter case are different files.
  for (const CatalogEntry& entry : entriesOf(folder)) {
    if (entry.name == name)
      return entry;
    if (!found && llvm::StringRef(entry.name).equals_insensitive(name))
      found = entry;
  }
  return found;
}

CatalogEntry Volume::entryAt(const std::string& path) {
  CatalogEntry entry = system_->root();
  for (const std::string& name : system_->namesAlong(path)) {
    std::optional<CatalogEntry> next = child(entry, name);
    if (!next) {
      NearestName nearest(name);
      for (const CatalogEntry& other : entriesOf(entry))
        nearest.consider(other.name);
      store_->fail("the catalog has no " + name + nearest.hint());
      break;
    }
    entry = std::move(*next);
  }
  return entry;
}

llvm::Expected<std::string> Volume::summary() {
  return checked("read", "", system_->title() + ", " + std::to_string(system_->freeBytes()) + " bytes free");
}

llvm::Expected<CatalogEntry> Volume::find(const std::string& path) {
  return checked("read", path, entryAt(path));
}

llvm::Expected<std::vector<CatalogEntry>> Volume::list(const std::string& folder) {
  return checked("read", folder, entriesOf(entryAt(folder)));
}

llvm::Expected<std::vector<CatalogEntry>> Volume::walk(const std::string& path) {
  // ProDOS itself stops at 64 characters, so a far longer path is damage.
  constexpr size_t kLongestPath = 1024;
  std::vector<CatalogEntry> found;
  std::vector<CatalogEntry> pending = {entryAt(path)};
  pending[0].name = llvm::join(system_->namesAlong(path), "/");
  std::set<unsigned> seen;
  while (!pending.empty() && !store_->failed()) {
    const CatalogEntry entry = std::move(pending.back());
    pending.pop_back();
    if (!entry.isFolder || !seen.empty())
      found.push_back(entry);
    if (!entry.isFolder)
      continue;
    if (!seen.insert(entry.key).second || entry.name.size() > kLongestPath)
      store_->fail("the folder " + entry.name + " leads back to another");
    for (const CatalogEntry& inner : llvm::reverse(entriesOf(entry)))
      pending.emplace_back(inner).name = entry.name + (entry.name.empty() ? "" : "/") + inner.name;
  }
  return checked("read", path, std::move(found));
}

llvm::Expected<TypedFile> Volume::read(const std::string& path) {
  const CatalogEntry entry = entryAt(path);
  if (entry.isFolder)
    store_->fail("it is a folder; `nibproof disk ls` lists its files");
  return checked("read", path,
                 TypedFile{entry.type, entry.auxType, store_->failed() ? "" : system_->read(entry)});
}

/// Makes the folders that are missing.
CatalogEntry Volume::folderFor(std::span<const std::string> names) {
  CatalogEntry folder = system_->root();
  for (const std::string& name : names) {
    if (!child(folder, name) && !store_->failed()) {
      system_->create(folder, name, {kFolderType});
      folders_.clear();
    }
    folder = child(folder, name).value_or(folder);
  }
  return folder;
}

llvm::Expected<std::vector<uint8_t>> Volume::put(const std::string& path, const TypedFile& file,
                                                 bool replace) && {
  const std::vector<std::string> names = system_->namesAlong(path);
  system_->audit();
  if (store_->failed())
    store_->fail("the catalog is damaged: " + store_->takeFault());
  if (store_->writeProtected())
    store_->fail("the image is write-protected");
  if (names.empty() || file.type == kFolderType) {
    store_->fail(names.empty() ? "the file needs a name" : "only a folder can have the type DIR");
  } else {
    const CatalogEntry folder = folderFor(std::span(names).first(names.size() - 1));
    const std::optional<CatalogEntry> old = child(folder, names.back());
    if (old && old->isFolder)
      store_->fail("it is a folder");
    else if (old && !replace)
      store_->fail(llvm::Twine(old->locked ? "it is locked" : "it exists") + "; --force replaces it");
    if (old && !store_->failed())
      system_->remove(folder, *old);
    if (!store_->failed())
      system_->create(folder, names.back(), file);
  }
  return store_->failed() ? checked("write", path, std::vector<uint8_t>()) : store_->serialize();
}

llvm::Expected<Disk> emptyVolume(VolumeKind kind, const Layout& layout, const std::string& volumeName) {
  SectorStore store(formattedDisk(layout), "");
  if (kind == VolumeKind::Dos)
    formatDos(store, layout);
  else
    formatProDos(store, layout, volumeName);
  if (store.failed())
    return failure(store.takeFault());
  return std::move(store).takeDisk();
}

} // namespace nibproof::media
