// The source files of a DebugInfo, line by line: which lines were assembled, and where each stands.
#pragma once

#include "verifier/input/debug/debug_info.h"

#include <map>

namespace nibproof::input {

class SourceIndex {
public:
  /// `info` must keep its files and its list of emissions while this is used.
  explicit SourceIndex(const DebugInfo& info);

  uint32_t lineCount(uint32_t file) const { return lines_[file].size(); }
  llvm::StringRef text(SourceLoc loc) const;
  ForeignLine line(SourceLoc loc) const { return {text(loc), info_.syntax}; }
  /// The first bytes that the line made, if any.
  const Emission* madeBy(SourceLoc loc) const;
  /// The first bytes at or below the line, looking into included files. If `adjacent`, nothing where a
  /// directive that moves the location counter comes first.
  const Emission* madeFrom(SourceLoc loc, bool adjacent) const { return madeFrom(loc, adjacent, 0); }
  /// False in a macro's body, and in a conditional block that made no bytes.
  bool assembled(SourceLoc loc) const { return assembled_[loc.file][loc.line - 1]; }
  /// The lines of the ACME macro that a line calls, or of the block that it closes.
  std::vector<SourceLoc> bodyOf(SourceLoc loc) const;
  /// The lines of every ACME macro of this name.
  std::vector<SourceLoc> bodyOfMacro(llvm::StringRef name) const;
  /// The lines of the outermost ACME loop that ends on this line, if any.
  std::vector<SourceLoc> loopClosedBy(SourceLoc loc) const { return linesOpened(loopOpenedAt_, loc); }

private:
  /// The first lines of blocks, by the file and line that close them.
  using Openings = std::map<std::pair<uint32_t, uint32_t>, uint32_t>;

  static std::vector<SourceLoc> linesOpened(const Openings& openings, SourceLoc end);
  const Emission* madeFrom(SourceLoc loc, bool adjacent, unsigned depth) const;
  void findBlocks(uint32_t file);

  const DebugInfo& info_;
  SourceLines lines_;
  std::map<std::pair<uint32_t, uint32_t>, const Emission*> made_;
  std::vector<std::vector<bool>> assembled_;
  Openings openedAt_;
  Openings loopOpenedAt_;
  std::multimap<llvm::StringRef, SourceLoc> macroEnds_; ///< One name may have several numbers of arguments.
};

} // namespace nibproof::input
