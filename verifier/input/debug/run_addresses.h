// Where code runs after `.org` or `!pseudopc`. Neither ld65 nor ACME writes that down, but the labels there
// have their run addresses as values.
#pragma once

#include "verifier/input/debug/debug_info.h"

namespace nibproof::input {

/// Adds the names that a listing shows the values of, as `JMP HIGH` does with the bytes 4C 00 D0.
void learnOperands(DebugInfo& info);

/// Gives each emission its run address. Code whose address nothing shows is marked as unplaced.
void settleRunAddresses(DebugInfo& info);

} // namespace nibproof::input
