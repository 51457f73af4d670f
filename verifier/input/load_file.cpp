#include "verifier/input/load_file.h"

#include "asm/output/applesingle.h"
#include "asm/source/limits.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/hex.h"
#include "verifier/input/image_file.h"
#include "verifier/input/load_text.h"
#include "verifier/input/monitor_dump.h"
#include "verifier/media/fs/mount.h"
#include "verifier/media/image.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {

using namespace output;

namespace {

Assembly refuse(const std::string& path, const llvm::Twine& reason) {
  return Assembly::failure(path, failure(path + reason));
}

bool hasExtension(const std::string& path, std::initializer_list<const char*> extensions) {
  return llvm::is_contained(extensions, llvm::sys::path::extension(path).lower());
}

Assembly fromBinary(const std::string& path, OutputFile file) {
  if (file.bytes.empty())
    return refuse(path, " is empty");
  if (file.origin + file.bytes.size() > kAddresses)
    return refuse(path, " has " + llvm::Twine(file.bytes.size()) + " bytes, which at " +
                            hexWord(file.origin) + " run past $FFFF");
  Assembly assembly;
  assembly.program.path = path;
  assembly.program.segments.push_back({file.origin, file.bytes});
  assembly.outputs.push_back(std::move(file));
  return assembly;
}

/// The file as `--format dos` writes it, or as DOS 3.3 keeps it: the load address and the length, then the
/// bytes. Where the address is known to be right, the file may be padded to a whole sector.
std::optional<OutputFile> fromDosFile(std::string_view bytes, std::optional<uint32_t> origin) {
  constexpr size_t kHeader = 4;
  if (bytes.size() <= kHeader)
    return std::nullopt;
  const auto word = [&](size_t at) -> uint32_t {
    return static_cast<uint8_t>(bytes[at + 1]) << 8 | static_cast<uint8_t>(bytes[at]);
  };
  const size_t rest = bytes.size() - kHeader;
  const bool padded = origin == word(0) && bytes.size() % 256 == 0 && word(2) < rest && rest - word(2) <= 256;
  if ((word(2) != rest && !padded) || word(0) + word(2) > kAddresses || origin == word(0) - kHeader)
    return std::nullopt;
  const std::string_view data = bytes.substr(kHeader, word(2));
  return OutputFile{.origin = word(0), .bytes = {data.begin(), data.end()}};
}

/// For the kinds of input that carry their own origin.
Assembly agreeingWith(std::optional<uint32_t> origin, Assembly assembly) {
  if (origin && assembly.ok() && !assembly.outputs.empty() && assembly.outputs[0].origin != *origin)
    return refuse(assembly.program.path, " sets its own origin, " + hexWord(assembly.outputs[0].origin) +
                                             ", which is not --origin " + hexWord(*origin));
  return assembly;
}

bool isNamedAsSource(const std::string& path) {
  return hasExtension(path, {".s", ".asm", ".src", ".a65", ".txt"});
}

Assembly fromText(const std::string& path, std::string text, std::optional<uint32_t> origin,
                  AssembleOptions options) {
  options.files = media::withImages(std::move(options.files));
  if (origin)
    options.defaultOrigin = origin;
  Assembly assembly = loadText(path, std::move(text), options);
  return options.originShift != 0 ? assembly : agreeingWith(origin, std::move(assembly));
}

/// The catalog tells what the file is. `origin` overrides its address, as BLOAD's A$ does.
Assembly fromImage(const std::string& path, const ImagePath& place, std::optional<uint32_t> origin,
                   const AssembleOptions& options) {
  llvm::Expected<media::Volume> volume = media::Volume::load(place.image);
  llvm::Expected<media::CatalogEntry> entry = volume ? volume->find(place.inside) : volume.takeError();
  if (entry && entry->isFolder)
    return offerFiles(path, *volume, place);
  llvm::Expected<media::TypedFile> file = entry ? volume->read(place.inside) : entry.takeError();
  if (!file)
    return Assembly::failure(path, file.takeError());
  if (isNamedAsSource(path) || holdsText(*file)) {
    const auto edited = options.files.overlay.find(path);
    return fromText(path, decodeSource(edited != options.files.overlay.end() ? edited->second : file->bytes),
                    origin, options);
  }
  if (!origin)
    origin = media::loadAddress(file->type, file->auxType);
  if (!origin)
    return refuse(path, " has the type " + entry->typeName +
                            ", which is neither text nor machine code; to take it as code, give --origin");
  return fromBinary(
      path, {.origin = *origin, .fileType = file->type, .bytes = {file->bytes.begin(), file->bytes.end()}});
}

} // namespace

Assembly loadFile(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options) {
  if (const std::optional<ImagePath> place = options.files.overlayOnly ? std::nullopt : splitImagePath(path))
    return fromImage(path, *place, origin, options);
  // One more than a source may have lets in the largest ProDOS volume, with its header.
  auto bytes =
      options.files.read(path, assembler::limits::kSourceMebibytes + (hasExtension(path, {".2mg"}) ? 1 : 0));
  if (!bytes)
    return Assembly::failure(path, bytes.takeError());
  if (media::isImage(*bytes, path)) {
    llvm::Expected<media::Volume> volume = media::Volume::parse(*bytes, path);
    return volume ? offerFiles(path, *volume, {path}) : Assembly::failure(path, volume.takeError());
  }
  if (isAppleSingle(*bytes)) {
    auto file = fromAppleSingle(*bytes);
    return file ? agreeingWith(origin, fromBinary(path, std::move(*file)))
                : refuse(path,
                         " is an AppleSingle file that is damaged, or lacks its data or its load address");
  }
  const bool namedAsSource = isNamedAsSource(path);
  if (std::optional<OutputFile> file = namedAsSource ? std::nullopt : fromDosFile(*bytes, origin);
      file && (origin || looksBinary(*bytes)))
    return agreeingWith(origin, fromBinary(path, std::move(*file)));
  OutputFile binary;
  if (origin && !namedAsSource)
    binary = {.origin = *origin, .bytes = {bytes->begin(), bytes->end()}};

  const bool hasNul = bytes->find('\0') != std::string::npos;
  std::string text = decodeSource(std::move(*bytes));
  // DOS text ends at its first NUL, and so would a binary that starts with LDA #0.
  const bool cutShort = hasNul && text.find_first_of(" \t") == std::string::npos;
  if (origin && !namedAsSource && !readMonitorDump(path, text))
    return fromBinary(path, std::move(binary));
  if (!namedAsSource && (cutShort || looksBinary(text) || hasExtension(path, {".bin", ".obj", ".o", ".rom"})))
    return refuse(path, " is a binary file, not source; to check or run it, give its load address with "
                        "--origin, or its assembler's debug file with --debug");
  return fromText(path, std::move(text), origin, options);
}

} // namespace nibproof::input
