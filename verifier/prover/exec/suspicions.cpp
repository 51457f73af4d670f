#include "verifier/prover/exec/suspicions.h"

#include "verifier/rules/review.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;

namespace {

/// Paths kept for each fault. The first ones are shortest; the latest is kept too.
constexpr size_t kOccurrences = 6;

} // namespace

bool Suspicions::file(Domain& domain, std::vector<Fault>& faults, const State& state,
                      llvm::ArrayRef<Value> involved) {
  Values& values = domain.values;
  bool goesOn = true;
  for (Fault& fault : faults) {
    State failing = state;
    Occurrence occurrence{.involved = {involved.begin(), involved.end()}};
    if (const Card* writer = state.watch.writer()) {
      occurrence.card = writer->id;
      fault.burst = writer->burstStart();
    }
    if (fault.needs == Fault::Needs::ThisNibble || fault.needs == Fault::Needs::LastNibble) {
      const Value nibble = fault.needs == Fault::Needs::ThisNibble ? state[Reg::Stored] : previousStored;
      const ByteSet kept = values.preimage(nibble, values.domain(state.path, nibble.var), fault.culprits);
      if (!nibble.isConstant() && !kept.empty())
        domain.narrow(failing, nibble.var, kept);
      occurrence.involved.push_back(nibble);
    }
    occurrence.trail = failing.trail;
    occurrence.path = failing.path;
    domain.effort.spend(price::kLookup);
    domain.effort.spend(price::kComparison, all_.size());

    auto known = llvm::find_if(all_, [&](const Suspicion& other) {
      return other.fault.sameAs(fault) && other.fault.severity == fault.severity &&
             other.fault.turn == fault.turn && other.fault.next == fault.next;
    });
    goesOn = !fault.derails;
    if (fault.derails)
      firstDerailment_ = firstDerailment_.value_or(domain.effort.steps());
    if (known == all_.end())
      all_.push_back({fault, fault.severity, {occurrence}});
    else if (known->occurrences.size() < kOccurrences)
      known->occurrences.push_back(occurrence);
    else
      known->occurrences.back() = occurrence;
    if (!goesOn)
      break;
  }
  faults.clear();
  return goesOn;
}

bool Suspicions::anyError() const {
  return llvm::any_of(all_, [](const Suspicion& each) { return each.fault.severity == Severity::Error; });
}

void Suspicions::review(const RuleContext& context) {
  std::vector<Suspicion> kept;
  for (Suspicion& suspicion : all_)
    if (const std::optional<Severity> severity = weigh(suspicion.fault, context)) {
      Fault& fault = suspicion.fault;
      fault.severity = *severity;
      if (fault.severity != Severity::Error && context.problem.spec.allowed.contains({fault.at, fault.rule}))
        waived_.insert(fault.rule);
      else
        kept.push_back(std::move(suspicion));
    }
  all_ = std::move(kept);
}

} // namespace nibproof::prover
