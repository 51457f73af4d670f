#include "asm/program/program.h"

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

std::optional<uint8_t> Program::byteAt(uint32_t address) const {
  for (auto segment = segments.rbegin(); segment != segments.rend(); ++segment)
    if (address >= segment->origin && address - segment->origin < segment->bytes.size())
      return segment->bytes[address - segment->origin];
  return std::nullopt;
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
