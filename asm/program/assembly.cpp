#include "asm/program/assembly.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof {

Assembly Assembly::failure(const std::string& path, llvm::Error error) {
  Assembly assembly;
  assembly.program.path = path;
  assembly.diagnostics.push_back({Diagnostic::Level::Error, llvm::toString(std::move(error))});
  return assembly;
}

std::string_view dialectName(Dialect dialect) { return kDialectNames[static_cast<size_t>(dialect)]; }

std::optional<Dialect> parseDialect(std::string_view name) {
  for (size_t index = 0; index < kDialectNames.size(); ++index)
    if (llvm::StringRef(name).equals_insensitive(kDialectNames[index]))
      return static_cast<Dialect>(index);
  return std::nullopt;
}

bool Assembly::ok() const {
  return llvm::none_of(diagnostics, [](const Diagnostic& d) { return d.level == Diagnostic::Level::Error; });
}

bool Assembly::guardFailed() const {
  return llvm::any_of(diagnostics, [](const Diagnostic& d) { return d.fromGuard; });
}

std::vector<std::string> Assembly::inputs() const {
  std::vector<std::string> paths = {program.path};
  for (const SourceFile& file : program.files)
    if (!llvm::is_contained(paths, file.path))
      paths.push_back(file.path);
  llvm::append_range(paths, otherInputs);
  return paths;
}

} // namespace nibproof
