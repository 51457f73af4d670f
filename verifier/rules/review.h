// What the rules have to say once every path has been seen.
#pragma once

#include "verifier/rules/event.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace nibproof::rules {

/// How grave the fault is in the light of the other paths and of what the user allows; nothing if it is void.
std::optional<Severity> weigh(const Fault& fault, const RuleContext& context);

/// Whether the prover's word is not enough: errors need a witness, and these warnings are easily imagined.
bool needsReplay(const Fault& fault, bool strict);

/// What was proved, a phrase each. `holds` tells whether a rule is free of findings.
std::vector<std::string> established(const RuleContext& context, llvm::function_ref<bool(Rule)> holds);

} // namespace nibproof::rules
