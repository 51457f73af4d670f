// What all the paths of one exploration share, and what they leave behind for the witness search.
#pragma once

#include "verifier/model/line_timing.h"
#include "verifier/prover/domain/lattice.h"
#include "verifier/prover/exec/delay.h"
#include "verifier/prover/exec/suspicions.h"
#include "verifier/spec/call_summary.h"

namespace nibproof::prover {

/// Where the paths went and what they touched.
struct Record {
  /// A store to the program's own cells on a path that may be spurious.
  struct DoubtfulStore {
    Occurrence way;
    std::set<uint16_t> cells;
  };

  struct TableRead {
    uint16_t at = 0;
    Value index;
  };

  std::optional<spec::Inference> wanted; ///< The exploration has to start again with this.
  std::optional<InputCase> wantedCase;   ///< Or with this.
  bool outOfBudget = false;
  bool cutShort = false; ///< Some path was not followed to its end.
  bool exited = false;   ///< Some path ended at an `;@ exit`.
  bool ends = false;     ///< Some path did that, or returned.
  bool touchedCard = false;
  bool readLatch = false;
  bool hooked = false;                   ///< The Monitor's input or output vector was aimed into the program.
  std::optional<uint16_t> costliestLoop; ///< Its head, if the budget ran out.
  /// A way to each burst, by the instruction that begins it and the call that leads there.
  std::map<rules::Site, Occurrence> bursts;
  std::map<rules::Site, std::set<uint16_t>> callsAround; ///< By each first store of a burst.
  Occurrence lastTouch; ///< A way to the first run of the controller access that was met last.
  llvm::BitVector executed{kAddresses};
  llvm::BitVector writing{kAddresses}; ///< Those that ran in a burst.
  ByteSet readThrough;                 ///< The cells of page zero that were used as a pointer to read,
  ByteSet storedThrough;               ///< and to store.
  std::set<uint16_t> pointerCells;     ///< Those that held an unknown pointer on entry.
  /// For each indexed read that may cross a page, the index values seen.
  std::map<uint16_t, ByteSet> crossingIndexes;
  /// High bytes that were assumed to point somewhere harmless, by instruction.
  std::map<uint16_t, std::vector<Value>> unknownPointers;
  std::set<uint16_t> decoders; ///< The reads of a table whose index was assumed to be a valid nibble.
  std::set<VarId> comparedWithSlot;
  /// The calls and jumps to code that was not followed.
  std::map<uint16_t, spec::CallSummary> summarised;
  /// The cells that got a copy of one of the program's, by how far it moved.
  std::map<uint16_t, std::set<uint16_t>> copies;
  llvm::BitVector patched{kAddresses};     ///< The cells that were stored to by name in any other way.
  llvm::BitVector filled{kAddresses};      ///< The cells of buffers that were stored to one by one.
  std::map<uint16_t, spec::Leftover> left; ///< What the cells that were written hold when a path ends.
  std::map<uint16_t, DoubtfulStore> doubtfulStores; ///< By instruction.
  /// The states in which each of Problem::watched was entered, other than from another of them; and
  /// those in which Problem::watchedAt was reached.
  std::map<uint16_t, std::vector<State>> calls;
  bool stepsElsewhere = false; ///< A phase came on outside those calls.
  bool endsMidCount = false;   ///< Some path ended while a rule was still counting.
  /// For each of Problem::placedFacts whose place was reached, whether it could hold on some path.
  std::map<size_t, bool> placedFactsMet;
  /// The last read of the program's own data that each variable was the index of.
  llvm::DenseMap<VarId, TableRead> tableReads;
  std::map<uint16_t, std::vector<Value>> tableIndexes; ///< The same the other way round, with all the reads.
  /// For a read whose entries lead to jumps, the indexes of those that can be meant, if others are possible.
  std::map<uint16_t, ByteSet> jumpIndexes;

  /// A read of a table of nibbles whose index may be past its end.
  struct Overrun {
    uint16_t table = 0;
    VarId index = 0;
    ByteSet beyond; ///< The values of `index` for which it is.
  };
  llvm::DenseMap<VarId, Overrun> overruns;    ///< By the variable of what was read.
  std::map<uint16_t, DataTable> nibbleTables; ///< By indexed read; of length 0 where it reads something else.

  LineTimings lines; ///< If the spec asks for them.

  llvm::BitVector read{kAddresses}; ///< The cells that may have been read as data, from a known base.
  bool readAnywhere = false;        ///< Some read had no known base.

  static constexpr unsigned kShortestCopy = 8;
  /// The cells in a stretch that was copied as a whole, and not just filled from a table.
  llvm::BitVector copied{kAddresses};
  std::map<uint16_t, std::set<uint16_t>> copiers; ///< The stores that made `copies`, by the same distance.
  void addCopy(uint16_t store, uint16_t from, uint16_t to);
};

struct World {
  World(spec::Problem problem, Precision precision, rules::Family family)
      : domain(std::move(problem), std::move(precision)), context{.problem = domain.problem,
                                                                  .assumptions = domain.assumptions,
                                                                  .family = family,
                                                                  .forgetsDrive = domain.precision.coarse} {}

  /// Files the faults that the rules have raised on this path. Gives whether the path goes on.
  bool settle(const State& state, llvm::ArrayRef<Value> involved = {});
  /// The path cannot be followed beyond the current instruction.
  void giveUp(const State& state, std::string reason, llvm::ArrayRef<Value> involved = {},
              std::string help = {}) {
    context.derail(Rule::Unfollowed, std::move(reason)).help = std::move(help);
    settle(state, involved);
  }
  /// The same, because of an input of which nothing is known.
  void askForFact(const State& state, std::string reason, llvm::ArrayRef<Value> involved) {
    context.derail(Rule::Unfollowed, std::move(reason)).wantsFact = true;
    settle(state, involved);
  }
  /// The path ends, and other routines may find what it leaves in memory.
  void noteLeftovers(const State& state) { note(state, false); }
  /// The path goes on, but another routine may run now. A pointer that is set for this call is no leftover.
  void noteVariables(const State& state) { note(state, true); }

  Domain domain;
  rules::RuleContext context;
  Suspicions suspicions;
  Record record;
  RegisterFile onEntry;
  LoopMemory loops;
  bool seeded = false;              ///< `loops` began as an earlier exploration's.
  std::map<uint16_t, Delay> delays; ///< For each address that was called.
  bool inWatched = false;           ///< The instruction being run is within one of Record::calls.

  /// The last read of a known address, which the next instruction may be about to copy.
  struct {
    uint16_t next = 0;
    llvm::SmallVector<uint16_t, 4> from;
  } lastLoad;

private:
  void note(const State& state, bool onlyAssembled);
};

} // namespace nibproof::prover
