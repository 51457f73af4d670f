#include "verifier/prover/refine/evidence.h"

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
/// Further confirming runs are not started after this many cycles.
constexpr uint64_t kConfirmingCycles = 1'000'000;
constexpr uint64_t kSetUpCycles = 2'000;

ReplayOptions optionsFor(const World& world, const Fault* sought) {
  ReplayOptions options{sought};
  for (const auto& [at, highs] : world.record.unknownPointers)
    options.unknownPointers.insert(at);
  return options;
}

/// The machine's reads are all taken for polls, so of those only the ones that the prover found count.
bool isRealError(const Observed& observed) {
  const Fault& fault = observed.fault;
  return fault.severity == Severity::Error && fault.rule != Rule::ReadPoll && fault.rule != Rule::ReadGap;
}

/// The run's stores show that the processor fell behind the IWM, which no rule foresees.
std::optional<Finding> underrun(const AddressMap& map, const Scenario& scenario, const Replay& run) {
  for (const WatchedBurst& burst : run.bursts) {
    const std::optional<size_t> after = burst.log.underrunAfter;
    if (after && *after < burst.log.stores.size())
      return Finding{.rule = Rule::IwmHandshake,
                     .verdict = Verdict::Violated,
                     .place = map.place(burst.log.stores[*after].instruction),
                     .message = "this store comes after the IWM's buffer has run empty, which ends the write",
                     .witness = witnessFor(map, scenario, run)};
  }
  return std::nullopt;
}

std::optional<std::string> disagreement(const World& world, const Replay& run) {
  if (const auto error = llvm::find_if(run.faults, isRealError); error != run.faults.end())
    return error->fault.message;
  if (run.stop != Stop::Returned && run.stop != Stop::CycleLimit && run.stop != Stop::TooManyBursts)
    return "the machine stopped at " + world.domain.problem.map.instructionText(run.stoppedAt);
  for (uint32_t interval : run.intervals)
    if (!world.context.seen.intervals.contains(interval))
      return "two stores were " + std::to_string(interval) + " cycles apart";
  for (const WatchedBurst& burst : run.bursts)
    if (std::optional<std::string> wrong = burst.log.unfinished ? std::nullopt : discrepancy(burst))
      return wrong;
  return std::nullopt;
}

} // namespace

Evidence seekWitness(const World& world, const Suspicion& suspicion, uint64_t& cycles) {
  const Fault& sought = suspicion.fault;
  const ReplayOptions options = optionsFor(world, &sought);
  Evidence evidence;
  std::vector<Scenario> tried;
  const auto shows = [&](const Scenario& scenario) {
    if (cycles == 0 || llvm::is_contained(tried, scenario))
      return false;
    tried.push_back(scenario);
    const Replay run = runScenario(world.domain.problem, scenario, options);
    cycles -= std::min(cycles, run.cycles + kSetUpCycles);
    if (run.brokeAssumption)
      return false;
    evidence.reached |= run.executed[sought.at];
    evidence.stopped |= run.stoppedAt == sought.at && run.stop != Stop::CycleLimit;
    // Past a place that the prover could not follow, a fault may be only for want of the right fact.
    if (sought.rule == Rule::Unfollowed)
      return evidence.reached;
    auto observed =
        llvm::find_if(run.faults, [&](const Observed& seen) { return seen.fault.sameAs(sought); });
    if (observed == run.faults.end())
      observed = llvm::find_if(run.faults, [&](const Observed& seen) {
        return isRealError(seen) && llvm::any_of(world.suspicions.all(), [&](const Suspicion& other) {
                 return other.fault.sameAs(seen.fault);
               });
      });
    if (observed == run.faults.end())
      return false;
    Observed shown = *observed;
    if (shown.fault.sameAs(sought)) {
      if (sought.rule == Rule::ReadGap || sought.rule == Rule::ReadPoll)
        shown.fault.severity = sought.severity;
      shown.fault.fact = sought.fact;
    }
    evidence.finding = explain(world.domain.problem.map, scenario, run, shown, world.record.crossingIndexes);
    evidence.run = summarise(run);
    return true;
  };

  for (uint64_t seed = 0; seed < kSeeds && cycles > 0; ++seed)
    for (const Occurrence& occurrence : suspicion.occurrences) {
      Scenario scenario =
          findScenario(world, occurrence, seed < kPlainSeeds ? Fill::Plain : Fill::Seeded, seed);
      cycles -= std::min<uint64_t>(cycles, world.domain.values.variableCount());
      if (shows(scenario))
        return evidence;
      scenario.ownTrack = true;
      if (!scenario.nibbles.empty() && shows(scenario))
        return evidence;
    }
  return evidence;
}

Confirmation confirm(const World& world) {
  const Problem& problem = world.domain.problem;
  const ReplayOptions options = optionsFor(world, nullptr);
  const Occurrence toBurst = world.record.firstBurst.value_or(Occurrence{});
  Confirmation result;
  uint64_t cycles = 0;
  bool wrote = false;
  for (const auto& [fill, seed] : {std::pair{Fill::Plain, 0},
                                   {Fill::Most, 0},
                                   {Fill::Least, 0},
                                   {Fill::Seeded, 1},
                                   {Fill::Seeded, 2},
                                   {Fill::Seeded, 3}}) {
    if (cycles > (wrote || !world.record.firstBurst ? 1 : 12) * kConfirmingCycles)
      break;
    Scenario scenario = findScenario(world, toBurst, fill, seed);
    scenario.ownTrack = seed == 1 && !wrote && !scenario.nibbles.empty();
    const Replay run = runScenario(problem, scenario, options);
    cycles += run.cycles;

    const unsigned runs = result.run.runs + 1;
    if (!wrote)
      result.run = summarise(run);
    result.run.runs = runs;
    wrote |= !run.bursts.empty() && !run.brokeAssumption;

    if ((result.finding = underrun(problem.map, scenario, run)))
      return result;
    if (const std::optional<std::string> wrong =
            run.brokeAssumption ? std::nullopt : disagreement(world, run)) {
      result.finding = {.rule = Rule::Internal,
                        .verdict = Verdict::Unproved,
                        .place = problem.map.place(problem.entry),
                        .message = "nibproof has a bug: it proved this routine, but in the run " + *wrong,
                        .witness = witnessFor(problem.map, scenario, run),
                        .help = {"do not rely on the proof, and please report this with the source"}};
      return result;
    }
  }
  result.run.confirmed = wrote || !world.record.firstBurst;
  if (!result.run.confirmed)
    result.finding = {
        .rule = Rule::Coverage,
        .severity = Severity::Warning,
        .place = problem.map.place(problem.entry),
        .message = "proved, but no run of the machine got as far as writing, so no nibbles were compared",
        .help = {"give the inputs and a disk in a [[run]] table"}};
  return result;
}

} // namespace nibproof::prover
