#include "verifier/prover/refine/seeks.h"

#include "verifier/prover/engine/attempt.h"
#include "verifier/prover/refine/callee.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

std::optional<rules::Assumptions> proveSeeks(World& writes, uint64_t budget) {
  const Record& record = writes.record;
  // The IWM's mode decides what the phase lines do, and a seeker's stack would have to be placed as its
  // caller's is.
  if (record.stepsElsewhere || record.cutShort || writes.context.hasIwm() ||
      writes.domain.inputs.knownCells().find_first_in(kStackPage, kStackPage + 256) >= 0)
    return std::nullopt;
  rules::Assumptions assumed;
  for (const auto& [entry, states] : record.calls) {
    if (llvm::any_of(states, [](const State& state) { return state.watch.inWriteMode(); }))
      return std::nullopt;
    spec::Problem problem = problemAtCalls(writes.domain, entry, states);
    problem.isSeeker = true;
    Flow flow(problem.map, problem.spec);
    const bool trusting = writes.domain.precision.trusting;
    const Precision coarse{.trusting = trusting, .forSteps = true};
    std::unique_ptr<World> world;
    for (auto [precision, share] : {std::pair{coarse, kCheapSteps},
                                    {{.coarse = false, .trusting = trusting}, kShortSeekSteps},
                                    {coarse, budget}})
      if (!world || world->record.outOfBudget ||
          (world->domain.precision.coarse && !world->suspicions.all().empty()))
        world = attempt(problem, precision, rules::Family::Steps, flow, share);
    const rules::Assumptions& used = world->domain.assumptions;
    if (world->record.outOfBudget || world->record.endsMidCount || !world->suspicions.all().empty() ||
        world->suspicions.waived(Rule::StepTime) || !world->domain.problem.inferred.empty() ||
        used.used(rules::Default::StackLevel))
      return std::nullopt;
    assumed.add(used);
  }
  return assumed;
}

} // namespace nibproof::prover
