// Which words of a line are names, by its text alone.
#pragma once

#include "asm/core/syntax.h"

namespace nibproof::lsp {

bool isOneOf(llvm::StringRef word, std::initializer_list<llvm::StringRef> words);

/// How the text round a name is to be read.
enum class Wording : uint8_t {
  Instruction, ///< X, Y or S after a comma is a register.
  Directive,
  Arguments, ///< Of a macro, which may be strings.
  Annotation,
};

class WordReader {
public:
  explicit WordReader(Dialect dialect);

  const assembler::Syntax& syntax() const { return syntax_; }
  assembler::Line split(llvm::StringRef text) const {
    return assembler::splitLine(text, syntax_.lineNumbers);
  }
  /// Null if the line's op is none of the dialect's own.
  const assembler::Keyword* keywordOf(const assembler::Line& line) const;
  /// Empty if the op takes none, so that what follows it is a comment even without a `;`.
  llvm::StringRef operandOf(const assembler::Line& line, Wording wording) const;
  /// Whether the op's operand is an expression, and not text, hex or a file's name.
  bool takesNames(const assembler::Line& line) const;
  /// The names that an include may mean, the likelier first; none if the line is no include.
  std::vector<llvm::StringRef> includedBy(const assembler::Line& line) const;

  /// Each is a part of `text`.
  std::vector<llvm::StringRef> namesIn(llvm::StringRef text, Wording wording) const;
  /// Where the word starts that is being typed at the end of `text`.
  size_t startOfLastWord(llvm::StringRef text) const;

private:
  bool isInName(char c) const;
  bool takesOperand(const assembler::Line& line) const;

  const assembler::Syntax& syntax_;
};

} // namespace nibproof::lsp
