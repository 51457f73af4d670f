// Assembling a few lines and looking at what came of them.
#pragma once

#include "asm/dialect/assemble.h"
#include "support/hex.h"
#include "tests/support/catch.h"
#include "tests/support/sandbox.h"
#include "verifier/input/load.h"

namespace nibproof::test {

inline std::string joinedHex(const Assembly& assembly) {
  std::string hex;
  for (const OutputFile& file : assembly.outputs)
    hex += hexBytes(file.bytes);
  return hex;
}

inline std::string messages(const Assembly& assembly) { return formatDiagnostics(assembly.diagnostics); }

/// The bytes in hex, or else the messages.
inline std::string outcome(const Assembly& assembly) {
  return assembly.ok() ? joinedHex(assembly) : messages(assembly);
}

/// Assembles with and without descriptions, since only the latter copies finished stretches.
inline Assembly assembleBothWays(const std::string& source, AssembleOptions options = {}) {
  options.describe = false;
  const Assembly quick = assembler::assembleText(source, options);
  options.describe = true;
  Assembly full = assembler::assembleText(source, options);
  CHECK(outcome(quick) == outcome(full));
  CHECK(messages(quick) == messages(full));
  return full;
}

struct Row {
  const char* source;
  const char* bytes;   ///< Null if the source must be refused.
  const char* message; ///< Part of what is said; null if nothing may be.
};

inline void check(std::optional<Dialect> dialect, std::initializer_list<Row> rows) {
  for (const Row& row : rows) {
    const Assembly assembly = assembleBothWays(row.source, {.dialect = dialect});
    INFO(row.source << "\n" << messages(assembly));
    if (row.bytes != nullptr)
      CHECK(outcome(assembly) == row.bytes);
    else
      CHECK(!assembly.ok());
    CHECK(
        (row.message != nullptr ? contains(messages(assembly), row.message) : assembly.diagnostics.empty()));
  }
}

/// A source as the probe tables write it.
inline std::string unescaped(const std::string& text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i)
    result += text[i] != '\\' ? text[i] : text[++i] == 'n' ? '\n' : text[i];
  return result;
}

} // namespace nibproof::test
