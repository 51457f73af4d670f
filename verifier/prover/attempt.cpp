#include "verifier/prover/attempt.h"

#include "verifier/prover/explore.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr uint64_t kSetUpWork = 2'000;

void dropExcused(World& world) {
  for (Suspicion& suspicion : world.suspicions) {
    Fault& fault = suspicion.fault;
    // Within a hunt a lost nibble may be the one sought, but then it comes round again.
    if (fault.exceptInHunts && world.rules.seen.hunts.contains(fault.at) && fault.since == fault.at) {
      fault.severity = Severity::Warning;
      fault.exceptInHunts = false;
    }
  }
  llvm::erase_if(world.suspicions, [&](const Suspicion& suspicion) {
    const Fault& fault = suspicion.fault;
    return (fault.exceptInHunts && world.rules.seen.hunts.contains(fault.at)) ||
           (fault.severity != Severity::Error && world.problem.spec.allowed.contains({fault.at, fault.rule}));
  });
}

} // namespace

std::unique_ptr<World> attempt(const Problem& problem, Precision precision, uint64_t& budget) {
  Flow flow(problem.image.cpu());
  for (;;) {
    auto world = std::make_unique<World>(problem, precision);
    explore(*world, flow, budget);
    budget -= std::min(budget, world->values.work + kSetUpWork);
    const bool incomplete = flow.refresh() || world->needsSlotInX;
    precision.xIsSlot |= world->needsSlotInX;
    world->outOfBudget |= incomplete && budget == 0;
    if (!incomplete || world->outOfBudget) {
      dropExcused(*world);
      return world;
    }
  }
}

} // namespace nibproof::prover
