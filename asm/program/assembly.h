// What goes into loading a program, and all that comes out.
#pragma once

#include "asm/program/program.h"
#include "support/diagnostic.h"
#include "support/files.h"

namespace nibproof {

/// Merlin8 and Merlin32 are only ever asked for: they are Merlin, with its version settled.
enum class Dialect : uint8_t { Merlin, Edasm, Sc, Merlin8, Merlin32 };

/// In the order of Dialect.
inline constexpr std::array<std::string_view, 5> kDialectNames = {"merlin", "edasm", "sc", "merlin8",
                                                                  "merlin32"};

std::string_view dialectName(Dialect dialect);
std::optional<Dialect> parseDialect(std::string_view name);

/// By an instruction's address and its statement's line, which tells apart two that lie at one address.
using ProvedTotals = std::map<std::pair<uint32_t, uint32_t>, std::string>;

struct AssembleOptions {
  std::optional<Dialect> dialect; ///< Recognised from the source when absent.
  std::vector<std::string> includeDirs;
  std::vector<std::string> defines; ///< NAME=VALUE, or NAME for 1; $C0, 0xC0 or decimal.
  /// Sources of further modules, which are laid out after the main one and share its ENT and EXT labels.
  std::vector<std::string> modules;
  /// An overlay's paths are spelt as in Program::files: the main file as given, an include joined to its
  /// folder.
  Files files;
  /// Where code goes until the source sets an origin, in place of the dialect's default.
  std::optional<uint32_t> defaultOrigin;
  /// Added to the default origin and to each absolute one. Dummy sections, origins in page zero,
  /// origins under which only space is reserved, and those computed from `*` or a label stay as written.
  uint32_t originShift = 0;
  /// For a binary: what its own assembler wrote about it.
  std::vector<std::string> debugFiles;
  /// Further binaries that lie in memory beside it, each as FILE or FILE@ORIGIN.
  std::vector<std::string> pieces;
  bool describe = true; ///< Fill Program::statements, symbols and annotations.
  bool listing = false; ///< Fill Assembly::listing.
  ProvedTotals totals;  ///< For the listing.
};

/// One of the object files that the original assembler would have written.
struct OutputFile {
  std::string name; ///< As the source wrote it, so not safe as a path; empty if it gave none.
  uint32_t origin = 0;
  uint8_t fileType = 0x06; ///< ProDOS's; $06 is BIN.
  std::vector<uint8_t> bytes;
  std::string appleName; ///< For BSAVE; output::nameOutputs sets it.
};

struct Assembly {
  Program program; ///< After an error, only `path` and `files` are to be trusted.
  std::vector<OutputFile> outputs;
  std::vector<Diagnostic> diagnostics;
  Dialect dialect = Dialect::Merlin;
  std::string listing;
  std::vector<Program> otherLayouts; ///< For each further part of a binary that runs where `program` has one.
  std::vector<std::string> otherInputs; ///< Debug files and pieces.
  bool isForeign = false;               ///< It failed as the source of an assembler that we do not read.

  bool ok() const;
  /// Whether the source's own ERR or FAIL went off.
  bool guardFailed() const;
  /// Every file that was read, the main one first.
  std::vector<std::string> inputs() const;

  /// For a file that could not be taken in at all.
  static Assembly failure(const std::string& path, llvm::Error error);
};

} // namespace nibproof
