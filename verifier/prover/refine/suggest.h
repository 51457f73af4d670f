// Which unknown value stands in the way of a proof, and the facts that would settle it.
#pragma once

#include "verifier/prover/engine/attempt.h"

namespace nibproof::prover {

/// ": it depends on [SLOT], which is unknown on entry", or nothing if no one value is to blame.
std::string describeUnknown(const World& world, const Suspicion& suspicion);

struct Advice {
  std::vector<std::string> facts;
  bool settlesAll = false; ///< With them, no error is suspected.
};

/// Facts that the code implies, such as a table's size or a mask, each tried: with them the fault is gone,
/// and so are those that it hid as far as the same guesses help. Whether they are true is for the user to
/// say.
Advice suggestFacts(const World& world, const Suspicion& suspicion, Flow& flow, uint64_t& budget);

} // namespace nibproof::prover
