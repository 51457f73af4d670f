// One line of another assembler's source, taken apart just far enough to report on it. Nothing is evaluated.
#pragma once

#include "asm/isa/isa.h"

#include <llvm/ADT/StringRef.h>

#include <optional>

namespace nibproof::input {

enum class ForeignSyntax : uint8_t { Ca65, Acme, Tass };

/// Each part points into the line.
struct ForeignLine {
  ForeignLine(llvm::StringRef line, ForeignSyntax syntax);

  llvm::StringRef label;
  llvm::StringRef op; ///< "=" for an equate.
  llvm::StringRef operand;
  llvm::StringRef comment; ///< With its semicolon.
  llvm::StringRef code;    ///< All before the comment.

  /// Whether `op` is one of these, in any case.
  bool is(std::initializer_list<llvm::StringRef> names) const;
  /// Op::Invalid for anything but a mnemonic.
  Op instruction() const;
  bool isData() const;
  /// Space with no fill value.
  bool reserves() const;
  /// The operand without its brackets, its `#` and its index register.
  llvm::StringRef bareOperand() const;
  /// For ACME: the braces outside strings, in order.
  std::string braces() const;
};

/// A name with its sigil, a run of ACME's `+` or `-`, or one other character.
llvm::StringRef firstWord(llvm::StringRef text);
bool isForeignName(llvm::StringRef text);
/// Whether a label of this name belongs to the global label above it.
bool isLocalName(llvm::StringRef name, ForeignSyntax syntax);

} // namespace nibproof::input
