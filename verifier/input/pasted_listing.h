// Source with something in front of each line: a listing's addresses and bytes, or an editor's line numbers.
// Line N of what comes out is line N of the paste.
#pragma once

#include "asm/program/program.h"

#include <llvm/ADT/StringRef.h>

namespace nibproof::input {

struct PastedListing {
  std::vector<Segment> shown; ///< The bytes of each line that has some.
  std::string source;         ///< With the labels in the first column.
};

/// Nothing unless the text has lines with an address, bytes, a line number and source, in that order.
std::optional<PastedListing> readListing(llvm::StringRef text);

/// Nothing unless each line starts with a number greater than the last.
std::optional<std::string> withoutLineNumbers(llvm::StringRef text);

} // namespace nibproof::input
