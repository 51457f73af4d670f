// Defining symbols and finding them: global, local, private to a macro call, or variable.
#pragma once

#include "asm/core/merlin_version.h"

namespace nibproof::assembler {

enum class Binding : uint8_t { Location, Equate, Variable };

class Names {
public:
  Names(Context& context, MerlinVersion& version)
      : context_(context), version_(version), symbols_(context.session.symbols) {}

  void beginLine() { stretchAboveLine_ = stretch_; }
  /// The scope of the local labels here.
  Scope stretch() const { return stretch_; }

  void setCaseSensitive(bool sensitive) { symbols_.caseSensitive = sensitive; }

  SymbolEntry* find(StringRef name);
  /// Reports a name that is unknown.
  Value lookUp(StringRef name);
  /// What a variable that is now `value` gives to a line's bytes. Merlin 8 runs through a macro call once to
  /// set its variables and again to emit, so every use gets the value that the call leaves.
  Value emitted(StringRef variable, Value value);
  bool isDefined(StringRef name) {
    context_.result.provisional = true;
    return find(name) != nullptr;
  }
  void define(StringRef name, Value value, Binding binding);
  /// Defines the line's label, which must be there.
  void equate(Value value, Binding binding = Binding::Equate);

  /// The longest defined name at `start` that holds a character which most names lack; empty if there is
  /// none.
  StringRef oddNameAt(const char* start);
  /// Whether the file has defined a name in this pass that it could not define again.
  bool hasConstantsFrom(uint32_t file);

  /// The first use of a symbol whose value depends on itself.
  const std::optional<Diagnostic>& circularUse() const { return circularUse_; }

private:
  SymbolEntry* findLocal(StringRef name);
  /// The local of this name, if the whole source has just one.
  SymbolEntry* findSoleLocal(StringRef name);
  /// The scope that a definition goes in.
  Scope scopeFor(StringRef name, StringRef key, Binding binding);
  /// Whether a second definition of `symbol` takes effect. Reports one that is not allowed.
  bool mayRedefine(SymbolEntry& symbol, StringRef name, Value value, bool isVariable);
  /// The name as the table holds it: S-C's .01 is .1, and Merlin's @ counts the turns of a loop.
  StringRef canonical(StringRef name);
  bool checkLabel(StringRef name);
  bool checkOddLabel(StringRef name, const char* bad);
  void reportUnknownSymbol(StringRef name);

  Context& context_;
  MerlinVersion& version_;
  SymbolTable& symbols_;
  Scope stretch_ = kGlobalScope;
  Scope codeStretch_ = kGlobalScope; ///< The last stretch that a label in the code opened.
  Scope stretchAboveLine_ = kGlobalScope;
  std::string nameBuffer_;
  /// Each local's scope, or nothing if it has several. Made when it is first needed.
  std::optional<llvm::StringMap<std::optional<Scope>>> soleLocals_;
  std::map<uint32_t, bool> filesWithConstants_;
  std::optional<Diagnostic> circularUse_;
};

} // namespace nibproof::assembler
