// Symbols by name and scope. They keep their values from pass to pass, for forward references.
#pragma once

#include "asm/core/value.h"
#include "asm/program/program.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Allocator.h>

#include <span>

namespace nibproof::assembler {

/// Global, or the stretch after a global label (its index from 1), or one of the kinds below.
using Scope = uint32_t;
constexpr Scope kGlobalScope = 0;
constexpr Scope kCallScope = 1U << 31; ///< With the number of a macro call.
/// Second names, tried when all else fails. With a code label's index: the locals that follow it beyond
/// an equate. With a macro call: the labels of the calls made within it, and the variables that it sets.
constexpr Scope kFallbackScope = 1U << 30;

struct SymbolEntry {
  llvm::StringRef name;
  Scope scope = kGlobalScope;
  uint32_t hash = 0;
  Value value;
  std::optional<int32_t> settled; ///< The value at the end of the last pass.
  SourceLoc loc;
  uint8_t pass = 0; ///< The last one that defined it.
  bool isVariable = false;
  bool redefined = false;
  bool isLabel = false;
  bool used = false;
  bool isExternal = false;
  bool hasHash = false; ///< An equate that was written with `#` before its value.
};

class SymbolTable {
public:
  bool caseSensitive = true;

  /// Only what this pass or the last one defined.
  SymbolEntry* find(llvm::StringRef name, Scope scope) {
    const uint32_t index = slots_[slotFor(name, scope, hashOf(name, scope))];
    return index != 0 && entries_[index - 1].pass + 1 >= pass_ ? &entries_[index - 1] : nullptr;
  }
  /// Finds or adds. References to other entries do not survive it.
  SymbolEntry& entry(llvm::StringRef name, Scope scope);

  /// The stretch that a global symbol opens.
  Scope scopeAfter(const SymbolEntry& symbol) const {
    return static_cast<Scope>(&symbol - entries_.data()) + 1;
  }
  /// The global label of a stretch, or "#3" for the third macro call; empty for the global scope.
  std::string scopeName(Scope scope) const;

  bool definedAbove(const SymbolEntry& symbol) const { return symbol.pass == pass_; }
  void markDefined(SymbolEntry& symbol) const { symbol.pass = pass_; }
  std::span<const SymbolEntry> all() const { return entries_; }

  void reserve(size_t count) { entries_.reserve(count); }
  void beginPass() { ++pass_; }
  /// The first symbol that this pass left otherwise than the last one did, if any.
  const SymbolEntry* endPass();

private:
  static uint32_t hashOf(llvm::StringRef name, Scope scope) {
    uint32_t hash = scope * 0x01000193;
    for (char c : name)
      hash = hash * 73 + (c | 0x20);
    return hash * 0x9E3779B1;
  }
  size_t slotFor(llvm::StringRef name, Scope scope, uint32_t hash) const {
    for (size_t slot = (uint64_t{hash} * slots_.size()) >> 32;; slot = (slot + 1) & (slots_.size() - 1)) {
      if (slots_[slot] == 0)
        return slot;
      const SymbolEntry& symbol = entries_[slots_[slot] - 1];
      if (symbol.hash == hash && symbol.scope == scope &&
          (symbol.name == name || (!caseSensitive && symbol.name.equals_insensitive(name))))
        return slot;
    }
  }
  void grow();

  std::vector<SymbolEntry> entries_;
  std::vector<uint32_t> slots_ = std::vector<uint32_t>(256); ///< Index into entries_, from 1.
  llvm::BumpPtrAllocator names_;
  uint8_t pass_ = 1;
};

} // namespace nibproof::assembler
