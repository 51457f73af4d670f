// The pattern of a `writes` claim, as an automaton that takes a nibble at a time.
//
// The syntax is that of a regular expression over the burst's hex digits, without what an automaton cannot
// do. To it are added `<6and2>`, `<5and3>` and `<4and4>`, and counts as a report writes them: `FF*5`.
#pragma once

#include "verifier/model/byte_set.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <string>
#include <vector>

namespace nibproof::spec {

class Scanner;

struct NibblePattern {
  struct Step {
    ByteSet nibbles;
    uint32_t next = 0;
  };
  struct State {
    llvm::SmallVector<Step, 1> steps; ///< No nibble is in two.
    bool mayEnd = false;
    bool repeats = false; ///< It can be reached from itself, so it counts nothing.

    ByteSet allowed() const;
  };

  std::vector<State> states; ///< A burst starts in the first.
  std::string text;
};

/// Reads the next `size` characters. A pattern that cannot be proved fails the scanner, with the reason.
NibblePattern readNibblePattern(Scanner& scanner, size_t size);

/// For a matcher that does not know the codes' names: each becomes its nibbles, as alternatives.
std::string withCodesSpeltOut(llvm::StringRef pattern);

/// "$D5", "<6and2>", "$D4 or $D5", or a count of them.
std::string describeNibbles(const ByteSet& nibbles);

} // namespace nibproof::spec
