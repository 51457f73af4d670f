#include "verifier/media/fs/mount.h"

#include "support/error.h"
#include "verifier/media/fs/volume.h"
#include "verifier/media/image.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::media {
namespace {

class Mounts final : public MountedImages {
public:
  llvm::Expected<std::string> read(const ImagePath& path) override {
    llvm::Expected<Volume&> volume = volumeOf(path);
    llvm::Expected<TypedFile> file = volume ? volume->read(path.inside) : volume.takeError();
    if (!file)
      return file.takeError();
    return std::move(file->bytes);
  }

  llvm::Expected<std::vector<std::string>> list(const ImagePath& folder) override {
    llvm::Expected<Volume&> volume = volumeOf(folder);
    llvm::Expected<std::vector<CatalogEntry>> entries =
        volume ? volume->list(folder.inside) : volume.takeError();
    if (!entries)
      return entries.takeError();
    std::vector<std::string> names;
    for (CatalogEntry& entry : *entries)
      names.push_back(std::move(entry.name));
    llvm::sort(names);
    return names;
  }

  bool isFile(const ImagePath& path) override {
    llvm::Expected<Volume&> volume = volumeOf(path);
    llvm::Expected<CatalogEntry> entry = volume ? volume->find(path.inside) : volume.takeError();
    return !llvm::errorToBool(entry.takeError()) && !entry->isFolder;
  }

private:
  llvm::Expected<Volume&> volumeOf(const ImagePath& path) {
    if (const auto known = volumes_.find(path.image); known != volumes_.end())
      return known->second;
    llvm::Expected<Volume> volume = Volume::load(path.image);
    if (!volume)
      return volume.takeError();
    return volumes_.emplace(path.image, std::move(*volume)).first->second;
  }

  std::map<std::string, Volume> volumes_;
};

} // namespace

Files withImages(Files files) {
  files.images = std::make_shared<Mounts>();
  return files;
}

std::optional<uint16_t> catalogAddress(const std::string& path) {
  const std::optional<ImagePath> place = splitImagePath(path);
  if (!place)
    return std::nullopt;
  llvm::Expected<Volume> volume = Volume::load(place->image);
  llvm::Expected<CatalogEntry> entry = volume ? volume->find(place->inside) : volume.takeError();
  return llvm::errorToBool(entry.takeError()) ? std::nullopt : loadAddress(entry->type, entry->auxType);
}

llvm::Error refuseToReplaceImage(const std::string& path, std::string_view content) {
  if (!Files().isFile(path) || isImage(content, path))
    return llvm::Error::success();
  llvm::Expected<std::string> old = Files().read(path);
  if (llvm::errorToBool(old.takeError()) || !isImage(*old, path))
    return llvm::Error::success();
  return failure("cannot write " + path +
                 ": that would replace a disk image; `nibproof disk put` adds a file to one");
}

} // namespace nibproof::media
