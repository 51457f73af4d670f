// The faults that the rules raised during one exploration, each with some of the paths that led to it.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// One path on which a fault arose.
struct Occurrence {
  TrailId trail = 0;
  rules::CardId card = rules::kNoCard; ///< The one that is writing, if any.
  Narrowings path;
  llvm::SmallVector<Value, 3> involved; ///< The unknown values nearest to the fault.
};

/// A fault that may be real, or may come of the prover's own blurring. Only a replay tells.
struct Suspicion {
  rules::Fault fault;
  Severity raised =
      Severity::Error; ///< As the rule raised it, before it was weighed. A replay must reach that.
  std::vector<Occurrence> occurrences;
};

class Suspicions {
public:
  /// Empties `faults`, which arose in `state`. Gives whether the path goes on.
  bool file(Domain& domain, std::vector<rules::Fault>& faults, const State& state,
            llvm::ArrayRef<Value> involved);
  /// Once every path is in, lets the rules weigh each fault by all that they have seen.
  void review(const rules::RuleContext& context);

  const std::vector<Suspicion>& all() const { return all_; }
  bool anyError() const;
  /// Whether `allow` has silenced a warning of this rule.
  bool waived(Rule rule) const { return waived_.contains(rule); }
  /// The steps that had been spent when a fault first ended a path.
  std::optional<uint64_t> firstDerailment() const { return firstDerailment_; }

  /// The nibble before the one just stored, while that store's faults wait to be filed.
  Value previousStored;

private:
  std::vector<Suspicion> all_;
  std::set<Rule> waived_;
  std::optional<uint64_t> firstDerailment_;
};

} // namespace nibproof::prover
