#include "tests/support/truth.h"

namespace nibproof::test {

using namespace machine;

namespace {

constexpr uint64_t kCycleLimit = 30'000;

bool isRight(const Burst& burst, const std::vector<BusCycle>& accesses) {
  bool q6 = false;
  for (const BusCycle& access : accesses)
    if (access.cycle < burst.start && access.address % 16 / 2 == 6)
      q6 = access.address % 2 != 0;
  if (!q6 || burst.stores.empty() || burst.stores[0].cycle != burst.start + 1)
    return false;

  size_t cell = 0;
  for (size_t i = 0; i < burst.stores.size(); ++i) {
    const Burst::Store& store = burst.stores[i];
    const bool last = i + 1 == burst.stores.size();
    const uint64_t lasts = (last ? burst.end : burst.stores[i + 1].cycle) - store.cycle;
    const bool prologue = i >= 2 && store.value == 0xAD && burst.stores[i - 1].value == 0xAA &&
                          burst.stores[i - 2].value == 0xD5;
    if (!last && lasts != 32 && !(lasts == 36 && prologue) &&
        !((lasts == 36 || lasts == 40) && store.value == 0xFF))
      return false;
    // Q6 must be off in the slots of the nibble's other bits, or what is written is right only by luck.
    for (uint64_t slot = store.cycle + 4; slot < store.cycle + std::min<uint64_t>(lasts, last ? 32 : 40);
         slot += 4) {
      for (const BusCycle& access : accesses)
        if (access.cycle <= slot && access.address % 16 / 2 == 6)
          q6 = access.address % 2 != 0;
      if (q6 && (lasts >= 31 || slot == store.cycle + 4))
        return false;
    }
    for (unsigned bit = 0; bit < (last ? (lasts >= 31 ? 8 : 0) : lasts / 4); ++bit)
      if (cell >= burst.cells.size() || burst.cells[cell++] != ((store.value << bit & 0x80) != 0))
        return false;
  }
  return true;
}

} // namespace

Truth truthOf(Machine& machine, const Program& program, unsigned slot) {
  std::vector<BusCycle> accesses;
  machine.observe([&](const BusCycle& cycle, uint16_t) {
    if (cycle.address / 16 == 0xC08 + slot)
      accesses.push_back(cycle);
  });
  machine.call(program.segments.front().origin);
  const Stop stop = machine.run(kCycleLimit);
  const bool stillWriting = machine.q7();
  machine.finish();
  machine.observe({});
  for (const Burst& burst : machine.bursts())
    if (!burst.unfinished && !isRight(burst, accesses))
      return Truth::Wrong;
  if (stop == Stop::Returned ? machine.registers().s != 0xFF : stop != Stop::CycleLimit)
    return Truth::Crashed;
  return stillWriting ? Truth::Wrong : Truth::Right;
}

} // namespace nibproof::test
