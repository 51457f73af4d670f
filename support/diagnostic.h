// What there is to say about an input, as data and as text with a caret.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
}

namespace nibproof {

struct Diagnostic {
  enum class Level : uint8_t { Error, Warning, Note };

  Level level = Level::Error;
  std::string message;
  std::string path;    ///< Empty when the message names the file itself.
  uint32_t line = 0;   ///< From 1; 0 for the file as a whole.
  uint32_t column = 0; ///< From 1, in bytes of `lineText`.
  std::string lineText;
  bool fromGuard = false;        ///< Raised by the source's own ERR or FAIL.
  std::vector<Diagnostic> notes; ///< The macro and include chain, an earlier definition.
};

/// In colour where the stream is a terminal and NO_COLOR is not set.
void printDiagnostics(llvm::raw_ostream& out, std::span<const Diagnostic> diagnostics);
std::string formatDiagnostics(std::span<const Diagnostic> diagnostics);

} // namespace nibproof
