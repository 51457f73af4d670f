#include "verifier/rules/iwm_pace.h"

namespace nibproof::rules {
namespace {

constexpr int kSlowTicks = 14;
/// It is 5, but a IIgs loses about one cycle in ten to refreshing its memory.
constexpr int kFastTicks = 6;
/// A fast processor waits for the slow clock's next whole cycle, and then takes that.
constexpr int kFastIoTicks = 2 * kSlowTicks;

} // namespace

void IwmPace::begin(bool shortCells) {
  *this = {};
  period_ = static_cast<int16_t>(kSlowTicks * kNibbleCycles / (shortCells ? 2 : 1));
  left_ = static_cast<int16_t>(period_ / 8);
}

void IwmPace::elapse(const RuleContext& context, uint32_t cycles, bool atIo) {
  const int64_t ticks = int64_t{cycles} * (!context.fast ? kSlowTicks : atIo ? kFastIoTicks : kFastTicks);
  left_ = static_cast<int16_t>(std::max<int64_t>(left_ - ticks, -1));
  if (awaitsTest())
    sinceRead_ = static_cast<int16_t>(sinceRead_ + ticks < period_ ? sinceRead_ + ticks : -1);
}

void IwmPace::read(const RuleContext& context) {
  // An instruction that modifies may read twice, and goes by the earlier.
  sinceRead_ = context.problem.map.instruction(context.at).writesMemory() ? kFastIoTicks : 0;
}

void IwmPace::tested(const ByteSet& value) {
  if (!awaitsTest())
    return;
  const auto onePeriod = static_cast<int16_t>(period_ - sinceRead_);
  if (value.subsetOf(kWholeNibbles))
    left_ = std::min(left_, onePeriod);
  else if (value.subsetOf(~kWholeNibbles))
    left_ = std::max(left_, onePeriod);
  else
    return;
  sinceRead_ = -1;
}

void IwmPace::store(RuleContext& context) {
  if (left_ < (stored_ ? 1 : 0))
    reportUnderrun(context);
  // The buffer is free, or the other half of the rule has complained, so no more than a period was left.
  left_ = static_cast<int16_t>(std::clamp<int>(left_, 0, period_) + period_);
  sinceRead_ = -1;
  stored_ = true;
}

void reportUnderrun(RuleContext& context) {
  Fault& fault =
      context.report(Rule::IwmHandshake, Severity::Error, context.at,
                     "this store comes after the IWM's buffer has run empty, which ends the write");
  fault.underrun = true;
  fault.site.at = context.at;
  if (context.isIIgs() && context.problem.factFor(kSpeedRegister) == nullptr)
    fault.help = "unless the code sets CYAREG, it is taken to run at 1 MHz; for 2.8 MHz, assume `[$C036] = "
                 "$80 mask $84`";
}

} // namespace nibproof::rules
