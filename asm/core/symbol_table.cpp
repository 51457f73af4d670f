#include "asm/core/symbol_table.h"

namespace nibproof::assembler {

SymbolEntry& SymbolTable::entry(llvm::StringRef name, Scope scope) {
  if (2 * entries_.size() >= slots_.size())
    grow();
  const uint32_t hash = hashOf(name, scope);
  uint32_t& slot = slots_[slotFor(name, scope, hash)];
  if (slot == 0) {
    entries_.push_back({name.copy(names_), scope, hash});
    slot = static_cast<uint32_t>(entries_.size());
  }
  return entries_[slot - 1];
}

void SymbolTable::grow() {
  slots_.assign(4 * slots_.size(), 0);

  uint32_t index = 0;
  for (const SymbolEntry& symbol : entries_)
    slots_[slotFor(symbol.name, symbol.scope, symbol.hash)] = ++index;
}

std::string SymbolTable::scopeName(Scope scope) const {
  if (scope & kCallScope)
    return '#' + std::to_string(scope & ~kCallScope);
  return scope == kGlobalScope ? "" : entries_[scope - 1].name.str();
}

const SymbolEntry* SymbolTable::endPass() {
  const SymbolEntry* changed = nullptr;
  for (SymbolEntry& symbol : entries_) {
    const bool known = symbol.pass == pass_ && symbol.value.known;
    const std::optional<int32_t> now = known ? std::optional(symbol.value.exact) : std::nullopt;
    if (changed == nullptr && now != symbol.settled)
      changed = &symbol;
    symbol.settled = now;
  }
  return changed;
}

} // namespace nibproof::assembler
