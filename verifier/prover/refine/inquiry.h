// One family of rules, judged for one routine.
//
// The routine is explored coarsely first. A fault that a replay shows is a violation. One that no replay
// shows may come from the prover's own blurring, so it tries again more finely where the fault points, until
// the fault goes, nothing finer is left, or the budget is spent. So each suspicion ends in one of three ways:
// shown at its own severity, refuted by a finer exploration, or reported as a doubt.
#pragma once

#include "verifier/model/results.h"
#include "verifier/prover/engine/attempt.h"
#include "verifier/prover/refine/evidence.h"

namespace nibproof::prover {

class Inquiry {
public:
  /// Does all the exploring. `budget` is in steps. `earlier` is of the same routine, and may be null only for
  /// the writes. If `brief`, a long exploration that was cut short is not refined.
  Inquiry(const spec::Problem& problem, rules::Family family, const World* earlier, Flow& flow,
          uint64_t budget, bool brief = false);

  const World& world() const { return *world_; }
  World& world() { return *world_; }
  /// With one for each cycle of a replay.
  uint64_t steps() const;
  bool violated() const { return violated_; }
  /// Whether every path was followed to its end.
  bool complete() const { return !world_->record.outOfBudget && !world_->record.cutShort; }
  /// Whether the rule is kept on every path, with no warning left, allowed or not.
  bool holds(Rule rule) const;
  /// Whether a replay showed an error in the burst that begins here.
  bool spoils(uint16_t burst) const;
  /// The first thing that cut a path short.
  Remark obstacle() const;
  /// The replay of the first violation.
  const std::optional<RunSummary>& run() const { return run_; }

  /// What was shown, and what could not be ruled out. To `advise` is to look for facts that would help.
  std::vector<Finding> findings(bool advise);

private:
  struct Shown {
    const Suspicion* suspicion;
    Finding finding;
  };
  struct Doubt {
    const Suspicion* suspicion;
    bool real; ///< A replay met the same obstacle.
  };

  bool fails(const rules::Fault& fault) const;
  void unrollEndless();
  void tryInstead(const spec::Problem& problem, const Precision& precision, uint64_t most);
  void separateSlots();
  Evidence startNearer(const Suspicion& suspicion);
  void judge();
  bool settled() const;
  std::vector<Precision> finer() const;
  bool refine();
  Finding outOfBudget() const;
  Finding reportDoubt(const Doubt& doubt);

  const spec::CheckSpec& spec_;
  rules::Family family_;
  Flow& flow_;
  const uint64_t allowance_;
  uint64_t budget_;
  uint64_t forgone_ = 0;
  uint64_t minorBudget_;
  uint64_t cycles_; ///< For replays.
  std::unique_ptr<World> world_;
  std::vector<Precision> tooCostly_;
  std::vector<Shown> shown_;
  std::vector<Doubt> doubts_;
  std::optional<RunSummary> run_;
  bool violated_ = false;
  bool ranOut_ = false;
};

} // namespace nibproof::prover
