#include "verifier/prover/world.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// Paths kept for each fault. The first ones are shortest; the latest is kept too.
constexpr size_t kOccurrences = 6;
constexpr uint64_t kWorkAfterFault = 500'000;

} // namespace

bool World::file(const State& state, llvm::ArrayRef<Value> involved) {
  bool goesOn = true;
  for (Fault& fault : rules.faults) {
    State failing = state;
    Occurrence occurrence{.card = state.card, .involved = {involved.begin(), involved.end()}};
    if (fault.needs == Fault::Needs::ThisNibble || fault.needs == Fault::Needs::LastNibble) {
      const Value nibble = fault.needs == Fault::Needs::ThisNibble ? state[Reg::Stored] : previousStored;
      const ByteSet kept = values.preimage(nibble, values.domain(state.path, nibble.var), fault.culprits);
      if (!nibble.isConstant() && !kept.empty())
        narrow(failing, nibble.var, kept);
      occurrence.involved.push_back(nibble);
    }
    occurrence.trail = failing.trail;
    values.work += 4 + suspicions.size() / 8;

    auto known = llvm::find_if(suspicions, [&](const Suspicion& other) {
      return other.fault.sameAs(fault) && other.fault.severity == fault.severity &&
             other.fault.late == fault.late;
    });
    goesOn = !fault.derails;
    if (fault.derails)
      patience = std::min(patience, 2 * values.work + kWorkAfterFault);
    if (known == suspicions.end())
      suspicions.push_back({std::move(fault), {occurrence}});
    else if (known->occurrences.size() < kOccurrences)
      known->occurrences.push_back(occurrence);
    else
      known->occurrences.back() = occurrence;
    if (!goesOn)
      break;
  }
  rules.faults.clear();
  return goesOn;
}

void World::giveUp(const State& state, std::string reason, llvm::ArrayRef<Value> involved, std::string help) {
  rules.derail(Rule::Unfollowed, std::move(reason)).help = std::move(help);
  file(state, involved);
}

} // namespace nibproof::prover
