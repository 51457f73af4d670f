// Expressions: strictly left to right in all three dialects, but for Merlin32's braces.
#pragma once

#include "asm/core/value.h"

namespace nibproof::assembler {

class Assembler;

Value readExpression(Assembler& assembler);

} // namespace nibproof::assembler
