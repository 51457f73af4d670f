#include "verifier/model/fact.h"

#include "support/hex.h"
#include "verifier/model/apple2.h"

namespace nibproof {
namespace {

/// Indexed by Fact::Target.
constexpr TargetInfo kTargets[] = {{"A", 0, 255},     {"X", 0, 255},    {"Y", 0, 255},    {"S", 0, 255},
                                   {"C", 0, 1},       {"Z", 0, 1},      {"I", 0, 1},      {"D", 0, 1},
                                   {"V", 0, 1},       {"N", 0, 1},      {"Q6", 0, 1},     {"Q7", 0, 1},
                                   {"MOTOR", 0, 1},   {"PHASE0", 0, 1}, {"PHASE1", 0, 1}, {"PHASE2", 0, 1},
                                   {"PHASE3", 0, 1},  {"IWM", 0, 255},  {"slot", 1, 7},   {"a byte", 0, 255},
                                   {"a byte", 0, 255}};

std::string formatValues(const Fact& fact) {
  if (fact.slotTerm)
    return "= slot*" + std::to_string(fact.slotTerm->scale) +
           (fact.slotTerm->offset != 0 ? "+" + hexByte(fact.slotTerm->offset) : "") +
           (fact.slotTerm->mask != 0xFF ? " mask " + hexByte(fact.slotTerm->mask) : "");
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

ByteSet Fact::SlotTerm::allowed(unsigned slot) const {
  ByteSet bytes;
  for (unsigned byte = 0; byte < 256; ++byte)
    if ((byte & mask) == at(slot))
      bytes.insert(byte);
  return bytes;
}

ByteSet Fact::allowedInAnySlot() const {
  ByteSet bytes;
  for (unsigned slot = 1; slot <= kLastSlot; ++slot)
    bytes = bytes | allowed(slot);
  return bytes;
}

const TargetInfo& infoOf(const Fact& fact) { return kTargets[static_cast<size_t>(fact.target)]; }

std::string formatFact(const Fact& fact) {
  if (fact.target == Fact::Target::Behind)
    return formatFact(fact, hexWord(fact.pointer.cell));
  return formatFact(fact, hexWord(fact.first) + (fact.last != fact.first ? ".." + hexWord(fact.last) : ""));
}

std::string formatFact(const Fact& fact, const std::string& cells) {
  if (fact.target == Fact::Target::Behind) {
    const auto name = [](Fact::Target target) { return std::string(infoOf(Fact{.target = target}).name); };
    const Fact::Pointer& pointer = fact.pointer;
    return "[[" +
           (pointer.low == Fact::Target::Memory ? cells : name(pointer.high) + ":" + name(pointer.low)) +
           "]" + (fact.first != 0 ? "+" + std::to_string(fact.first) : "") + "] " + formatValues(fact);
  }
  return (fact.target == Fact::Target::Memory ? "[" + cells + "]" : infoOf(fact).name) + " " +
         formatValues(fact);
}

} // namespace nibproof
