// The prover's picture of a machine, and what this folder offers to work on it.
//
//   values.h   a byte: a constant, or a function of one unknown
//   state.h    registers, memory and switches at one point of a path
//   inputs.h   the state on entry, from the facts and the defaults
//   memory.h   loads and stores at addresses that are only partly known
//   lattice.h  join, leq and widen: one state that stands for several
//   trail.h    the decisions behind each state, for the witness search
//   burst_graph.h  the nibbles that the paths have stored
//
// States are values and cheap to copy. What they refer to lies in one Domain, which outlives them.
#pragma once

#include "verifier/prover/domain/burst_graph.h"
#include "verifier/prover/domain/inputs.h"
#include "verifier/prover/domain/trail.h"

namespace nibproof::prover {

/// Whether a register or cell has one of these values on entry.
struct InputCase {
  Fact::Target target = Fact::Target::Memory;
  uint16_t address = 0;
  ByteSet values;
  bool operator==(const InputCase&) const = default;
};

/// How much the exploration may blur. Each setting is sound; a failed proof is tried again with more.
struct Precision {
  /// Outside bursts and claims, close loops early, blur buffers, and let the paths of different slots merge.
  bool coarse = true;
  /// Make the assumptions that a whole driver needs, which are listed: rules::Default::PageZero and the three
  /// after it.
  bool trusting = false;
  bool keepApart = false; ///< Merge two paths only where nothing is lost by it.
  bool forSteps = false; ///< Keep the tie between a track and its copies, and a seek's index into its delays.
  std::set<uint16_t> unrolled; ///< Loops to run turn by turn, though their length is unknown.
  std::set<uint16_t> split;    ///< Instructions at which to try each value of one unknown operand.
  static constexpr size_t kMostCases = 3;
  std::vector<InputCase> cases; ///< Paths that differ in one of these never merge.
  bool operator==(const Precision&) const = default;
};

struct Domain {
  Domain(spec::Problem subject, Precision how)
      : problem(std::move(subject)), precision(std::move(how)),
        inputs(problem, values, assumptions, precision.trusting) {}
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;

  const ByteSet& possible(const State& state, Value value) { return values.possible(state.path, value); }
  /// For a default that a fact about `target` replaces.
  void assumeUnlessStated(rules::Default assumption, Fact::Target target) {
    if (problem.fact(target) == nullptr)
      assumptions.use(assumption);
  }
  void narrow(State& state, VarId var, const ByteSet& kept, bool tested = false) {
    trail.narrow(values, state, var, kept, tested);
  }

  const spec::Problem problem;
  Precision precision;
  Effort effort;
  rules::Assumptions assumptions;
  Values values{effort, assumptions};
  Inputs inputs;
  Trail trail;
  BurstGraph bursts;
  llvm::BitVector written{kAddresses}; ///< The cells that any state was given a value for by a store.
  llvm::BitVector sprayed{kAddresses}; ///< Those among them that were one of many which a store might hit.
  std::set<uint16_t> sparingStores;    ///< The instructions that were taken not to run on into code.
  /// What was read at an offset from a pointer that came in, by its two variables, the offset and the epoch.
  std::map<std::array<uint32_t, 4>, Value> fetched;
};

} // namespace nibproof::prover
