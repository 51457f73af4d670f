// What all the paths of one exploration share, and what they leave behind for the witness search.
#pragma once

#include "verifier/prover/exec/suspicions.h"

namespace nibproof::prover {

/// Where the paths went and what they touched.
struct Record {
  bool needsSlotInX = false; ///< X's unknown entry value went to index the controller.
  bool outOfBudget = false;
  bool touchedCard = false;
  bool readLatch = false;
  std::optional<Occurrence> firstBurst;
  std::set<uint16_t> exits; ///< Those at which a path ended.
  llvm::BitVector executed{kAddresses};
  /// For each indexed read that may cross a page, the index values seen.
  std::map<uint16_t, ByteSet> crossingIndexes;
  /// High bytes that were assumed to point somewhere harmless, by instruction.
  std::map<uint16_t, std::vector<Value>> unknownPointers;
};

struct World {
  World(const spec::Problem& problem, Precision precision)
      : domain(problem, std::move(precision)), context{.spec = problem.spec, .drives35 = problem.drives35} {}

  /// Files the faults that the rules have raised on this path. Gives whether the path goes on.
  bool settle(const State& state, llvm::ArrayRef<Value> involved = {}) {
    return context.faults.empty() || suspicions.file(domain, context.faults, state, involved);
  }
  /// The path cannot be followed beyond the current instruction.
  void giveUp(const State& state, std::string reason, llvm::ArrayRef<Value> involved = {},
              std::string help = {}) {
    context.derail(Rule::Unfollowed, std::move(reason)).help = std::move(help);
    settle(state, involved);
  }

  Domain domain;
  rules::RuleContext context;
  Suspicions suspicions;
  Record record;
};

} // namespace nibproof::prover
