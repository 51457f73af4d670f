// One whole exploration at one precision.
#pragma once

#include "verifier/prover/exec/world.h"

#include <memory>

namespace nibproof::prover {

/// Explores the routine, starting afresh whenever X turns out to be the slot or a new jump comes to light.
/// Takes the work done off `budget`. The suspicions left are those that the spec does not allow.
std::unique_ptr<World> attempt(const spec::Problem& problem, Precision precision, uint64_t& budget);

} // namespace nibproof::prover
