#include "verifier/rules/cycle_claims.h"

#include <algorithm>

namespace nibproof::rules {

using namespace spec;

namespace {

uint32_t limit(const CycleClaim& claim) { return claim.most + 64; }

void judge(RuleContext& context, const CycleClaim& claim, uint32_t cycles) {
  if (cycles >= claim.least && cycles <= claim.most)
    return;
  Fault& fault =
      context.report(Rule::Cycles, Severity::Error, context.at,
                     context.cyclesText(cycles, limit(claim)) + ", against the claim " + claim.text);
  fault.since = claim.from;
  fault.cycles = cycles;
  fault.wanted = std::clamp(cycles, claim.least, claim.most);
}

} // namespace

void CycleClaims::elapse(const RuleContext& context, uint32_t cycles) {
  for (Open& open : open_)
    context.count(open.cycles, cycles, limit(context.problem.spec.claims[open.claim]));
}

void CycleClaims::arrive(RuleContext& context) {
  for (unsigned index = 0; index < context.problem.spec.claims.size(); ++index) {
    const CycleClaim& claim = context.problem.spec.claims[index];
    if (context.at != claim.from && context.at != claim.to)
      continue;
    auto place =
        std::find_if(open_.begin(), open_.end(), [&](const Open& open) { return open.claim >= index; });
    bool isOpen = place != open_.end() && place->claim == index;
    if (isOpen && context.at == claim.to) {
      context.seen.claims.insert(index);
      judge(context, claim, place->cycles);
      place = open_.erase(place);
      isOpen = false;
    }
    if (!isOpen && context.at == claim.from)
      open_.insert(place, {index, 0});
  }
}

} // namespace nibproof::rules
