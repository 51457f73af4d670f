// Merlin's string directives.
#pragma once

#include "asm/core/syntax.h"

namespace nibproof::assembler {

std::span<const Keyword> merlinTextKeywords();

} // namespace nibproof::assembler
