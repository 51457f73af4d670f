// Where each label and macro is defined and used. It goes by the text and by each dialect's rules of scope,
// not by what was assembled, so it also covers lines with errors, skipped lines, the files that those
// include, and macros that nothing calls.
#pragma once

#include "asm/source/file_set.h"
#include "lsp/protocol.h"
#include "lsp/words.h"

#include <deque>
#include <map>

namespace nibproof::lsp {

struct Name {
  enum class Kind : uint8_t { Label, Local, Constant, Variable, Macro };

  uint32_t file = 0; ///< As in Program::files, after which come the files that only skipped lines include.
  Span span;
  std::string text;
  std::string scope; ///< The global label or the macro that it belongs to, or is looked for in first.
  std::string macro; ///< The one in whose body it stands.
  bool defines = false;
  Kind kind = Kind::Label; ///< Of a use, only Macro tells anything: macros and labels do not share names.
};

class NameIndex {
public:
  /// `assembly` must outlive the index. `options` are those that it was made with.
  NameIndex(const Assembly& assembly, AssembleOptions options);

  const std::vector<Name>& all() const { return names_; }
  const WordReader& reader() const { return reader_; }
  uint32_t fileCount() const { return files_.size(); }
  const std::string& pathOf(uint32_t file) const { return files_[file].source->path; }
  llvm::ArrayRef<llvm::StringRef> linesOf(uint32_t file) const { return files_[file].lines; }
  llvm::StringRef lineText(uint32_t file, uint32_t line) const;

  /// The one under the cursor, or just before it.
  const Name* at(uint32_t file, uint32_t line, uint32_t column) const;
  /// The one that was assembled, if several are; for a variable, the last that is above the use.
  const Name* definitionOf(const Name& use) const;
  /// With its definitions.
  std::vector<const Name*> usesOf(const Name& definition) const;
  /// The definitions that a name on this line could mean.
  std::vector<const Name*> visibleAt(uint32_t file, uint32_t line) const;
  /// The uses in a value of the project file, which is worded as an annotation. Columns are those of `text`.
  std::vector<Name> usesInSetting(llvm::StringRef text) const;

private:
  struct Scope {
    std::string label;
    std::string macro;
  };
  struct File {
    const SourceFile* source;
    llvm::SmallVector<llvm::StringRef, 0> lines;
    std::optional<Scope> entered; ///< The scope at its first line, once it has been read.
  };
  /// Where includes are looked for from.
  struct Search {
    assembler::FileSet& files;
    uint32_t from;
  };

  void addFile(uint32_t file, Search search, Scope& scope);
  void addInclude(const assembler::Line& line, Search search, Scope& scope);
  void addDefinition(const assembler::Line& line, Name place, Scope& scope);
  void addUses(const assembler::Line& line, const Name& model);
  std::vector<Name> usesIn(const Name& model, llvm::StringRef line, llvm::StringRef words,
                           Wording wording) const;
  std::string keyOf(const std::string& scope, const Name& name) const;

  const Program& program_;
  WordReader reader_;
  std::deque<SourceFile> skippedFiles_;
  std::deque<File> files_;
  std::vector<Name> names_;
  std::map<std::string, bool> takesArguments_; ///< For each macro so far, by its key.
  std::map<std::string, std::vector<size_t>> definitions_;
};

} // namespace nibproof::lsp
