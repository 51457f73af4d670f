#include "verifier/prover/engine/attempt.h"

#include "verifier/prover/engine/explore.h"

namespace nibproof::prover {

using namespace spec;

std::unique_ptr<World> attempt(const Problem& problem, Precision precision, uint64_t& budget) {
  Flow flow(problem.map.cpu());
  for (;;) {
    auto world = std::make_unique<World>(problem, precision);
    explore(*world, flow, budget);
    world->domain.effort.spend(price::kAttempt);
    budget -= std::min(budget, world->domain.effort.steps());
    const bool incomplete = flow.refresh() || world->record.needsSlotInX;
    precision.xIsSlot |= world->record.needsSlotInX;
    world->record.outOfBudget |= incomplete && budget == 0;
    if (!incomplete || world->record.outOfBudget) {
      world->suspicions.review(world->context);
      return world;
    }
  }
}

} // namespace nibproof::prover
