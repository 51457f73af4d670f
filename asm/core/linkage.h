// The directives of a relocatable module. It is assembled for the address where it will run, with the values
// of its external labels at hand, so no relocation is left to do.
#pragma once

#include "asm/core/assembler.h"

namespace nibproof::assembler::directive {

void relocatable(Assembler& a);
/// Each of these takes the line's label or, with none, a list of names.
void entry(Assembler& a);
void external(Assembler& a);
void externalInPageZero(Assembler& a);
/// A command of a linker's script.
void linkerCommand(Assembler& a);

} // namespace nibproof::assembler::directive
