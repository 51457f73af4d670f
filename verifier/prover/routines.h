// The routines of one program, explored together for one CPU.
//
// Any routine may be called after any other, so each has to start from whatever they all may leave in memory.
// That is found from below: first each is explored on the program as assembled, then again with what the
// first round left, until nothing grows.
#pragma once

#include "verifier/prover/engine/survey.h"
#include "verifier/prover/install.h"
#include "verifier/prover/parts.h"
#include "verifier/prover/refine/inquiry.h"

#include <deque>

namespace nibproof::prover {

struct Routine {
  enum class Kind : uint8_t {
    Declared,
    Found,      ///< Where the user names no entry, these are checked.
    Undeclared, ///< Where the user does, these are explored only for what they store and reach.
    Part,       ///< Of a routine that is Split.
    Split,      ///< Too large to follow, or a small piece of such a program. See parts.h.
  };

  spec::Entry entry;
  Kind kind = Kind::Found;
  llvm::BitVector reach; ///< The instructions that its bytes lead to.
  Flow flow;
  std::optional<std::string> unusable; ///< Why its facts cannot be started from.
  std::unique_ptr<Inquiry> writes;     ///< Null if so, or if another routine runs it.

  llvm::BitVector inDoubt;        ///< Cells whose leftovers may come of a path that no input takes.
  uint64_t steps = 0;             ///< Over all rounds.
  uint64_t firstSteps = 0;        ///< Of its first exploration.
  std::optional<Remark> obstacle; ///< Why it was Split, if it was tried whole.
  std::set<uint16_t> prelude;     ///< For a Part that is one burst.
  bool skimmed = false;           ///< It is one of many, and has only a share of the budget.

  bool isLarge() const { return kind != Kind::Split && prelude.empty() && reach.count() > kLargestDriver; }

  const World& world() const { return writes->world(); }
};

class Routines {
public:
  Routines(const Installed& installed, const spec::CheckSpec& spec, Cpu cpu);

  const AddressMap& map() const { return map_; }
  const Survey& survey() const { return survey_; }
  const Installed& installed() const { return installed_; }
  const spec::CheckSpec& spec() const { return spec_; }
  std::deque<Routine>& all() { return routines_; }
  const std::deque<Routine>& all() const { return routines_; }

  const llvm::BitVector& rest() const { return rest_; }

  bool reaches(const Routine& routine, llvm::function_ref<bool(const Instruction&)> test) const;
  /// Whether its code looks as if it had to do with the disk or a claim.
  bool looksTimed(const Routine& routine) const;
  /// Its own, and for a routine that is checked, those that name no entry.
  std::vector<spec::Promise> promisesOf(const Routine& routine) const;
  /// What its proof takes on trust of the other routines.
  rules::Assumptions assumedOfOthers(const Routine& routine) const;

private:
  void find();
  void add(spec::Entry entry, Routine::Kind kind);
  bool exploreAll();
  std::vector<uint16_t> split(Routine& routine);
  void splitOthers();
  void addPart(uint16_t address, Routine::Kind kind);
  void addPartsOfGuesses(std::vector<uint16_t> entries);
  bool splitFailed();
  /// Whether it was only found in a binary's gaps, and so may be data.
  bool isGuess(const Routine& routine) const;
  /// Whether it names a switch or holds a claim. For looksTimed(), an index that may reach a switch will do.
  bool isPlainlyTimed(const Routine& routine) const;
  bool maySplit(const Routine& routine) const;
  bool mayWrite(const Routine& routine) const;
  bool exploreFirst();
  bool retrySkimmed();
  bool exploreAgain(bool withUnexecuted);
  void explore(Routine& routine, const spec::Problem& problem) const;
  spec::Problem problemFor(const Routine& routine, bool withUnexecuted) const;
  void takeStock(bool keeps);
  void addLeftovers(spec::Leftovers& all, const Routine& writer) const;
  void findSoleCopiers();
  void addUnfollowedStores(spec::Problem& problem, const Routine& routine, bool withUnexecuted) const;
  void addPatchedSlots(spec::Problem& problem) const;
  bool isStray(const Routine& writer, uint16_t cell) const;

  const Installed& installed_;
  const spec::CheckSpec& spec_;
  AddressMap map_;
  Survey survey_;
  std::deque<Routine> routines_;
  std::set<uint16_t> soleCopiers_;
  unsigned round_ = 0;
  // What takeStock() has found.
  std::shared_ptr<const spec::Leftovers> left_;
  llvm::BitVector followed_; ///< The instructions that some exploration ran, or showed to be dead.
  std::vector<const Routine*> unfinished_; ///< Those with paths that were not followed to their ends.
  llvm::BitVector rest_{kAddresses}; ///< The instructions that Split routines may run outside their parts.
  llvm::BitVector patchedByRest_{kAddresses}; ///< The cells that they were seen to store to before that.
  bool crowded_ = false;                      ///< Only the parts are explored.
};

} // namespace nibproof::prover
