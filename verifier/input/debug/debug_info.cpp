#include "verifier/input/debug/debug_info.h"

#include "asm/source/limits.h"
#include "support/decode.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {

void DebugInfo::report(Diagnostic::Level level, SourceLoc loc, std::string message) {
  if (diagnostics.size() >= assembler::limits::kErrors && (level != Diagnostic::Level::Error || !ok()))
    return;
  Diagnostic& diagnostic = diagnostics.emplace_back(Diagnostic{level, std::move(message), path});
  if (loc.line == 0)
    return;
  const SourceLines lines = linesOf({&files[loc.file], 1});
  diagnostic.path = files[loc.file].path;
  diagnostic.line = loc.line;
  diagnostic.lineText = loc.line <= lines[0].size() ? lines[0][loc.line - 1].str() : "";
  diagnostic.column = loc.column != 0 ? loc.column : diagnostic.lineText.find_first_not_of(" \t") + 1;
}

bool DebugInfo::ok() const {
  return llvm::none_of(diagnostics, [](const Diagnostic& d) { return d.level == Diagnostic::Level::Error; });
}

SourceFile DebugFile::findSource(llvm::StringRef name) const {
  std::string portable = name.str();
  std::replace(portable.begin(), portable.end(), '\\', '/');
  const std::string own = folderOf(path);
  std::vector<std::string> folders = {
      own, "", folderOf(binaryPath), own + "..", own + "../..", own + "../../.."};
  llvm::append_range(folders, options.includeDirs);
  // A project that was built elsewhere has paths whose first folders are not here.
  for (llvm::StringRef rest = portable; !rest.empty(); rest = rest.split('/').second)
    for (const std::string& folder : folders) {
      llvm::SmallString<128> candidate(joinPath(folder, rest));
      if (!options.files.isFile(candidate.str().str()))
        continue;
      llvm::Expected<std::string> bytes =
          options.files.read(candidate.str().str(), assembler::limits::kSourceMebibytes);
      if (llvm::errorToBool(bytes.takeError()))
        continue;
      llvm::SmallString<128> tidy = candidate;
      llvm::sys::path::remove_dots(tidy, true);
      return {(options.files.isFile(tidy.str().str()) ? tidy : candidate).str().str(),
              decodeText(std::move(*bytes))};
    }
  return {portable, ""};
}

SourceLines linesOf(std::span<const SourceFile> files) {
  SourceLines lines(files.size());
  for (size_t index = 0; index < files.size(); ++index)
    llvm::StringRef(files[index].text).split(lines[index], '\n');
  return lines;
}

} // namespace nibproof::input
