#include "support/diagnostic.h"

#include <llvm/Support/SourceMgr.h>
#include <llvm/Support/raw_ostream.h>

#include <cstdlib>

namespace nibproof {
namespace {

/// Keeps a source's control characters from reaching the terminal.
std::string withoutControls(std::string text) {
  for (char& c : text)
    if ((static_cast<uint8_t>(c) < ' ' && c != '\t') || c == '\x7F')
      c = '?';
  return text;
}

void print(llvm::raw_ostream& out, const Diagnostic& diagnostic, bool colour) {
  constexpr llvm::SourceMgr::DiagKind kKinds[] = {llvm::SourceMgr::DK_Error, llvm::SourceMgr::DK_Warning,
                                                  llvm::SourceMgr::DK_Note};
  const bool placed = diagnostic.line != 0;
  const llvm::SourceMgr noBuffers;
  llvm::SMDiagnostic(noBuffers, {}, diagnostic.path, placed ? static_cast<int>(diagnostic.line) : -1,
                     placed ? static_cast<int>(diagnostic.column) - 1 : -1,
                     kKinds[static_cast<size_t>(diagnostic.level)], withoutControls(diagnostic.message),
                     withoutControls(diagnostic.lineText), {})
      .print(diagnostic.path.empty() ? "nibproof" : nullptr, out, colour);
  for (const Diagnostic& note : diagnostic.notes)
    print(out, note, colour);
}

} // namespace

void printDiagnostics(llvm::raw_ostream& out, std::span<const Diagnostic> diagnostics) {
  const char* noColour = std::getenv("NO_COLOR");
  // Standard error has no buffer, and a write for each word costs more than assembling a large file.
  if (!out.has_colors() || (noColour != nullptr && *noColour != '\0'))
    out << formatDiagnostics(diagnostics);
  else
    for (const Diagnostic& diagnostic : diagnostics)
      print(out, diagnostic, true);
}

std::string formatDiagnostics(std::span<const Diagnostic> diagnostics) {
  std::string text;
  llvm::raw_string_ostream out(text);
  for (const Diagnostic& diagnostic : diagnostics)
    print(out, diagnostic, false);
  return text;
}

} // namespace nibproof
