// Lays the parts of a described binary out at the addresses where they run.
#pragma once

#include "verifier/input/debug/describe.h"

namespace nibproof::input {

/// One Program, unless several parts that use the disk run at one address: then each is in at least one.
/// `origin` is where the binary is loaded, if the user said.
std::vector<Program> layOut(DebugInfo& info, const Description& description, std::span<const uint8_t> binary,
                            std::optional<uint32_t> origin);

} // namespace nibproof::input
