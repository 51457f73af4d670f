// What the assembler hands to the verifier: bytes at their run addresses, symbols, the source
// of each address, and the `;@` comments. A raw binary is a Program with one segment and nothing else.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nibproof {

/// How many addresses the 6502 has.
inline constexpr uint32_t kAddresses = 0x10000;

struct SourceFile {
  std::string path;
  std::string text; ///< Decoded, with LF line ends; line N here is line N of the file.
};

struct SourceLoc {
  uint32_t file = 0;   ///< Index into Program::files.
  uint32_t line = 0;   ///< From 1; 0 means no source.
  uint32_t column = 0; ///< From 1.
};

/// Bytes that run at consecutive addresses.
struct Segment {
  uint32_t origin = 0;
  std::vector<uint8_t> bytes;
};

/// Bytes as they lie in a binary that is loaded whole, before they are copied to where they run.
struct LoadImage {
  Segment loaded;
  uint32_t runsAt = 0;
  bool displaced = false; ///< The Program has other bytes at `runsAt`.
};

/// The bytes of one source line.
struct Statement {
  enum class Kind : uint8_t {
    Instruction,
    Data,
    Reserved, ///< DS or .BS with no fill value.
  };
  uint32_t address = 0;
  uint32_t size = 0;
  Kind kind = Kind::Data;
  bool fromMacro = false;   ///< Then `loc` is the outermost macro call.
  bool wideOperand = false; ///< Assembled while the 65816's registers were declared 16 bits wide.
  SourceLoc loc;            ///< The column is that of the mnemonic.
  std::string text;         ///< Mnemonic and operand as written, after macro substitution: "LDA TABLE,Y".
};

struct Symbol {
  std::string name;
  uint32_t value = 0;
  bool isLabel = false; ///< Names a place in the output, as opposed to an equate or a dummy section.
  std::string scope;    ///< For a local label, the global label that it belongs to.
  SourceLoc loc;
};

inline constexpr std::array<std::string_view, 10> kAnnotationKeywords = {
    "entry", "exit", "assume", "interval", "cycles", "allow", "intend", "returns", "writes", "ensures"};

/// A `;@` comment on a line that was assembled.
struct Annotation {
  std::string text;     ///< What follows `;@`, trimmed.
  uint32_t address = 0; ///< The location counter at the start of the line.
  std::string scope;    ///< The global label in force, for local labels in the text.
  SourceLoc loc;        ///< The column is that of `text`.
};

struct Program {
  std::string path;              ///< As the user named it.
  std::vector<SourceFile> files; ///< The main file first; empty for a binary.
  std::vector<Segment> segments;
  std::vector<Statement> statements; ///< In source order.
  std::vector<Symbol> symbols;
  std::vector<Annotation> annotations;
  bool caseSensitive = true;
  /// False where `files` cannot be edited and assembled again: another assembler's source, or a paste.
  bool editable = true;
  std::vector<LoadImage> loadImages; ///< Only a debug file tells of them.

  /// Looks a name up by the dialect's rules; a local label needs its `scope`.
  const Symbol* findSymbol(std::string_view name, std::string_view scope = {}) const;
  /// Where segments overlap, the later one wins.
  std::optional<uint8_t> byteAt(uint32_t address) const;
  /// The line's text without its line end; empty where there is no source.
  std::string_view lineText(SourceLoc loc) const;
};

} // namespace nibproof
