#include "verifier/rules/write_nibble.h"

#include "support/hex.h"

namespace nibproof::rules::write_nibble {
namespace {

/// The drive's amplifier invents pulses after more zeros than this.
constexpr unsigned kMostZeros = 2;
/// A set with this few bad members is a table with a wrong entry; one with more is unknown data.
constexpr unsigned kBadShareOfTable = 8;

} // namespace

Fault& mayStore(RuleContext& context, const ByteSet& bad) {
  Fault& fault = context.report(
      Rule::WriteNibble, Severity::Warning, context.at,
      hexByte(bad.min()) +
          (kWholeNibbles.contains(bad.min()) ? " has three zero bits in a row" : " lacks bit 7") +
          ", so it will not read back");
  fault.needs = Fault::Needs::ThisNibble;
  fault.culprits = bad;
  return fault;
}

void store(RuleContext& context, const BurstClock& burst, const ByteSet& last, const ByteSet& value) {
  const ByteSet bad = value & kUnreadable;
  if (!bad.empty() && (bad == value || bad.count() * kBadShareOfTable <= value.count()))
    mayStore(context, bad);

  if (!burst.stored || burst.sinceStore <= kNibbleCycles || last.subsetOf(kUnreadable))
    return;
  const unsigned extraZeros = (burst.sinceStore - kNibbleCycles) / kCellCycles;
  for (uint8_t nibble : last)
    if (std::countr_zero(nibble) + extraZeros <= kMostZeros)
      return;
  context.report(Rule::WriteNibble, Severity::Warning, burst.storeAt,
                 std::to_string(burst.sinceStore) +
                     " cycles leave three or more zero bits after this nibble, which read back as noise");
}

} // namespace nibproof::rules::write_nibble
