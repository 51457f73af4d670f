// The three dialects, and telling them apart.
#pragma once

#include "asm/core/session.h"

namespace nibproof::assembler {

const Syntax& merlinSyntax();
const Syntax& edasmSyntax();
const Syntax& scSyntax();

/// In the order of Dialect. Each is built when it is first asked for.
inline constexpr const Syntax& (*kSyntaxes[])() = {merlinSyntax, edasmSyntax, scSyntax};

/// By the first directive of the main file that only one dialect has; else Merlin. Each dialect's
/// include directive is such a one, so included files have no say.
Recognition recognise(StringRef text);

} // namespace nibproof::assembler
