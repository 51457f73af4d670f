// What stands in for a call that is not followed: one to the operating system or the ROM, one that the user
// says returns, or one to an address of which nothing is known. The prover and a replay both go by it.
#pragma once

#include "verifier/model/services.h"
#include "verifier/spec/problem.h"

namespace nibproof::spec {

struct CallSummary {
  Returns effect;
  Service::Memory memory = Service::Memory::Any;
  bool returns = true;
  bool declared = false;  ///< By the user, whatever its target.
  std::string assumption; ///< As it is listed.
  std::string stranger;   ///< An unknown target, which is listed with the others before that text.
};

/// For the JSR or JMP at `at`, where the user has declared one. The target need not be known.
std::optional<CallSummary> declaredSummary(const Problem& problem, uint16_t at,
                                           std::optional<uint16_t> target);

/// For a target outside the program. Gives nothing where inline bytes seem to follow, whose number is
/// unknown.
std::optional<CallSummary> outsideSummary(const Problem& problem, uint16_t at, uint16_t target);

} // namespace nibproof::spec
