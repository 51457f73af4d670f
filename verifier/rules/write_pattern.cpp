#include "verifier/rules/write_pattern.h"

#include "support/hex.h"
#include "support/text.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::rules {

using namespace spec;

namespace {

Fault& breakPattern(RuleContext& context, uint16_t claim, std::string message) {
  Fault& fault = context.report(Rule::Writes, Severity::Error, context.at, std::move(message));
  fault.site.at = claim;
  fault.help = "the claim is `writes " + context.problem.spec.writes[claim].pattern.text + "`";
  return fault;
}

bool names(const WritesClaim& claim, const RuleContext& context) {
  return llvm::any_of(claim.at,
                      [&](uint16_t at) { return at == context.at || llvm::is_contained(context.calls, at); });
}

} // namespace

void WritePattern::write(RuleContext& context) const {
  const std::vector<WritesClaim>& claims = context.problem.spec.writes;
  for (size_t index = 0; begun_ && index < claims.size(); ++index)
    if (llvm::is_contained(claims[index].at, context.at) && !llvm::is_contained(claims_, index))
      breakPattern(context, index, "the burst has begun before it gets to its claim").derails = true;
}

void WritePattern::store(RuleContext& context, const ByteSet& value) {
  const std::vector<WritesClaim>& claims = context.problem.spec.writes;
  if (claims.empty())
    return;
  for (size_t index = 0; !begun_ && index < claims.size(); ++index)
    if (names(claims[index], context) || claims[index].routine == context.problem.entry) {
      positions_.push_back({static_cast<uint16_t>(index), 0});
      claims_.push_back(index);
      context.seen.patterns.insert(index);
    }
  begun_ = true;
  const size_t faults = context.faults.size();
  stores_ += context.exactCounts ? 1 : 0;
  for (const Position from : std::exchange(positions_, {})) {
    const NibblePattern::State& state = claims[from.claim].pattern.states[from.state];
    ByteSet wrong = value;
    for (const NibblePattern::Step& step : state.steps)
      if (!(value & step.nibbles).empty()) {
        wrong = wrong & ~step.nibbles;
        positions_.push_back({from.claim, static_cast<uint16_t>(step.next)});
      }
    if (wrong.empty())
      continue;
    const std::string nibble =
        context.exactCounts ? "nibble " + std::to_string(stores_) + " is " : "this nibble may be ";
    Fault& fault =
        breakPattern(context, from.claim,
                     nibble + hexByte(wrong.min()) + ", where the pattern " +
                         (state.steps.empty() ? "has ended" : "has " + describeNibbles(state.allowed())));
    fault.needs = Fault::Needs::ThisNibble;
    fault.culprits = wrong;
  }
  // A path that is sure to have broken its claim would only go on to blur the counts of the others.
  if (context.faults.size() > faults && positions_.empty() && !context.exactCounts)
    context.faults.back().derails = true;
  llvm::sort(positions_);
  positions_.erase(std::unique(positions_.begin(), positions_.end()), positions_.end());
}

void WritePattern::end(RuleContext& context) const {
  for (const Position at : positions_)
    if (const NibblePattern::State& state = context.problem.spec.writes[at.claim].pattern.states[at.state];
        !state.mayEnd)
      breakPattern(context, at.claim,
                   "the burst ends " +
                       (context.exactCounts ? "after " + counted(stores_, "nibble") : "here") +
                       ", where the pattern goes on with " + describeNibbles(state.allowed()));
}

bool WritePattern::counts(const CheckSpec& spec) const {
  return llvm::any_of(positions_,
                      [&](Position at) { return !spec.writes[at.claim].pattern.states[at.state].repeats; });
}

} // namespace nibproof::rules
