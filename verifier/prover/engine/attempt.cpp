#include "verifier/prover/engine/attempt.h"

#include "verifier/prover/engine/explore.h"

namespace nibproof::prover {

std::unique_ptr<World> attempt(spec::Problem problem, Precision precision, rules::Family family, Flow& flow,
                               uint64_t& budget, const LoopMemory& seed) {
  for (;;) {
    auto world = std::make_unique<World>(problem, precision, family);
    world->loops = seed;
    world->seeded = !seed.empty();
    explore(*world, flow, budget);
    world->domain.effort.spend(price::kAttempt);
    budget -= std::min(budget, world->domain.effort.steps());
    Record& record = world->record;
    const bool incomplete = flow.refresh() || record.wanted || record.wantedCase;
    record.outOfBudget |= incomplete && budget == 0;
    if (!incomplete || record.outOfBudget) {
      world->suspicions.review(world->context);
      return world;
    }
    if (record.wantedCase)
      precision.cases.push_back(*record.wantedCase);
    if (record.wanted) {
      for (size_t index = 0; record.wanted->compared && index < problem.inferred.size(); ++index)
        problem.untie(index);
      problem.facts.push_back(record.wanted->fact);
      problem.inferred.push_back(*record.wanted);
    }
  }
}

std::unique_ptr<World> firstAttempt(const spec::Problem& problem, Flow& flow, uint64_t& budget,
                                    const LoopMemory& seed) {
  std::unique_ptr<World> world =
      attempt(problem, {.trusting = true}, rules::Family::Writes, flow, budget, seed);
  if (!world->domain.assumptions.trusted() && !problem.isPart) {
    world->domain.precision.trusting = false;
  } else if (world->domain.effort.steps() <= kCheapSteps && !problem.isPart) {
    uint64_t share = std::min(budget, 4 * kCheapSteps);
    if (std::unique_ptr<World> wary = attempt(world->domain.problem, {}, rules::Family::Writes, flow, share);
        !wary->record.outOfBudget)
      return wary;
  }
  return world;
}

} // namespace nibproof::prover
