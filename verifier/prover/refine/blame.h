// Traces the unknown values behind a fault to where they came from.
#pragma once

#include "verifier/prover/exec/world.h"

namespace nibproof::prover {

struct Blame {
  std::vector<VarId> inputs;       ///< The nearest first.
  std::set<uint16_t> loops;        ///< Heads of the loops that were closed with an invariant.
  std::set<uint16_t> combinations; ///< Instructions that lost the tie between two unknowns.
  std::optional<uint16_t> device;  ///< An instruction that read one.
  std::optional<uint16_t> call;    ///< One that was not followed.
  std::set<uint16_t> cells;        ///< Those of which only a set of values was kept.
  bool merged = false;

  /// Whether the prover lost something on the way that a finer try might keep.
  bool blurred() const { return merged || !cells.empty() || !loops.empty() || !combinations.empty(); }
};

enum class Reach : uint8_t {
  Involved, ///< Only the values that the fault names.
  Recent,   ///< Also what the last few branches tested.
  Whole,    ///< Also what any branch on the way tested.
};

Blame blame(const World& world, const Occurrence& occurrence, Reach reach);

} // namespace nibproof::prover
