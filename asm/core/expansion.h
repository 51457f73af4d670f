// Macros, loops and includes: the directives that decide which lines are read next.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

/// Takes the lines up to the end of the macro as its body. `skipping` if they stand under a false condition.
void defineMacro(Context& context, StringRef name, bool skipping);
/// One that this pass has defined or, with `ahead`, that the last one did.
const Macro* findMacro(const Context& context, StringRef name, bool ahead);
void callMacro(Context& context, StringRef name, Passage body, std::vector<std::string> arguments);

/// Gives nothing, and reports nothing, if there is no such file.
std::optional<uint32_t> findFile(Context& context, StringRef name);
void enterFile(Context& context, uint32_t file);

/// Passes over the lines up to the end of the loop that starts here.
void skipLoop(Context& context);

} // namespace nibproof::assembler
