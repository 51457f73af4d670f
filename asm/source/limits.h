// Far above real use, and low enough that a runaway source is refused within a second.
#pragma once

#include <cstddef>

namespace nibproof::assembler::limits {

constexpr size_t kSourceMebibytes = 32; ///< All files together.
constexpr size_t kOutputMebibytes = 16;
constexpr size_t kListingMebibytes = 64;
constexpr size_t kIncludeDepth = 64;
constexpr size_t kMacroDepth = 1000; ///< S-C has no loops, so its sources recurse.
constexpr size_t kBraceDepth = 64;
constexpr size_t kLoopCount = 0x8000; ///< Merlin's own.
/// Text that macros, loops and repeated includes add to one pass.
constexpr size_t kExpandedLines = 1'000'000;
constexpr size_t kExpandedMebibytes = 32;
constexpr size_t kPasses = 64;
constexpr size_t kErrors = 20;
constexpr size_t kWarnings = 20;

} // namespace nibproof::assembler::limits
