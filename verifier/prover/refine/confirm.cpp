#include "verifier/prover/refine/confirm.h"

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

/// Further runs are not started after this many cycles, once one has counted.
constexpr uint64_t kConfirmingCycles = 500'000;
/// Enough to spin up, recalibrate, seek and write a sector or a track.
constexpr uint64_t kBriefCycles = 4'000'000;
constexpr uint64_t kTryingCycles = 6'000'000;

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
  if (run.brokeAssumption)
    return std::nullopt;
  const auto isError = [](const Observed& seen) { return seen.fault.severity == Severity::Error; };
  if (const auto error = llvm::find_if(run.faults, isError); error != run.faults.end())
    return error->fault.message;
  if (run.stop != Stop::Returned && run.stop != Stop::CycleLimit && run.stop != Stop::TooManyBursts)
    return "the machine stopped at " + world.domain.problem.map.instructionText(run.stoppedAt);
  for (uint32_t interval : run.seen.intervals)
    if (!world.context.seen.intervals.contains(interval))
      return "two stores were " + std::to_string(interval) + " cycles apart";
  for (const WatchedBurst& burst : run.bursts)
    if (std::optional<std::string> wrong = burst.log.unfinished ? std::nullopt : discrepancy(burst))
      return wrong;
  return std::nullopt;
}

class Confirmer {
public:
  explicit Confirmer(const World& world)
      : world_(world), problem_(world.domain.problem), options_(replayOptions(world)) {}

  Confirmation run() {
    std::vector<Occurrence> ways;
    for (const auto& [at, way] : world_.record.bursts)
      ways.push_back(way);
    if (ways.empty())
      ways.push_back(world_.record.lastTouch);
    options_.mostCycles = kBriefCycles;
    options_.hurries = true;
    size_t next = 0;
    for (const auto& [fill, seed] : {std::pair{Fill::Plain, 0},
                                     {Fill::Most, 0},
                                     {Fill::Least, 0},
                                     {Fill::Seeded, 1},
                                     {Fill::Seeded, 2},
                                     {Fill::Seeded, 3}}) {
      // The plain run is made for each burst that no run has reached. The others take the bursts in turn.
      for (auto burst = world_.record.bursts.begin();
           fill == Fill::Plain && burst != world_.record.bursts.end(); ++burst)
        if ((counted_ == 0 || !reached_.contains(burst->first.at)) && cycles_ < kTryingCycles &&
            !tryPath(burst->second, {fill, 0, world_.record.readLatch}))
          return std::move(result_);
      if (cycles_ > (counted_ != 0 ? kConfirmingCycles : kTryingCycles) ||
          (fill == Fill::Plain && !world_.record.bursts.empty()))
        continue;
      const bool missed = seed == 1 && reached_.empty();
      if (!tryPath(ways[next++ % ways.size()],
                   {fill, static_cast<uint64_t>(seed),
                    world_.record.readLatch && (!reached_.empty() || seed == 0)},
                   missed))
        return std::move(result_);
    }
    if (counted_ == 0 && unfinished_ && !problem_.intends.endless) {
      options_.mostCycles = ReplayOptions().mostCycles;
      if (!tryScenario(Scenario(*unfinished_)))
        return std::move(result_);
    }
    conclude();
    return std::move(result_);
  }

private:
  bool tryPath(const Occurrence& way, const SearchOptions& search, bool ownTrack = false) {
    Scenario scenario = findScenario(world_, way, search);
    scenario.ownTrack = ownTrack && !scenario.nibbles.empty();
    return tryScenario(scenario);
  }

  bool reachesTimedCode(const Replay& run) const {
    const Observations& seen = world_.context.seen;
    return !seen.bursts.empty()   ? !run.seen.bursts.empty()
           : !seen.claims.empty() ? !run.seen.claims.empty()
           : !seen.reads.empty()  ? !run.seen.reads.empty()
                                  : seen.steps.empty() || !run.seen.steps.empty();
  }

  /// Gives false if the run shows something wrong.
  bool tryScenario(const Scenario& scenario) {
    const Replay run = runScenario(problem_, scenario, options_);
    // Inputs that make no difference to a long run are not worth varying further.
    cycles_ += run.cycles > kConfirmingCycles && run.cycles == std::exchange(lastCycles_, run.cycles)
                   ? kTryingCycles
                   : run.cycles;
    const bool reaches = !run.brokeAssumption && reachesTimedCode(run);
    const bool counts = reaches && run.stop == Stop::Returned;
    if (counted_ == 0 && (counts || reached_.empty()))
      result_.run = summarise(run);
    counted_ += counts ? 1 : 0;
    result_.run.runs = counted_;
    const bool firstToWrite = reached_.empty() && !run.seen.bursts.empty();
    if (reaches)
      reached_.insert(run.seen.bursts.begin(), run.seen.bursts.end());
    if (run.stop == Stop::CycleLimit && !run.brokeAssumption && (!unfinished_ || (reaches && firstToWrite)))
      unfinished_ = scenario;

    if ((result_.finding = underrun(problem_.map, scenario, run)))
      return false;
    const std::optional<std::string> wrong = disagreement(world_, run);
    if (!wrong)
      return true;
    ReplayOptions thorough = options_;
    thorough.hurries = false;
    const Scenario least =
        shrink(world_, scenario, runScenario(problem_, scenario, thorough), [&](const Scenario& candidate) {
          return disagreement(world_, runScenario(problem_, candidate, options_)) == wrong;
        });
    result_.finding = {.rule = Rule::Internal,
                       .verdict = Verdict::Unproved,
                       .place = problem_.map.place(problem_.entry),
                       .message = "nibproof has a bug: it proved this routine, but in the run " + *wrong,
                       .witness = witnessFor(problem_.map, least, run),
                       .help = {"do not rely on the proof, and please report this with the source"}};
    return false;
  }

  void conclude() {
    result_.run.confirmed = counted_ != 0;
    if (result_.run.confirmed)
      return;
    const bool neverWrote = reached_.empty() && !world_.record.bursts.empty();
    result_.finding = {
        .rule = Rule::Coverage,
        .severity = neverWrote ? Severity::Warning : Severity::Note,
        .place = problem_.map.place(problem_.entry),
        .message =
            neverWrote
                ? "proved, but no run of the machine got as far as writing, so no nibbles were compared"
                : "proved, but not confirmed: no run of the machine both reached the timed code and returned",
        .help = {"give the inputs and a disk in a [[run]] table"}};
  }

  const World& world_;
  const Problem& problem_;
  ReplayOptions options_;
  Confirmation result_;
  uint64_t cycles_ = 0;
  uint64_t lastCycles_ = 0;
  unsigned counted_ = 0;
  std::set<uint16_t> reached_; ///< Bursts.
  std::optional<Scenario>
      unfinished_; ///< It had not returned when it was stopped. One that wrote, for choice.
};

} // namespace

Confirmation confirm(const World& world) { return Confirmer(world).run(); }

} // namespace nibproof::prover
