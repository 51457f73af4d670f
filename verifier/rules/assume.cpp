// assume: a routine is proved only for the facts that it states, so each call to it has to keep them.
#include "verifier/rules/watch.h"

namespace nibproof::rules {

bool calleeAssumes(const spec::CheckSpec& spec, size_t index, Op op, uint16_t from, uint16_t to) {
  return spec.routineFacts[index].entry == to &&
         (op == Op::JSR || from < to ||
          std::any_of(spec.entries.begin(), spec.entries.end(),
                      [&](const spec::Entry& other) { return to < other.address && other.address <= from; }));
}

void breakAssumption(RuleContext& context, size_t index) {
  const spec::RoutineFact& stated = context.problem.spec.routineFacts[index];
  Fault& fault = context.report(Rule::Assume, Severity::Warning, context.at,
                                "this call breaks `" + stated.fact.text + "`, which " +
                                    context.problem.map.routineName(stated.entry.value_or(0)) + " assumes");
  fault.site.at = index;
}

} // namespace nibproof::rules
