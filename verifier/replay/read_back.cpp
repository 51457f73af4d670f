#include "verifier/replay/read_back.h"

#include "support/hex.h"
#include "verifier/rules/write_mode.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::replay {

using namespace machine;
using namespace rules;

namespace {

constexpr size_t kBurstsShown = 4;

/// The stores whose eight bits all went out.
size_t wholeNibbles(const Burst& burst) {
  if (burst.asynchronous)
    return std::min(burst.stores.size(), burst.cells.size() / 8);
  const bool cut = !burst.stores.empty() && burst.end - burst.stores.back().cycle < kTailCycles;
  return burst.stores.size() - (cut ? 1 : 0);
}

std::vector<bool> cellsOf(const Burst& burst, size_t stores) {
  std::vector<bool> cells;
  for (size_t i = 0; i < stores; ++i) {
    if (i > 0 && !burst.asynchronous)
      for (uint64_t lasted = kNibbleCycles + kCellCycles;
           lasted <= burst.stores[i].cycle - burst.stores[i - 1].cycle; lasted += kCellCycles)
        cells.push_back(false);
    for (unsigned bit = 0x80; bit != 0; bit >>= 1)
      cells.push_back((burst.stores[i].value & bit) != 0);
  }
  return cells;
}

} // namespace

std::vector<bool> intendedCells(const Burst& burst) { return cellsOf(burst, burst.stores.size()); }

std::optional<std::string> discrepancy(const WatchedBurst& burst) {
  const Burst& log = burst.log;
  const size_t whole = wholeNibbles(log);
  const std::vector<bool> intended = cellsOf(log, whole);
  const auto differs =
      std::mismatch(intended.begin(), intended.end(), log.cells.begin(), log.cells.end()).first;
  if (differs != intended.end())
    return "bit " + std::to_string(differs - intended.begin()) + " of a burst is not the one stored";

  // Reading finds the same nibbles only if each has its top bit, no gap turns to noise, and all lie on one
  // track.
  const llvm::ArrayRef<Burst::Store> stores = llvm::ArrayRef<Burst::Store>(log.stores).take_front(whole);
  const bool readable =
      llvm::all_of(stores, [](const Burst::Store& store) { return kWholeNibbles.contains(store.value); }) &&
      std::search_n(intended.begin(), intended.end(), 3, false) == intended.end();
  if (!readable || log.blocked || burst.headMoved || log.firstCell != 0)
    return std::nullopt;
  for (size_t i = 0; i < whole; ++i)
    if (i >= log.nibbles.size() || log.nibbles[i] != stores[i].value)
      return "nibble " + std::to_string(i) + " of a burst, " + hexByte(stores[i].value) +
             ", did not read back";
  return std::nullopt;
}

RunSummary summarise(const Replay& run) {
  RunSummary summary{.runs = 1};
  for (const WatchedBurst& burst : run.bursts)
    summary.nibbles.insert(summary.nibbles.end(), burst.log.nibbles.begin(), burst.log.nibbles.end());
  // A replay ends with the burst that went wrong, so that is the one to keep.
  const bool faulty =
      !run.bursts.empty() &&
      llvm::any_of(run.bursts.back().events, [](const BurstEvent& event) { return event.faulty; });
  const llvm::ArrayRef<WatchedBurst> all(run.bursts);
  for (const WatchedBurst& burst : faulty ? all.take_back(kBurstsShown) : all.take_front(kBurstsShown))
    summary.bursts.push_back(
        {burst.events, burst.log.cells, intendedCells(burst.log), burst.log.asynchronous});
  return summary;
}

} // namespace nibproof::replay
