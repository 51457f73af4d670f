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

} // namespace nibproof::test
