#include "asm/program.h"

#include <llvm/ADT/StringRef.h>

namespace nibproof {

const Symbol* Program::findSymbol(std::string_view name, std::string_view scope) const {
  const auto same = [&](llvm::StringRef a, llvm::StringRef b) {
    return caseSensitive ? a == b : a.equals_insensitive(b);
  };
  for (const Symbol& symbol : symbols)
    if (same(symbol.name, name) && (symbol.scope.empty() || same(symbol.scope, scope)))
      return &symbol;
  return nullptr;
}

std::string_view Program::lineText(SourceLoc loc) const {
  if (loc.line == 0 || loc.file >= files.size())
    return {};
  llvm::StringRef rest = files[loc.file].text;
  for (uint32_t line = 1; line < loc.line && !rest.empty(); ++line)
    rest = rest.split('\n').second;
  return rest.split('\n').first;
}

} // namespace nibproof
