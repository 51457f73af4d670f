#include "verifier/replay/explain.h"

#include "asm/isa/disassemble.h"
#include "support/hex.h"
#include "verifier/machine/disk/sequencer.h"
#include "verifier/model/monitor.h"
#include "verifier/replay/causes.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::replay {

using namespace machine;
using namespace rules;

namespace {

constexpr size_t kPathHead = 12;
constexpr size_t kPathTail = 24;
/// How much of the way is shown for a fault that has no count.
constexpr size_t kLeadUp = 8;
constexpr size_t kNibblesBefore = 4;
constexpr size_t kNibblesAfter = 3;

llvm::ArrayRef<Executed> stepsOf(const Replay& run, const Observed& observed) {
  const llvm::ArrayRef<Executed> all = llvm::ArrayRef<Executed>(run.steps).take_front(observed.step);
  if (!observed.fault.cycles)
    return all.take_back(kLeadUp);
  size_t count = 0;
  for (uint64_t sum = 0; count < all.size() && sum < *observed.fault.cycles; ++count)
    sum += all[all.size() - 1 - count].cycles;
  return all.take_back(count);
}

std::vector<PathStep> pathOf(const AddressMap& map, llvm::ArrayRef<Executed> steps) {
  std::vector<PathStep> path;
  uint32_t total = 0;
  uint32_t omitted = 0;
  for (size_t i = 0; i < steps.size(); ++i) {
    const Executed& step = steps[i];
    total += step.cycles;
    if (i >= kPathHead && i + kPathTail < steps.size()) {
      ++omitted;
      continue;
    }
    const uint32_t extra = extraCycles(map.cpu(), step);
    const MonitorRoutine* routine = step.modelled ? findMonitorRoutine(step.address) : nullptr;
    path.push_back({map.place(step.address),
                    routine != nullptr ? "(" + std::string(routine->name) + ")"
                    : step.modelled || map.holds(step.address)
                        ? map.instructionText(step.address)
                        : disassemble(map.cpu(), step.address,
                                      std::array{step.opcode, step.operand[0], step.operand[1]}),
                    step.cycles - extra, extra, total, std::exchange(omitted, 0)});
  }
  return path;
}

void addNibbles(Finding& finding, const Replay& run, const Observed& observed) {
  if (run.bursts.empty() || !infoOf(finding.rule).spoilsNibbles)
    return;
  const Burst& burst = run.bursts.back().log;
  const size_t made =
      llvm::count_if(burst.stores, [&](const Burst::Store& store) { return store.cycle < observed.cycle; });
  const size_t first = made - std::min(made, kNibblesBefore + 1);
  const size_t end = made + kNibblesAfter;
  for (size_t i = first; i < std::min(end, burst.stores.size()); ++i)
    finding.stored.push_back(burst.stores[i].value);
  const std::vector<uint8_t> nibbles =
      burst.firstCell == 0 ? burst.nibbles : readThroughSequencer(burst.cells);
  for (size_t i = first; i < std::min(end, nibbles.size()); ++i)
    finding.onDisk.push_back(nibbles[i]);
}

} // namespace

Finding findingFor(const AddressMap& map, const Fault& fault) {
  Finding finding{.rule = fault.rule,
                  .severity = fault.severity,
                  .place = map.place(fault.at),
                  .message = fault.message,
                  .cycles = fault.cycles,
                  .wanted = fault.wanted};
  if (!fault.help.empty())
    finding.help.push_back(fault.help);
  if (!fault.fact.empty())
    finding.neededFacts.push_back(fault.fact);
  return finding;
}

std::vector<std::string> witnessFor(const AddressMap& map, Scenario scenario, const Replay& run) {
  std::erase_if(scenario.cells, [&](const auto& cell) { return !run.read[cell.first]; });
  // The run has I set only so that an unknown mask is not taken for a fault.
  if (const auto mask = scenario.registers.find(Fact::Target::I);
      mask != scenario.registers.end() && mask->second != 0)
    scenario.registers.erase(mask);
  std::vector<std::string> texts;
  for (const Fact& fact : scenario.facts())
    texts.push_back(fact.target == Fact::Target::Memory ? formatFact(fact, map.name(fact.first, fact.last))
                                                        : formatFact(fact));
  return texts;
}

Finding explain(const AddressMap& map, const Scenario& scenario, const Replay& run, const Observed& observed,
                const std::map<uint16_t, ByteSet>& crossingIndexes) {
  Finding finding = findingFor(map, observed.fault);
  if (finding.severity == Severity::Error)
    finding.verdict = Verdict::Violated;
  const llvm::ArrayRef<Executed> steps = stepsOf(run, observed);
  finding.path = pathOf(map, steps);
  addCauses(finding, map, run.steps, steps, crossingIndexes);
  finding.witness = witnessFor(map, scenario, run);
  addNibbles(finding, run, observed);
  if (scenario.writeProtected)
    finding.help.emplace_back("the replay used a write-protected disk");
  if (scenario.ownTrack)
    finding.help.push_back(
        "the replay used a track that holds " +
        hexBytes(std::span(scenario.nibbles).first(std::min<size_t>(scenario.nibbles.size(), 12)), " "));
  return finding;
}

} // namespace nibproof::replay
