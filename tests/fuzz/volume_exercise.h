// What the image fuzzer and the tests' seeded mutations both ask of a volume that may be damaged.
#pragma once

#include "verifier/media/fs/volume.h"
#include "verifier/media/image.h"

namespace nibproof::test {

/// An image with a few files, in folders if it is ProDOS.
inline std::string sampleVolume(media::VolumeKind kind, const media::Layout& layout,
                                const std::string& name) {
  std::vector<uint8_t> image =
      llvm::cantFail(media::serializeImage(llvm::cantFail(media::emptyVolume(kind, layout, "V")), name));
  const std::pair<const char*, size_t> files[] = {{"A", 5}, {"D/B", 700}, {"D/E/C", 0}, {"F", 33000}};
  for (const auto& [path, size] : files) {
    media::Volume volume =
        llvm::cantFail(media::Volume::parse(std::string(image.begin(), image.end()), name));
    image = llvm::cantFail(
        std::move(volume).put(path, {media::kBinaryType, 0x300, std::string(size, *path)}, false));
  }
  return {image.begin(), image.end()};
}

enum class VolumeOutcome : uint8_t { Unreadable, Refused, Written, Harmed };

/// Reads every file and then puts one more. If that is accepted, all must read back as they were.
inline VolumeOutcome exerciseVolume(std::string_view image, const std::string& name) {
  llvm::Expected<media::Volume> volume = media::Volume::parse(image, name);
  llvm::Expected<std::vector<media::CatalogEntry>> entries = volume ? volume->walk("") : volume.takeError();
  if (llvm::errorToBool(entries.takeError()))
    return VolumeOutcome::Unreadable;
  llvm::consumeError(volume->summary().takeError());
  std::map<std::string, std::string> files;
  for (const media::CatalogEntry& entry : *entries)
    if (llvm::Expected<media::TypedFile> file = volume->read(entry.name);
        !llvm::errorToBool(file.takeError()))
      files[entry.name] = std::move(file->bytes);

  files.erase("f"); // It is replaced too.
  const std::string& added = files["F"] = std::string(1500, '+');
  llvm::Expected<std::vector<uint8_t>> changed =
      std::move(*volume).put("F", {media::kBinaryType, 0, added}, true);
  if (llvm::errorToBool(changed.takeError()))
    return VolumeOutcome::Refused;
  llvm::Expected<media::Volume> after =
      media::Volume::parse(std::string(changed->begin(), changed->end()), name);
  if (llvm::errorToBool(after.takeError()))
    return VolumeOutcome::Harmed;
  for (const auto& [path, bytes] : files)
    if (llvm::Expected<media::TypedFile> file = after->read(path);
        llvm::errorToBool(file.takeError()) || file->bytes != bytes)
      return VolumeOutcome::Harmed;
  return VolumeOutcome::Written;
}

} // namespace nibproof::test
