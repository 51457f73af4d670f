// Merlin's operands: byte selectors, forced sizes and lists of values.
#pragma once

#include "asm/core/assembler.h"

namespace nibproof::assembler::merlin {

// These four are hooks of Syntax.
Value selected(Assembler& a);
bool immediate(Assembler& a, Value& value, unsigned& size);
Width forcedWidth(Assembler& a);
bool meansAccumulator(Assembler& a);

/// Emits values of `argument` bytes each, low byte first.
void list(Assembler& a);
void listHighFirst(Assembler& a);

} // namespace nibproof::assembler::merlin
