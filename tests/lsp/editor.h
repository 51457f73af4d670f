// A folder and a language server, as one editor's window, and the texts that the tests share.
#pragma once

#include "tests/support/catch.h"
#include "tests/support/lsp_client.h"
#include "tests/support/sandbox.h"

namespace nibproof::test {

using lsp::field;
using lsp::positionAt;

std::string example(const std::string& name);
/// A routine that is proved, with one store in a loop.
std::string writer();
/// A line of writer() without which its first nibble lasts 30 cycles.
inline constexpr const char* kSpareLine = "         NOP             ;2  13\n";
std::string tooShort(const std::string& text);

/// Everywhere; there must be at least one.
std::string replaced(std::string text, const std::string& part, const std::string& by);
/// From 0.
unsigned lineOf(const std::string& text, const std::string& part);
std::string hintAt(const Json& hints, unsigned line);
/// Of a list of diagnostics, with blanks between; `-` for one that has none.
std::string codesOf(const Json& diagnostics);
/// `text` after a workspace edit's changes to `path`.
std::string edited(std::string text, const Json& edit, const std::string& path);

struct Editor {
  Sandbox box;
  LspClient client{box.path("")};

  /// Gives the full path.
  std::string open(const std::string& name, const std::string& text);
  void change(const std::string& path, const std::string& text) { client.change(path, {{"text", text}}); }
  /// Waits for diagnostics with these codes, and gives them.
  Json awaitCodes(const std::string& path, const std::string& codes);
  /// At the line's end.
  std::string hover(const std::string& path, unsigned line);

  // These first wait for the diagnostics of the latest text.
  Json hints(const std::string& path);
  /// Those of the first diagnostic's line.
  Json actions(const std::string& path);
};

} // namespace nibproof::test
