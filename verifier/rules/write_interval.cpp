#include "verifier/rules/write_interval.h"

#include "support/hex.h"

namespace nibproof::rules {

using namespace spec;

namespace {

constexpr std::array<uint8_t, 3> kDataPrologue = {0xD5, 0xAA, 0xAD};
constexpr uint32_t kNineBits = kNibbleCycles + kCellCycles;
constexpr uint32_t kTenBits = kNineBits + kCellCycles;
/// Far enough past any right interval that a wrong one is still reported by its length.
constexpr uint32_t kSlack = 256;

std::string alternatives(const std::set<uint32_t>& counts) {
  std::string text;
  for (uint32_t count : counts)
    text += (text.empty() ? "" : count == *counts.rbegin() ? " or " : ", ") + std::to_string(count);
  return text;
}

uint32_t nearest(const std::set<uint32_t>& counts, uint32_t found) {
  const auto distance = [&](uint32_t count) { return count > found ? count - found : found - count; };
  return *std::min_element(counts.begin(), counts.end(),
                           [&](uint32_t a, uint32_t b) { return distance(a) < distance(b); });
}

} // namespace

uint32_t WriteInterval::limit(const CheckSpec& spec, uint16_t storeAt) {
  const auto declared = spec.intervals.find(storeAt);
  return kSlack + (declared == spec.intervals.end() ? 0 : *declared->second.rbegin());
}

bool WriteInterval::store(RuleContext& context, const BurstClock& burst, const ByteSet& last,
                          const ByteSet& value) {
  const bool right = !burst.stored || judge(context, burst, last);
  if (prologue_ < kDataPrologue.size() && value == ByteSet::of(kDataPrologue[prologue_]))
    ++prologue_;
  else
    prologue_ = value == ByteSet::of(kDataPrologue[0]) ? 1 : 0;
  return right;
}

bool WriteInterval::judge(RuleContext& context, const BurstClock& burst, const ByteSet& last) const {
  const uint32_t cycles = burst.sinceStore;
  const uint32_t most = limit(context.problem.spec, burst.storeAt);
  if (context.exactCounts || cycles < most)
    context.seen.intervals.insert(cycles);

  const auto declared = context.problem.spec.intervals.find(burst.storeAt);
  const bool isDeclared = declared != context.problem.spec.intervals.end();
  const bool padded = cycles == kNineBits || cycles == kTenBits;
  const bool sync = last == ByteSet::of(kSync);
  if (isDeclared ? declared->second.contains(cycles) : cycles == kNibbleCycles || (padded && sync))
    return true;
  if (!isDeclared && cycles == kNineBits && prologue_ == kDataPrologue.size()) {
    context.report(Rule::WriteInterval, Severity::Note, context.at,
                   "36 cycles after D5 AA AD: one zero bit follows the prologue, as with DOS");
    return true;
  }

  const std::set<uint32_t> allowed = isDeclared ? declared->second
                                     : sync     ? std::set{kNibbleCycles, kNineBits, kTenBits}
                                                : std::set{kNibbleCycles};
  Fault& fault = context.derail(Rule::WriteInterval, context.cyclesText(cycles, most) + " between nibbles, " +
                                                         alternatives(allowed) + " needed");
  fault.since = burst.storeAt;
  fault.cycles = cycles;
  fault.wanted = nearest(allowed, cycles);
  if (!isDeclared && padded) {
    fault.needs = Fault::Needs::LastNibble;
    fault.culprits = ~ByteSet::of(kSync);
    fault.help = "only $FF may last longer unasked; if the extra zero bits are meant, put `;@ interval 32," +
                 std::to_string(cycles) + "` on the store at " + hexWord(burst.storeAt);
  }
  return false;
}

} // namespace nibproof::rules
