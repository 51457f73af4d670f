// A subroutine taken out of its routine, with what its callers establish turned into facts.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// The subroutine at `entry`, with facts that every one of the states meets. The switches, the stack and the
/// flags other than D are left to the defaults.
spec::Problem problemAtCalls(Domain& domain, uint16_t entry, const std::vector<State>& states);

} // namespace nibproof::prover
