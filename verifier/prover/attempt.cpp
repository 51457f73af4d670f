#include "verifier/prover/attempt.h"

#include "verifier/prover/explore.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr uint64_t kSetUpWork = 2'000;

void dropExcused(World& world) {
  const auto inHunt = [&](const Fault& fault, Fault::Late late) {
    return fault.late == late && world.rules.seen.hunts.contains(fault.site);
  };
  // Within a hunt a lost nibble may be the one sought, but then it comes round again.
  for (Suspicion& suspicion : world.suspicions)
    if (inHunt(suspicion.fault, Fault::Late::AfterItself))
      suspicion.fault.severity = Severity::Warning;
  llvm::erase_if(world.suspicions, [&](const Suspicion& suspicion) {
    const Fault& fault = suspicion.fault;
    return inHunt(fault, Fault::Late::AfterOther) ||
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
