// What the rules have to say once every path has been seen.
#pragma once

#include "verifier/rules/event.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace nibproof::rules {

/// How grave the fault is in the light of the other paths; nothing if it is void.
std::optional<Severity> weigh(const Fault& fault, const RuleContext& context);

/// Whether the prover's word is not enough for the fault, since blurring can make it up.
bool needsReplay(const Fault& fault, bool strict);

Family familyOf(Rule rule);

/// Whether a family fails a check only by a fault that a replay shows, unless the check is strict.
constexpr bool isMinor(Family family) { return family == Family::Steps || family == Family::Pace; }

/// The families besides Writes that have something to judge.
std::vector<Family> familiesNeeded(const Observations& seen);

/// Adds what an exploration for `family` saw to what the one for writes did.
void addObservations(Observations& all, const Observations& more, Family family);

/// A phrase for each thing that the routine does.
struct Conclusions {
  std::vector<std::string> proved;
  std::vector<std::string> open;
};

/// `holds` tells whether a rule was judged on every path and no fault of it is left, allowed or not.
/// `keepsPace` tells the same of Family::Pace.
Conclusions conclude(const Observations& seen, const spec::CheckSpec& spec,
                     llvm::function_ref<bool(Rule)> holds, bool keepsPace);

} // namespace nibproof::rules
