#include "verifier/input/image_file.h"

#include "support/decode.h"
#include "support/error.h"
#include "support/hex.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::input {

bool holdsText(const media::TypedFile& file) {
  if (file.type == media::kTextType || file.type == media::kGsSourceType)
    return true;
  if (file.type == media::kIntegerBasicType)
    return !looksBinary(decodeSource(file.bytes));
  // Merlin leaves bit 7 clear only in blanks. No run of machine code is all like that, with a CR in it.
  constexpr char kHighReturn = '\x8D';
  const llvm::StringRef text = llvm::StringRef(file.bytes).rtrim('\0');
  return file.type == media::kBinaryType && text.contains(kHighReturn) && llvm::all_of(text, [](char c) {
           return c == ' ' || c == kHighReturn || llvm::isPrint(static_cast<char>(c ^ 0x80));
         });
}

/// What a file is, if it may be a program; else nothing.
static std::string programKind(media::Volume& volume, const media::CatalogEntry& entry) {
  if (entry.isFolder || entry.length.value_or(0) == 0)
    return "";
  const std::optional<uint16_t> address = media::loadAddress(entry.type, entry.auxType);
  // Anything longer is data: it fits no Apple's memory, as code or as source.
  constexpr size_t kLongestProgram = 1 << 20;
  if (*entry.length > kLongestProgram)
    return "";
  llvm::Expected<media::TypedFile> file = volume.read(entry.name);
  if (llvm::errorToBool(file.takeError()))
    return "";
  if (holdsText(*file))
    return "text";
  return address ? counted(*entry.length, "byte") + " at " + hexWord(*address) : "";
}

Assembly offerFiles(const std::string& path, media::Volume& volume, const ImagePath& folder) {
  llvm::Expected<std::vector<media::CatalogEntry>> entries = volume.walk(folder.inside);
  if (!entries)
    return Assembly::failure(path, entries.takeError());
  std::vector<Diagnostic> notes;
  for (const media::CatalogEntry& entry : *entries)
    if (const std::string kind = programKind(volume, entry); !kind.empty())
      notes.push_back({Diagnostic::Level::Note, kind, folder.image + ":" + entry.name});
  Assembly assembly = Assembly::failure(
      path, failure(path + (folder.inside.empty() ? " is a disk image" : " is a folder") +
                    (notes.empty() ? " with no source or binary in it" : "; name one of its files")));
  assembly.diagnostics.front().notes = std::move(notes);
  return assembly;
}

} // namespace nibproof::input
