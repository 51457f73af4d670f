#include "verifier/model/fact.h"

#include "support/hex.h"

namespace nibproof {
namespace {

/// Indexed by Fact::Target.
constexpr TargetInfo kTargets[] = {{"A", 0, 255},   {"X", 0, 255},   {"Y", 0, 255},  {"S", 0, 255},
                                   {"C", 0, 1},     {"Z", 0, 1},     {"I", 0, 1},    {"D", 0, 1},
                                   {"V", 0, 1},     {"N", 0, 1},     {"Q6", 0, 1},   {"Q7", 0, 1},
                                   {"MOTOR", 0, 1}, {"IWM", 0, 255}, {"slot", 1, 7}, {"a byte", 0, 255}};

std::string formatValues(const Fact& fact) {
  if (fact.slotTerm)
    return "= slot*" + std::to_string(fact.slotTerm->scale) +
           (fact.slotTerm->offset != 0 ? "+" + hexByte(fact.slotTerm->offset) : "");
  const TargetInfo& info = infoOf(fact);
  if (ByteSet::range(info.least, info.most).subsetOf(fact.values))
    return "unknown";
  const auto format = [&](unsigned value) {
    return holdsByte(fact) ? hexByte(value) : std::to_string(value);
  };
  const uint8_t least = fact.values.min();
  const unsigned step = fact.values.next(least + 1) - least;
  if (step > 1 && fact.values.count() > 3 && fact.values == ByteSet::range(least, fact.values.max(), step))
    return "in " + format(least) + ".." + format(fact.values.max()) + " step " + std::to_string(step);
  std::string list;
  for (unsigned first = fact.values.next(0); first < 256;) {
    const unsigned end = (~fact.values).next(first);
    list += (list.empty() ? "" : ",") + format(first) + (end - first > 1 ? ".." + format(end - 1) : "");
    first = fact.values.next(end);
  }
  return (fact.values.count() == 1 ? "= " : "in ") + list;
}

} // namespace

const TargetInfo& infoOf(const Fact& fact) { return kTargets[static_cast<size_t>(fact.target)]; }

std::string formatFact(const Fact& fact) {
  return formatFact(fact, hexWord(fact.first) + (fact.last != fact.first ? ".." + hexWord(fact.last) : ""));
}

std::string formatFact(const Fact& fact, const std::string& cells) {
  return (fact.target == Fact::Target::Memory ? "[" + cells + "]" : infoOf(fact).name) + " " +
         formatValues(fact);
}

} // namespace nibproof
