// What all the paths of one exploration share, and what they leave behind for the witness search.
#pragma once

#include "verifier/prover/inputs.h"
#include "verifier/prover/trail.h"

namespace nibproof::prover {

/// How much the exploration may blur. Each setting is sound; a failed proof is tried again with more.
struct Precision {
  bool xIsSlot = false;
  bool keepApart = false;      ///< Merge two paths only where nothing is lost by it.
  std::set<uint16_t> unrolled; ///< Loops to run turn by turn, though their length is unknown.
  std::set<uint16_t> split;    ///< Instructions at which to try each value of one unknown operand.
  bool operator==(const Precision&) const = default;
};

/// One path on which a fault arose.
struct Occurrence {
  TrailId trail = 0;
  uint8_t card = Card::kNone;
  llvm::SmallVector<Value, 3> involved; ///< The unknown values nearest to the fault.
};

/// A fault that may be real. Only a replay tells.
struct Suspicion {
  Fault fault;
  std::vector<Occurrence> occurrences;
};

struct World {
  World(const Problem& subject, Precision how)
      : problem(subject), precision(std::move(how)),
        inputs(subject, values, precision.xIsSlot), rules{.spec = subject.spec,
                                                          .drives35 = subject.drives35} {}

  const Problem& problem;
  Precision precision;
  Values values;
  Inputs inputs;
  Trail trail;
  RuleContext rules;

  std::vector<Suspicion> suspicions;
  bool needsSlotInX = false; ///< X's unknown entry value went to index the controller.
  bool outOfBudget = false;
  /// Once a path has derailed there will be no proof at this precision, and exploring stops at this much
  /// work.
  uint64_t patience = UINT64_MAX;
  bool touchedCard = false;
  bool readLatch = false;
  std::optional<Occurrence> firstBurst;
  std::set<uint16_t> exits; ///< Those at which a path ended.
  llvm::BitVector executed{kAddresses};
  llvm::BitVector written{kAddresses};
  /// For each indexed read that may cross a page, the index values seen.
  std::map<uint16_t, ByteSet> crossingIndexes;
  /// High bytes that were assumed to point somewhere harmless, by instruction.
  std::map<uint16_t, std::vector<Value>> unknownPointers;

  const ByteSet& possible(const State& state, Value value) { return values.possible(state.path, value); }
  void narrow(State& state, VarId var, const ByteSet& kept) { trail.narrow(values, state, var, kept); }

  /// Files the faults that the rules have raised on this path. Gives whether the path goes on.
  bool settle(const State& state, llvm::ArrayRef<Value> involved = {}) {
    return rules.faults.empty() || file(state, involved);
  }
  /// The path cannot be followed beyond the current instruction.
  void giveUp(const State& state, std::string reason, llvm::ArrayRef<Value> involved = {},
              std::string help = {});

  /// The nibble before the one just stored, while that store's faults wait to be filed.
  Value previousStored;

private:
  bool file(const State& state, llvm::ArrayRef<Value> involved);
};

} // namespace nibproof::prover
