// Where each label and macro is defined and used. It goes by the text and by each dialect's rules of scope,
// not by what was assembled, so it also covers lines with errors, skipped lines and macros that nothing
// calls.
#pragma once

#include "asm/program/assembly.h"
#include "lsp/protocol.h"

#include <map>

namespace nibproof::lsp {

struct Name {
  enum class Kind : uint8_t { Label, Local, Constant, Variable, Macro };

  uint32_t file = 0;
  Span span;
  std::string text;
  std::string scope; ///< The global label or the macro that it belongs to, or is looked for in first.
  std::string macro; ///< The one in whose body it stands.
  bool defines = false;
  Kind kind = Kind::Label; ///< Of a definition.
};

class NameIndex {
public:
  /// `assembly` must outlive the index.
  explicit NameIndex(const Assembly& assembly);

  const std::vector<Name>& all() const { return names_; }
  llvm::StringRef lineText(uint32_t file, uint32_t line) const;
  /// The one under the cursor, or just before it.
  const Name* at(uint32_t file, uint32_t line, uint32_t column) const;
  /// For a variable, the last that is above the use.
  const Name* definitionOf(const Name& use) const;
  /// With its definitions.
  std::vector<const Name*> usesOf(const Name& definition) const;
  /// The definitions that a name on this line could mean.
  std::vector<const Name*> visibleAt(uint32_t file, uint32_t line) const;

private:
  struct Scope {
    std::string label;
    std::string macro;
  };

  void addLine(uint32_t file, uint32_t number, Scope& scope);
  void addUses(const Name& model, llvm::StringRef line, llvm::StringRef words, bool inAnnotation);
  std::string keyOf(const std::string& scope, const std::string& text) const;

  Dialect dialect_;
  bool caseSensitive_;
  std::vector<llvm::SmallVector<llvm::StringRef, 0>> lines_;
  std::vector<Name> names_;
  std::map<std::string, std::vector<size_t>> definitions_;
};

} // namespace nibproof::lsp
