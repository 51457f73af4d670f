// What another assembler's debug file, report or label file says about a binary, in one form for all of them.
//
// A reader fills a DebugInfo. Then, in turn: match.h finds its bytes in the binary, run_addresses.h works out
// where they run, describe.h turns source lines into statements, and layout.h lays the parts out in memory.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/input/debug/foreign_line.h"

#include <span>

namespace nibproof::input {

/// The bytes that one source line made.
struct Emission {
  int64_t offset = 0; ///< In the binary.
  uint32_t address = 0;
  uint32_t size = 0;
  uint32_t stretch = 0; ///< Index into DebugInfo::stretches.
  SourceLoc loc;        ///< Of the outermost macro call, if `fromMacro`; line 0 where the file does not tell.
  std::string text;     ///< The line itself, which may be one of a macro's body.
  bool fromMacro = false;
  bool isData = false;   ///< Known to be so, whatever the text.
  bool cutShort = false; ///< The size is not given: the bytes go on to the next line's.
  bool unplaced = false; ///< Nothing shows where it runs. `address` only keeps it next to the bytes before.
  std::optional<uint32_t>
      operand;                ///< The value of the label that is the whole operand, where the file tells.
  std::vector<uint8_t> shown; ///< The first bytes, where the file has them.
};

/// Emissions that all run at one distance from their listed addresses, which the file may not tell.
struct Stretch {
  SourceLoc directive;  ///< The `.org` or `!pseudopc` that opens it; line 0 for any other.
  bool inDoubt = false; ///< That directive may not be the one in force, so only a label can tell the address.
  bool isCut = false;   ///< It starts at that line, in the middle of what ld65 lists as one segment.
};

struct DebugInfo {
  std::string path;
  ForeignSyntax syntax = ForeignSyntax::Ca65;
  std::vector<SourceFile> files; ///< The main one first.
  std::vector<Emission> emissions;
  std::vector<Stretch> stretches = {{}};
  std::vector<Symbol> symbols;
  bool offsetsAreAddresses = false; ///< A listing gives load addresses, and knows nothing of a file's header.
  std::vector<Diagnostic> diagnostics;

  void error(std::string message) {
    diagnostics.push_back({Diagnostic::Level::Error, std::move(message), path});
  }
  void report(Diagnostic::Level level, SourceLoc loc, std::string message);
  bool ok() const;
};

/// What a reader is given.
struct DebugFile {
  std::string path;
  llvm::StringRef text;
  std::string binaryPath;
  const AssembleOptions& options;

  /// Looks where a build may have been run: beside this file, above it, and in the include folders. The text
  /// is empty if the file is nowhere.
  SourceFile findSource(llvm::StringRef name) const;
};

using SourceLines = std::vector<llvm::SmallVector<llvm::StringRef, 0>>;

/// Each file's lines. Line N is at index N - 1.
SourceLines linesOf(std::span<const SourceFile> files);

} // namespace nibproof::input
