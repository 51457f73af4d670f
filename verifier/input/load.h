// Any input that holds code, as a Program.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// Loads a source, a monitor dump, an AppleSingle file or, given its `origin`, a raw binary.
/// A binary leaves Program::files empty, unless a debug file gives its source.
/// With a file that is named like a source (.s, .asm),
/// `origin` is where its code goes if it sets no origin itself. Failures are in the diagnostics.
Assembly load(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options);

} // namespace nibproof::input
