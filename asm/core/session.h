// What all passes of one assembly share.
#pragma once

#include "asm/core/replay.h"
#include "asm/core/symbol_table.h"

#include <llvm/ADT/StringMap.h>

#include <set>

namespace nibproof::assembler {

/// Which dialect a source is in, and how we know.
struct Recognition {
  Dialect dialect = Dialect::Merlin;
  bool sure = false;
  SourceLoc mark;       ///< The line that showed it, if one did.
  std::string markText; ///< "HEX"
  bool bare = false;    ///< The source has no directive at all, so it may be S-C's too.
};

/// What a module has to do with the others of its program.
struct Linkage {
  llvm::StringMap<uint32_t> imports; ///< The ENT labels of all modules.
  std::set<std::string> entries;     ///< The names of its own.
};

struct Macro {
  Passage body;
  SourceLoc loc;
  unsigned pass = 0;    ///< The last one that defined it.
  bool skipped = false; ///< Defined under a false condition, which in Merlin still counts.
};

struct Session {
  const AssembleOptions& options;
  FileSet& files;
  Recognition recognition;
  const Syntax& syntax;
  std::span<const Syntax& (*const)()> allSyntaxes;
  std::vector<std::pair<std::string, uint32_t>> defines;
  Linkage linkage;

  unsigned pass = 0; ///< From 1.
  SymbolTable symbols;
  Replay replay;
  llvm::StringMap<Macro> macros;
  /// For each origin in turn, whether the last pass put more than reserved space under it.
  std::vector<bool> originsUsed;
  bool beyondMerlin8 = false; ///< As of the last pass; see MerlinVersion.
  bool keepsBeyondMerlin8 = false;
  bool notMerlin32 = false;
  bool anyHashEquate = false;
};

/// Runs passes until every symbol keeps its value, and gives the last pass's results.
Assembly runPasses(Session& session);

} // namespace nibproof::assembler
