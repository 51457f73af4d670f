// One instruction, run on an abstract state.
#pragma once

#include "verifier/prover/exec/fork.h"

namespace nibproof::prover {

enum class Stepped : uint8_t {
  Next,     ///< Went on to `state.pc` within the subroutine.
  Jumped,   ///< The same, by a JMP.
  Called,   ///< A JSR.
  Returned, ///< An RTS or RTI, to `state.pc`.
  Forked,   ///< Did nothing, and set `fork`.
  Ended,    ///< The routine returned to its caller, or the path stopped at a fault.
};

/// `crosses` is the answer to a Fork::Kind::Crossing.
Stepped step(World& world, State& state, std::optional<bool> crosses, std::optional<Fork>& fork);

} // namespace nibproof::prover
