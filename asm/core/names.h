// Defining symbols and finding them: global, local, private to a macro call, or variable.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

enum class Binding : uint8_t { Location, Equate, Variable };

class Names {
public:
  explicit Names(Context& context) : context_(context), symbols_(context.session.symbols) {}

  void beginLine() { stretchAboveLine_ = stretch_; }
  /// The scope of the local labels here.
  Scope stretch() const { return stretch_; }

  void setCaseSensitive(bool sensitive) { symbols_.caseSensitive = sensitive; }

  SymbolEntry* find(StringRef name);
  /// Reports a name that is unknown.
  Value lookUp(StringRef name);
  bool isDefined(StringRef name) {
    context_.result.provisional = true;
    return find(name) != nullptr;
  }
  void define(StringRef name, Value value, Binding binding);
  /// Defines the line's label, which must be there.
  void equate(Value value, Binding binding = Binding::Equate);

  /// The first use of a symbol whose value depends on itself.
  const std::optional<Diagnostic>& circularUse() const { return circularUse_; }

private:
  SymbolEntry* findLocal(StringRef name);
  /// The name as the table holds it: S-C's .01 is .1, and Merlin's @ counts the turns of a loop.
  StringRef canonical(StringRef name);
  bool checkLabel(StringRef name);
  void reportUnknownSymbol(StringRef name);

  Context& context_;
  SymbolTable& symbols_;
  Scope stretch_ = kGlobalScope;
  Scope codeStretch_ = kGlobalScope; ///< The last stretch that a label in the code opened.
  Scope stretchAboveLine_ = kGlobalScope;
  std::string nameBuffer_;
  std::optional<Diagnostic> circularUse_;
};

} // namespace nibproof::assembler
