#include "verifier/input/storable_file.h"

#include "asm/output/applesingle.h"
#include "asm/output/formats.h"
#include "support/decode.h"
#include "support/error.h"
#include "verifier/input/load_file.h"
#include "verifier/media/fs/mount.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {
namespace {

/// Lines end with CR, and DOS sets bit 7 of every character.
llvm::Expected<media::TypedFile> storableText(const std::string& path, std::string text,
                                              const StoreOptions& options) {
  if (looksBinary(text))
    return failure(path + " is not text");
  for (size_t line = 1; char& character : text) {
    if (!llvm::isASCII(character))
      return toError({Diagnostic::Level::Error, "an Apple II text file holds only ASCII", path,
                      static_cast<uint32_t>(line)});
    line += character == '\n' ? 1 : 0;
    character = static_cast<char>((character == '\n' ? '\r' : character) |
                                  (options.volume == media::VolumeKind::Dos ? 0x80 : 0));
  }
  return media::TypedFile{media::kTextType, static_cast<uint16_t>(options.origin.value_or(0)),
                          std::move(text)};
}

llvm::Expected<media::TypedFile> storableCode(const std::string& path, const StoreOptions& options,
                                              std::vector<Diagnostic>& diagnostics) {
  const std::optional<uint32_t> systemOrigin =
      options.type == media::kSystemType ? media::loadAddress(*options.type, 0) : std::nullopt;
  Assembly assembly = loadFile(path, options.origin ? options.origin : systemOrigin, options.assemble);
  llvm::append_range(diagnostics, assembly.diagnostics);
  if (!assembly.ok())
    return failure(path + " was not put on the disk");
  if (assembly.outputs.empty())
    return failure(path + " makes no bytes");
  if (assembly.outputs.size() > 1 && !assembly.program.files.empty())
    return failure(path +
                   " makes several files; write them with `nibproof asm --format applesingle`, and put each");
  const OutputFile code =
      assembly.outputs.size() > 1 ? output::layOutTogether(assembly.outputs) : assembly.outputs[0];
  if (code.origin > UINT16_MAX)
    return failure(path + " loads above $FFFF, which a catalog cannot say");
  return media::TypedFile{options.type.value_or(code.fileType),
                          static_cast<uint16_t>(code.origin),
                          {code.bytes.begin(), code.bytes.end()}};
}

llvm::Expected<StorableFile> storable(const std::string& path, const StoreOptions& options,
                                      std::vector<Diagnostic>& diagnostics) {
  llvm::Expected<std::string> bytes = media::withImages().read(path);
  if (!bytes)
    return bytes.takeError();
  const std::string name = path.substr(folderOf(path).size());
  const std::string extension = llvm::sys::path::extension(name).lower();
  const bool makesCode = extension == ".s" || extension == ".asm" || extension == ".hex";
  const auto named = [&](llvm::Expected<media::TypedFile> file) -> llvm::Expected<StorableFile> {
    if (!file)
      return file.takeError();
    const bool dropsExtension =
        file->type != media::kTextType && (makesCode || extension == ".bin" || extension == ".as");
    return StorableFile{std::move(*file), dropsExtension ? llvm::sys::path::stem(name).str() : name};
  };

  if (const std::optional<OutputFile> wrapped =
          output::isAppleSingle(*bytes) ? output::fromAppleSingle(*bytes) : std::nullopt)
    return named(media::TypedFile{options.type.value_or(wrapped->fileType),
                                  static_cast<uint16_t>(options.origin.value_or(wrapped->origin)),
                                  {wrapped->bytes.begin(), wrapped->bytes.end()}});
  const bool mayBeText = !options.type && !options.origin && !makesCode && extension != ".bin";
  // A NUL ends DOS text, so a binary that has one early would pass for text.
  if (std::string text = decodeSource(*bytes);
      options.type == media::kTextType ||
      (mayBeText && !looksBinary(text) && !looksBinary(decodeText(*bytes))))
    return named(storableText(path, std::move(text), options));
  const bool isData = options.type && (!media::loadAddress(*options.type, 0) ||
                                       options.origin.value_or(0) + bytes->size() > kAddresses);
  if (isData && !makesCode)
    return named(media::TypedFile{*options.type, static_cast<uint16_t>(options.origin.value_or(0)),
                                  std::move(*bytes)});
  return named(storableCode(path, options, diagnostics));
}

} // namespace

std::optional<StorableFile> loadStorable(const std::string& path, const StoreOptions& options,
                                         std::vector<Diagnostic>& diagnostics) {
  llvm::Expected<StorableFile> file = storable(path, options, diagnostics);
  if (file)
    return std::move(*file);
  llvm::append_range(diagnostics, toDiagnostics(file.takeError()));
  return std::nullopt;
}

} // namespace nibproof::input
