// The grammar of a nibble pattern.
#pragma once

#include "verifier/model/byte_set.h"
#include "verifier/spec/scanner.h"

#include <vector>

namespace nibproof::spec {

inline constexpr uint32_t kNoLimit = UINT32_MAX;
/// Several tracks' worth.
inline constexpr size_t kMostPatternStates = 50'000;

struct PatternTerm {
  enum class Kind : uint8_t { Digit, Nibble, Sequence, Choice, Repeat };
  Kind kind = Kind::Sequence;
  uint16_t digits = 0; ///< A bit for each.
  ByteSet nibbles;
  uint32_t least = 0;
  uint32_t most = 0;
  std::vector<PatternTerm> parts;
};

/// `text` is what the scanner is about to read. A mistake in it fails the scanner.
PatternTerm parsePattern(Scanner& scanner, llvm::StringRef text);

} // namespace nibproof::spec
