// Whether an edit leaves what a program does as it was, time aside.
#pragma once

#include "verifier/mend/edit.h"
#include "verifier/spec/check_spec.h"

namespace nibproof::mend {

/// Each operand has to mean the same line as before. Then every routine, timed or not, is run before and
/// after on several inputs that keep the facts, and has to touch the same data, store the same bytes and
/// leave the same registers. `spec` is that of `before`.
bool keepsBehaviour(const Program& before, const Program& after, const Edit& edit,
                    const spec::CheckSpec& spec, Cpu cpu);

} // namespace nibproof::mend
