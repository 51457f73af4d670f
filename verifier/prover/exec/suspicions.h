// The faults that the rules raised during one exploration, each with some of the paths that led to it.
#pragma once

#include "verifier/prover/domain/domain.h"

namespace nibproof::prover {

/// One path on which a fault arose.
struct Occurrence {
  TrailId trail = 0;
  uint8_t card = Card::kNone;
  llvm::SmallVector<Value, 3> involved; ///< The unknown values nearest to the fault.
};

/// A fault that may be real, or may come of the prover's own blurring. Only a replay tells.
struct Suspicion {
  rules::Fault fault;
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
  /// The steps that had been spent when a fault first ended a path.
  std::optional<uint64_t> firstDerailment() const { return firstDerailment_; }

  /// The nibble before the one just stored, while that store's faults wait to be filed.
  Value previousStored;

private:
  std::vector<Suspicion> all_;
  std::optional<uint64_t> firstDerailment_;
};

} // namespace nibproof::prover
