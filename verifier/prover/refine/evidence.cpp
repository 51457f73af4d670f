#include "verifier/prover/refine/evidence.h"

#include "verifier/prover/refine/blame.h"
#include "verifier/prover/refine/witness.h"
#include "verifier/replay/explain.h"
#include "verifier/replay/read_back.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace machine;
using namespace replay;
using namespace rules;
using namespace spec;

namespace {

/// Searches for each path to a fault. The later ones also vary the inputs that seem not to matter.
constexpr uint64_t kSeeds = 12;
constexpr uint64_t kPlainSeeds = 8;
constexpr uint64_t kSetUpCycles = 2'000;
/// Enough to spin up, seek and find a sector. Only the first tries may run for longer.
constexpr uint64_t kLaterTryCycles = 2'500'000;
/// A witness with no more facts than this is short enough.
constexpr size_t kShortWitness = 6;
constexpr uint64_t kShrinkingCycles = 3'000'000;

class WitnessSeeker {
public:
  WitnessSeeker(const World& world, const Suspicion& suspicion, uint64_t& cycles)
      : world_(world), suspicion_(suspicion), sought_(suspicion.fault), options_(replayOptions(world)),
        cycles_(cycles) {
    sought_.severity = suspicion.raised;
    options_.sought = &sought_;
  }

  Evidence run() {
    for (uint64_t seed = 0; seed < kSeeds && cycles_ > 0; ++seed)
      for (const Occurrence& occurrence : suspicion_.occurrences) {
        SearchOptions search{seed < kPlainSeeds ? Fill::Plain : Fill::Seeded, seed, true};
        if (world_.record.readLatch && seed < 2 && shows(find(occurrence, search)))
          return std::move(evidence_);
        search.lazy = false;
        Scenario scenario = find(occurrence, search);
        if (shows(scenario))
          return std::move(evidence_);
        scenario.ownTrack = true;
        if (!scenario.nibbles.empty() && shows(scenario))
          return std::move(evidence_);
      }
    return std::move(evidence_);
  }

private:
  Scenario find(const Occurrence& occurrence, const SearchOptions& search) {
    cycles_ -= std::min<uint64_t>(cycles_, world_.domain.values.variableCount());
    return findScenario(world_, occurrence, search);
  }

  /// The sought fault, or else an error that the prover suspects too. What a fault in reading means depends
  /// on all paths, so none stands in for another.
  const Observed* faultIn(const Replay& run) const {
    auto observed =
        llvm::find_if(run.faults, [&](const Observed& seen) { return seen.fault.shows(sought_); });
    if (observed == run.faults.end())
      observed = llvm::find_if(run.faults, [&](const Observed& seen) {
        return seen.fault.derails && llvm::any_of(world_.suspicions.all(), [&](const Suspicion& other) {
                 return seen.fault.shows(other.fault);
               });
      });
    return observed != run.faults.end() && !run.brokeAssumption ? &*observed : nullptr;
  }

  /// Whether the same instructions would be right for other values, which may be all that the callers give.
  bool hangsOnValues(const Fault& fault, const Replay& run) const {
    if (fault.needs != Fault::Needs::Nothing || !fault.since)
      return !fault.fact.empty() || !sought_.fact.empty() ||
             (fault.rule != Rule::WriteStart && fault.rule != Rule::WriteStrobe);
    const Domain& domain = world_.domain;
    std::set<uint16_t> stretch;
    for (const Executed& step : llvm::reverse(run.steps)) {
      const bool crossed = step.cycles > decode(domain.problem.map.cpu(), step.opcode).cycles;
      if (world_.record.crossingIndexes.contains(step.address) && crossed == (fault.cycles > fault.wanted))
        return true;
      stretch.insert(step.address);
      if (step.address == *fault.since && &step != &run.steps.back())
        break;
    }
    // A branch on the bytes of a buffer is there to be taken both ways. One on a flag or a count may not be.
    Occurrence tested;
    TrailId id = suspicion_.occurrences.front().trail;
    for (size_t depth = 0; id != 0 && depth < stretch.size(); ++depth, id = domain.trail[id].before[0])
      if (const Trail::Node& node = domain.trail[id]; node.tested && stretch.contains(node.at))
        tested.involved.push_back(Value::variable(node.var));
    return llvm::any_of(blame(world_, tested, Reach::Involved).inputs, [&](VarId var) {
      const Variable& input = domain.values.variable(var);
      return input.kind == Variable::Kind::Input &&
             (input.target != Fact::Target::Memory || input.address < kStackPage ||
              (domain.problem.map.holds(input.address) && !domain.problem.reserved[input.address]));
    });
  }

  /// Whether the fault needs the slot to be other than one that the code itself names.
  bool hangsOnSlot() const {
    const Values& values = world_.domain.values;
    const VarId slot = world_.domain.inputs.slot();
    return llvm::all_of(suspicion_.occurrences, [&](const Occurrence& each) {
      return values.domain(each.path, slot) != values.set(values.variable(slot).domain);
    });
  }

  /// Code that nothing is seen to call may be meant to run elsewhere, and then its calls land in other code.
  static bool jumpsFar(const Fault& fault, const Replay& run) {
    constexpr int kLargestDriverBytes = 0x1000;
    for (const Executed& step : llvm::reverse(run.steps)) {
      if (step.address == fault.burst)
        break;
      if (fault.burst && !step.modelled && std::abs(step.address - *fault.burst) > kLargestDriverBytes)
        return true;
    }
    return false;
  }

  bool shows(Scenario scenario) {
    if (cycles_ == 0 || llvm::is_contained(tried_, scenario))
      return false;
    const Problem& problem = world_.domain.problem;
    options_.mostCycles = tried_.empty() ? std::max(kLaterTryCycles, cycles_ / 2) : kLaterTryCycles;
    tried_.push_back(scenario);
    Replay run = runScenario(problem, scenario, options_);
    cycles_ -= std::min(cycles_, run.cycles + kSetUpCycles);
    if (run.brokeAssumption)
      return false;
    evidence_.reached |= run.executed[sought_.at];
    evidence_.stopped |= run.stoppedAt == sought_.at && run.stop != Stop::CycleLimit;
    // Past a place that the prover could not follow, a fault may be only for want of the right fact.
    if (sought_.rule == Rule::Unfollowed)
      return evidence_.reached;
    if (scenario.guessed || faultIn(run) == nullptr ||
        ((problem.isPart || problem.mayHaveCallers) &&
         (hangsOnSlot() || hangsOnValues(faultIn(run)->fault, run))) ||
        (problem.isGuess &&
         (faultIn(run)->fault.rule == Rule::Interrupts || !sought_.fact.empty() || jumpsFar(sought_, run))))
      return false;
    // Whether the caller masks interrupts is not known, and that is only a warning.
    if (const auto mask = scenario.registers.find(Fact::Target::I);
        faultIn(run)->fault.rule == Rule::Interrupts && mask != scenario.registers.end() &&
        mask->second == 0 && problem.fact(Fact::Target::I) == nullptr)
      return false;

    const Fault found = faultIn(run)->fault;
    Replay smaller;
    scenario = shrink(world_, std::move(scenario), run, [&](const Scenario& candidate) {
      Replay trial = runScenario(problem, candidate, options_);
      const Observed* again = faultIn(trial);
      const bool same = again != nullptr && again->fault.shows(found) && again->fault.cycles == found.cycles;
      if (same)
        smaller = std::move(trial);
      return same;
    });
    if (!smaller.faults.empty())
      run = std::move(smaller);
    Observed shown = *faultIn(run);
    evidence_.shown = shown.fault.shows(sought_);
    if (evidence_.shown) {
      shown.fault.severity = suspicion_.fault.severity;
      shown.fault.fact = sought_.fact;
      shown.fault.message += sought_.cause;
    }
    evidence_.finding = explain(problem.map, scenario, run, shown, world_.record.crossingIndexes);
    evidence_.run = summarise(run);
    return true;
  }

  const World& world_;
  const Suspicion& suspicion_;
  Fault sought_;
  ReplayOptions options_;
  uint64_t& cycles_;
  std::vector<Scenario> tried_;
  Evidence evidence_;
};

} // namespace

ReplayOptions replayOptions(const World& world) {
  ReplayOptions options{.sparingStores = world.domain.sparingStores,
                        .decoders = world.record.decoders,
                        .summarised = world.record.summarised};
  for (const auto& [at, highs] : world.record.unknownPointers)
    options.unknownPointers.insert(at);
  for (const auto& [site, poll] : world.context.seen.polls)
    options.polls.insert(site.at);
  return options;
}

Scenario shrink(const World& world, Scenario scenario, const Replay& run,
                llvm::function_ref<bool(const Scenario&)> stillFails) {
  const Problem& problem = world.domain.problem;
  std::erase_if(scenario.cells, [&](const auto& cell) { return !run.read[cell.first]; });
  // A cell that is dropped holds its assembled byte, or 0, and that has to keep the facts.
  std::vector<uint16_t> spare;
  for (const auto& [cell, value] : scenario.cells)
    if (const Fact* fact = problem.factFor(cell);
        fact == nullptr || (!fact->slotTerm && fact->values.contains(problem.map.byte(cell))))
      spare.push_back(cell);
  const bool behindPointers = !world.domain.inputs.behind().empty();
  uint64_t tries = std::min<uint64_t>(64, kShrinkingCycles / (run.cycles + kSetUpCycles));
  for (std::vector<llvm::ArrayRef<uint16_t>> parts{spare};
       !behindPointers && !parts.empty() && tries > 0 && scenario.facts().size() > kShortWitness; --tries) {
    const llvm::ArrayRef<uint16_t> part = parts.front();
    parts.erase(parts.begin());
    Scenario candidate = scenario;
    for (uint16_t cell : part)
      candidate.cells.erase(cell);
    if (stillFails(candidate))
      scenario = std::move(candidate);
    else if (part.size() > 1)
      parts.insert(parts.end(), {part.take_front(part.size() / 2), part.drop_front(part.size() / 2)});
  }
  return scenario;
}

llvm::BitVector cellsInDoubt(const World& world) {
  constexpr size_t kMostTried = 4;
  constexpr uint64_t kTries = 4;
  ReplayOptions options = replayOptions(world);
  options.mostCycles = 10'000;
  llvm::BitVector cells(kAddresses);
  size_t tried = 0;
  for (const auto& [at, store] : world.record.doubtfulStores) {
    bool reached = false;
    bool tooFar = false;
    const bool matters = llvm::any_of(store.cells, [&](uint16_t cell) {
      const auto left = world.record.left.find(cell);
      return left != world.record.left.end() && !left->second.likely.empty() &&
             !world.domain.problem.reserved[cell];
    });
    for (uint64_t seed = 0; matters && tried < kMostTried && seed < kTries && !reached && !tooFar; ++seed)
      if (const Scenario scenario = findScenario(world, store.way, {Fill::Plain, seed}); !scenario.guessed) {
        const Replay run = runScenario(world.domain.problem, scenario, options);
        reached = run.executed[at];
        tooFar = run.stop == Stop::CycleLimit;
      }
    tried += matters ? 1 : 0;
    for (uint16_t cell : store.cells)
      cells[cell] = cells[cell] || !reached;
  }
  return cells;
}

Evidence seekWitness(const World& world, const Suspicion& suspicion, uint64_t& cycles) {
  return WitnessSeeker(world, suspicion, cycles).run();
}

} // namespace nibproof::prover
