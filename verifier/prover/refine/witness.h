// Concrete inputs that take a given path: found by walking the path backwards from its end, and turning
// what each branch needs of a variable into what that needs of the variable's sources.
//
// The search does not backtrack, and its answer may be wrong. Only a replay in the machine counts.
#pragma once

#include "verifier/prover/exec/world.h"
#include "verifier/replay/scenario.h"

namespace nibproof::prover {

/// How to pick among the values that the facts and the path leave open.
enum class Fill : uint8_t {
  Plain, ///< What the machine holds anyway, where that is allowed.
  Least,
  Most,
  Seeded,
};

struct SearchOptions {
  Fill fill = Fill::Plain;
  uint64_t seed = 0;
  /// Asks only what every way to the place needs of the inputs, and leaves the rest to the run: which way it
  /// takes through seeks and retries, and what a formatted disk gives it.
  bool lazy = false;
};

/// With seed 0, each choice on the way takes the first option. The scenario always meets the facts.
replay::Scenario findScenario(const World& world, const Occurrence& path, const SearchOptions& options);

} // namespace nibproof::prover
