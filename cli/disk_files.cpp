#include "cli/disk_files.h"

#include "asm/output/formats.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/hex.h"
#include "support/write_file.h"
#include "verifier/media/fs/mount.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Format.h>

namespace nibproof::cli {

using namespace media;

namespace {

ImagePath imagePathOf(const std::string& path) { return splitImagePath(path).value_or(ImagePath{path}); }

void printEntry(llvm::raw_ostream& out, const CatalogEntry& entry) {
  const std::optional<uint16_t> address = loadAddress(entry.type, entry.auxType);
  const std::string place = address || entry.auxType != 0 ? hexWord(address.value_or(entry.auxType)) : "";
  const std::string length = entry.isFolder ? "" : entry.length ? std::to_string(*entry.length) : "damaged";
  out << (entry.locked ? '*' : ' ') << llvm::left_justify(entry.typeName, 3) << llvm::right_justify(place, 6)
      << llvm::right_justify(length, 9) << "  " << entry.name << (entry.isFolder ? "/\n" : "\n");
}

llvm::Expected<std::string> formatted(TypedFile file, const std::string& format) {
  if (format == "text")
    return decodeSource(std::move(file.bytes));
  const std::optional<output::OutputFormat> form = output::parseOutputFormat(format);
  if (!form || output::isText(*form))
    return failure("--format " + format + ": expected bin, text, dos or applesingle");
  const OutputFile whole{.origin = loadAddress(file.type, file.auxType).value_or(file.auxType),
                         .fileType = file.type,
                         .bytes = {file.bytes.begin(), file.bytes.end()}};
  return output::formatOutput(*form, {&whole, 1});
}

} // namespace

llvm::Error listFiles(const std::string& path) {
  const ImagePath place = imagePathOf(path);
  llvm::Expected<Volume> volume = Volume::load(place.image);
  llvm::Expected<std::string> summary = volume ? volume->summary() : volume.takeError();
  llvm::Expected<std::vector<CatalogEntry>> entries =
      summary ? volume->walk(place.inside) : summary.takeError();
  if (!entries)
    return entries.takeError();
  llvm::outs() << place.image << ": " << *summary << "\n";
  for (const CatalogEntry& entry : *entries)
    printEntry(llvm::outs(), entry);
  return llvm::Error::success();
}

llvm::Error getFile(const std::string& path, std::string out, const std::string& format) {
  const ImagePath place = imagePathOf(path);
  llvm::Expected<Volume> volume = Volume::load(place.image);
  llvm::Expected<TypedFile> file = volume ? volume->read(place.inside) : volume.takeError();
  llvm::Expected<std::string> content = file ? formatted(std::move(*file), format) : file.takeError();
  if (!content)
    return content.takeError();
  if (out != "-" && llvm::sys::fs::is_directory(out)) {
    std::string name = llvm::cantFail(volume->find(place.inside)).name;
    std::replace(name.begin(), name.end(), '/', '_');
    out = asFolder(out) + name;
  }
  if (llvm::Error error = refuseToOverwrite(out, {&place.image, 1}))
    return error;
  if (llvm::Error error = refuseToReplaceImage(out, *content))
    return error;
  return writeFile(out, *content);
}

llvm::Error putFile(const std::string& path, const std::string& destination, input::StoreOptions options,
                    bool replace) {
  ImagePath place = imagePathOf(destination);
  llvm::Expected<Volume> volume = Volume::load(place.image);
  if (!volume)
    return volume.takeError();
  options.volume = volume->kind();
  std::vector<Diagnostic> diagnostics;
  const std::optional<input::StorableFile> stored = input::loadStorable(path, options, diagnostics);
  if (!stored) {
    ErrorList errors;
    for (Diagnostic& diagnostic : diagnostics)
      errors.keep(toError(std::move(diagnostic)));
    return errors.takeErrors();
  }
  printDiagnostics(llvm::errs(), diagnostics);
  llvm::Expected<CatalogEntry> there = volume->find(place.inside);
  if (!llvm::errorToBool(there.takeError())
          ? there->isFolder
          : options.volume == VolumeKind::ProDos && place.inside.ends_with('/'))
    place.inside += (place.inside.empty() || place.inside.ends_with('/') ? "" : "/") + stored->name;
  llvm::Expected<std::vector<uint8_t>> image = std::move(*volume).put(place.inside, stored->file, replace);
  return image ? writeFile(place.image, std::span<const uint8_t>(*image)) : image.takeError();
}

} // namespace nibproof::cli
