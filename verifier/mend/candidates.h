// Edits that might give a stretch of code the length that it needs. None is known to work until tried.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/mend/edit.h"

namespace nibproof::mend {

/// The likeliest first: moving a table that crosses a page, then padding by its size.
std::vector<Edit> candidateEdits(const Assembly& assembly, const Finding& finding);

/// Whether every instruction of `after` still names the line that it named in `before`. Operands such as
/// `*+5` or a bare address do not follow when code moves.
bool referencesHold(const Program& before, const Program& after, const Edit& edit, Cpu cpu);

} // namespace nibproof::mend
