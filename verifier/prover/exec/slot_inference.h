// Where the slot lives. An unknown byte that picks the controller, and nothing else about the address, is
// taken to name a slot; the exploration then starts again with that fact, and the proof lists it.
#pragma once

#include "verifier/prover/domain/memory.h"

namespace nibproof::prover {

/// The subject of a fact that would speak of this variable, if it is something that came in.
std::optional<Fact> subjectOf(const Domain& domain, VarId var);

/// The fact that makes `address` one switch of the routine's own controller, unless the program contradicts
/// it.
std::optional<Fact> inferSlot(Domain& domain, const State& state, const Address& address);

/// Whether some routine leaves a value in the cell that the fact does not allow.
bool contradicted(const spec::Problem& problem, const Fact& fact);

} // namespace nibproof::prover
