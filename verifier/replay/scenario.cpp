#include "verifier/replay/scenario.h"

#include "verifier/model/apple2.h"

namespace nibproof::replay {

std::vector<Fact> Scenario::facts() const {
  std::vector<Fact> result;
  if (slot != kDefaultSlot)
    result.push_back({.target = Fact::Target::Slot, .values = ByteSet::of(slot)});
  for (const auto& [target, value] : registers)
    result.push_back({.target = target, .values = ByteSet::of(value)});
  for (const auto& [address, value] : cells) {
    Fact* last = result.empty() ? nullptr : &result.back();
    if (last != nullptr && last->target == Fact::Target::Memory && last->last + 1 == address &&
        last->values.contains(value))
      last->last = address;
    else
      result.push_back({Fact::Target::Memory, address, address, ByteSet::of(value)});
  }
  return result;
}

} // namespace nibproof::replay
