// What each burst of a routine writes on every path, in a few words: FF*5 D5 AA AD <6and2>*343 DE AA EB.
#pragma once

#include "verifier/model/results.h"
#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// For an exploration that followed every path. Empty if its bursts are too tangled to sum up.
std::vector<BurstShape> shapesOf(const Domain& domain);

} // namespace nibproof::prover
