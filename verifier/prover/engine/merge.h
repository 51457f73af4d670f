// Whether two paths that meet go on as one.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// Makes `into` stand for `other` too, which must be alike. Gives false, and changes nothing, where the
/// two are better kept apart; that is less likely the more `alike` states wait at this place already.
bool merge(Domain& domain, State& into, const State& other, size_t alike);

} // namespace nibproof::prover
