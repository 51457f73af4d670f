// ensures: what a routine promises holds whenever it returns. The switches are judged here; registers and
// memory by whoever has them.
#include "support/hex.h"
#include "verifier/rules/watch.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::rules {
namespace {

ByteSet levelsOf(const Switches& switches, Fact::Target target) {
  using Target = Fact::Target;
  switch (target) {
  case Target::Q6:
    return switches.q6 == Level::Unknown ? ByteSet::range(0, 1)
                                         : ByteSet::of(switches.q6 == Level::On ? 1 : 0);
  case Target::Q7:
    return ByteSet::of(switches.q7 ? 1 : 0);
  case Target::Motor:
    return ByteSet::of(switches.motor == Motor::On ? 1 : 0);
  case Target::IwmMode:
    return ByteSet::of(switches.iwmMode);
  default:
    return ByteSet::of(switches.phases >> phaseOf(target) & 1);
  }
}

} // namespace

void Watch::checkEnsured(RuleContext& context, size_t index, CardId own) const {
  const Fact& fact = context.problem.ensures[index].fact;
  if (context.problem.fact(fact.target) == nullptr && fact.target != Fact::Target::Q6)
    context.assumptions.use(Default::DriveReady);
  if (switchesLost_)
    return breakPromise(context, index, std::nullopt);
  // Code with fixed addresses has no card of its own, and then speaks of all that it has touched.
  const bool hasOwn =
      cards_.empty() || llvm::any_of(cards_, [&](const Card& card) { return card.id == own; });
  for (const Card& judged : hasOwn ? llvm::SmallVector<Card, 1>{card(context, own)} : cards_)
    if (const ByteSet wrong = levelsOf(judged.switches, fact.target) & ~fact.values; !wrong.empty())
      return breakPromise(context, index, wrong.min());
}

void breakPromise(RuleContext& context, size_t index, std::optional<uint8_t> found) {
  const spec::Promise& promise = context.problem.ensures[index];
  const std::string value = !found ? "" : holdsByte(promise.fact) ? hexByte(*found) : std::to_string(*found);
  Fault& fault =
      context.report(Rule::Ensures, Severity::Error, context.at,
                     found ? "returns with " + value + " against `ensures " + promise.fact.text + "`"
                           : "`ensures " + promise.fact.text + "` may not hold on return");
  fault.site.at = index;
}

} // namespace nibproof::rules
