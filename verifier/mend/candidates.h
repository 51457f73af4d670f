// Edits that might give a stretch of code the length that it needs. None is known to work until tried.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/mend/edit.h"

namespace nibproof::mend {

/// The likeliest first: moving a table that crosses a page, then padding by its size.
std::vector<Edit> candidateEdits(const Assembly& assembly, const Finding& finding);

} // namespace nibproof::mend
