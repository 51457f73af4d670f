// Holds a debug file against its binary. One that is left from another build would name the wrong lines.
#pragma once

#include "verifier/input/debug/debug_info.h"

namespace nibproof::input {

/// Gives each emission its offset in the binary and its whole size, and drops those of a file's header.
/// What does not fit is an error in `info`.
void findInBinary(DebugInfo& info, const std::string& binaryPath, std::span<const uint8_t> binary);

/// For a file that shows no bytes: each instruction must be the one that its line spells.
void compareWithSource(DebugInfo& info, const std::string& binaryPath, std::span<const uint8_t> binary);

} // namespace nibproof::input
