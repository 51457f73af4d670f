// Text that holds code: a source, a Monitor dump, or a listing or numbered source as someone pasted it.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// `given` is decoded. Source is what it is taken for first, so that no source is ever read as a dump.
Assembly loadText(const std::string& path, std::string given, const AssembleOptions& options);

} // namespace nibproof::input
