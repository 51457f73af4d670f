// One file that holds code, told by its content and its name.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// As load(), but for the debug files and the further pieces.
Assembly loadFile(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options);

} // namespace nibproof::input
