#include "verifier/prover/routines.h"

#include "support/parallel.h"
#include "verifier/prover/refine/evidence.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// A routine that is explored only for what it stores gets this share of the budget.
constexpr uint64_t kSideShare = 30;
/// And one that may be split, or is a part, this.
constexpr uint64_t kLargeShare = 4;
/// A binary with more routines than this that use the disk, and that nothing leads to, is taken by parts at
/// once.
constexpr ptrdiff_t kMostGuesses = 6;
/// Where more routines than this are found that look timed, each is first skimmed, on this share of the
/// budget. They get the rest only if few need it: many that fail have one cause as a rule, which no budget
/// removes.
constexpr size_t kMostUnskimmed = 12;
constexpr uint64_t kSkimShare = 30;
constexpr size_t kMostRetried = 6;

/// Whether the routine would be explored any differently.
bool differs(const World& world, const Problem& now) {
  const Problem& before = world.domain.problem;
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  llvm::BitVector freed = now.changeable;
  freed.reset(before.changeable) &= consulted;
  for (unsigned cell : freed.set_bits())
    if (!before.leftIn(cell).value_or(Leftover()).possible.full())
      return true;
  for (const llvm::BitVector cells = llvm::BitVector(consulted) &= now.left->cells();
       unsigned cell : cells.set_bits()) {
    // Of page zero nothing is assumed, so what is left there tells only where a pointer aims, or that it is
    // no slot.
    const bool matters = cell >= kStackPage || now.map.holds(cell) ||
                         world.record.pointerCells.contains(cell) || before.factFor(cell) != nullptr ||
                         world.record.cutShort;
    if (const auto left = matters ? now.leftIn(cell) : std::nullopt; left && left != before.leftIn(cell))
      return true;
  }
  return false;
}

} // namespace

Routines::Routines(const Installed& installed, const CheckSpec& spec, Cpu cpu)
    : installed_(installed), spec_(spec), map_(installed.program, cpu),
      survey_(map_, spec, installed.images()) {
  find();
  findSoleCopiers();
  if (llvm::count_if(routines_, [&](const Routine& each) { return isGuess(each) && looksTimed(each); }) >
      kMostGuesses)
    splitOthers();
  const auto maySkim = [&](const Routine& each) {
    return each.kind == Routine::Kind::Found && looksTimed(each) && !maySplit(each);
  };
  if (static_cast<size_t>(llvm::count_if(routines_, maySkim)) > kMostUnskimmed)
    for (Routine& routine : routines_)
      routine.skimmed = maySkim(routine);
  // What a routine that was then split has left may be nonsense, so the rounds start again.
  while (!exploreAll())
    for (Routine& routine : routines_)
      if (round_ != 0)
        routine.writes.reset();
}

/// Gives false if a routine had to be split or tried in full, and so all has to start again.
bool Routines::exploreAll() {
  round_ = 0;
  if (!exploreFirst() || retrySkimmed())
    return false;
  // A store that has not run yet may run once the leftovers have grown, and is then known better than by its
  // name.
  for (const bool withUnexecuted : {false, true})
    while (exploreAgain(withUnexecuted)) {
      ++round_;
      if (splitFailed())
        return false;
    }
  return true;
}

void Routines::add(Entry entry, Routine::Kind kind) {
  llvm::BitVector reach = survey_.reach(entry.address);
  routines_.push_back({std::move(entry), kind, std::move(reach), Flow(map_, spec_)});
}

void Routines::find() {
  for (const Entry& entry : spec_.entries)
    add(entry, Routine::Kind::Declared);
  const bool named = llvm::any_of(spec_.entries, [](const Entry& entry) { return !entry.included; });
  for (uint16_t address : survey_.roots(spec_.entries))
    add({map_.routineName(address), address}, named ? Routine::Kind::Undeclared : Routine::Kind::Found);
}

bool Routines::reaches(const Routine& routine, llvm::function_ref<bool(const Instruction&)> test) const {
  for (unsigned address : routine.reach.set_bits())
    if (test(map_.instruction(address)))
      return true;
  return false;
}

bool Routines::isPlainlyTimed(const Routine& routine) const {
  return reaches(routine, [](const Instruction& use) { return namedSwitch(use).has_value(); }) ||
         llvm::any_of(spec_.claims, [&](const CycleClaim& claim) { return routine.reach[claim.from]; });
}

bool Routines::looksTimed(const Routine& routine) const {
  return isPlainlyTimed(routine) || reaches(routine, [](const Instruction& use) {
           return use.indexed() && use.operand > kSlotSwitches - 256 && use.operand < kSlotSwitches + 128;
         });
}

std::vector<Promise> Routines::promisesOf(const Routine& routine) const {
  const bool isSubject =
      !spec_.ensures.empty() && routine.kind != Routine::Kind::Undeclared &&
      (routine.kind == Routine::Kind::Declared || routines_.size() == 1 || looksTimed(routine));
  std::vector<Promise> own;
  llvm::copy_if(spec_.ensures, std::back_inserter(own), [&](const Promise& promise) {
    return promise.entry ? promise.entry == routine.entry.address && routine.kind != Routine::Kind::Undeclared
                         : isSubject;
  });
  return own;
}

void Routines::explore(Routine& routine, const Problem& problem) const {
  if ((routine.unusable = unusableFact(problem)))
    return;
  const bool side = routine.kind == Routine::Kind::Undeclared ||
                    (routine.kind == Routine::Kind::Found && !routine.skimmed && !isPlainlyTimed(routine));
  const bool mayBeSplit = maySplit(routine);
  const uint64_t budget =
      spec_.budgetSteps() / ((mayBeSplit && routine.isLarge() && !side) || routine.kind == Routine::Kind::Part
                                 ? kLargeShare
                             : routine.skimmed ? kSkimShare
                                               : 1);
  const auto inquire = [&](uint64_t steps) {
    routine.writes = std::make_unique<Inquiry>(
        problem, Family::Writes, routine.writes ? &routine.world() : nullptr, routine.flow, steps,
        routine.kind == Routine::Kind::Undeclared || routine.skimmed ||
            (mayBeSplit && routine.kind != Routine::Kind::Part));
    routine.steps += routine.writes->steps();
    routine.inDoubt = cellsInDoubt(routine.world());
  };
  // One that calls a whole driver would only run out later.
  const bool hopeless =
      routine.kind == Routine::Kind::Undeclared && llvm::any_of(routines_, [&](const Routine& callee) {
        return callee.kind == Routine::Kind::Declared && routine.reach[callee.entry.address] &&
               callee.firstSteps > budget / kSideShare;
      });
  inquire(hopeless ? budget / kSideShare / kSideShare : side ? budget / kSideShare : budget);
  // A guess that names no switch, and yet touches one, is most likely data.
  if (side && routine.kind == Routine::Kind::Found && !isGuess(routine) &&
      routine.world().record.touchedCard && !routine.writes->complete())
    inquire(budget);
}

/// What looked like a routine of its own may be reached through a vector, so the surest are explored first.
bool Routines::exploreFirst() {
  const size_t sure = std::min(routines_.size(), std::max<size_t>(spec_.entries.size(), 1));
  llvm::BitVector executed(kAddresses);
  for (const auto& [first, end] : {std::pair{size_t{0}, sure}, {sure, routines_.size()}}) {
    takeStock(false);
    std::vector<std::pair<Routine*, Problem>> work;
    for (size_t index = first; index < end; ++index)
      if (const Routine& routine = routines_[index]; routine.writes)
        executed |= routine.world().record.executed;
      else if (routine.kind == Routine::Kind::Part ||
               (routine.kind != Routine::Kind::Split && !executed[routine.entry.address]))
        work.emplace_back(&routines_[index], problemFor(routines_[index], false));
    forEachInParallel(work.size(), [&](size_t index) { explore(*work[index].first, work[index].second); });
    for (Routine* routine : llvm::make_first_range(work))
      if (routine->kind != Routine::Kind::Declared && routine->kind != Routine::Kind::Part &&
          executed[routine->entry.address])
        routine->writes.reset();
      else if (routine->writes) {
        executed |= routine->world().record.executed;
        routine->firstSteps = routine->world().domain.effort.steps();
      }
    if (splitFailed())
      return false;
  }
  return true;
}

/// Gives whether any has to be explored again.
bool Routines::retrySkimmed() {
  std::vector<Routine*> failed;
  for (Routine& routine : routines_)
    if (routine.skimmed && routine.writes && !routine.writes->violated() &&
        (!routine.writes->complete() || routine.world().suspicions.anyError()))
      failed.push_back(&routine);
  const bool few = failed.size() <= kMostRetried;
  for (Routine& routine : routines_)
    routine.skimmed &= !few && llvm::is_contained(failed, &routine);
  for (Routine* routine : few ? failed : std::vector<Routine*>())
    routine->writes.reset();
  return few && !failed.empty();
}

bool Routines::exploreAgain(bool withUnexecuted) {
  takeStock(true);
  std::vector<std::pair<Routine*, Problem>> work;
  for (Routine& routine : routines_) {
    if (!routine.writes)
      continue;
    Problem problem = problemFor(routine, withUnexecuted);
    const Domain& before = routine.world().domain;
    // A violation stands whatever else may be in memory, and what is in the way of a proof only gets worse.
    // But an operand that has turned out to be patched with the slot was not meant as it stood.
    const bool lost = routine.writes->violated() || routine.world().record.outOfBudget ||
                      (!routine.writes->complete() &&
                       (routine.kind == Routine::Kind::Undeclared || before.effort.steps() > kCheapSteps));
    const bool patched = llvm::any_of(problem.calleeFacts, [&](const Fact& fact) {
      return before.inputs.consulted()[fact.first] && before.problem.factFor(fact.first) == nullptr;
    });
    // Nor does a violation stand on inputs that a caller, which has only now come to light, may never give.
    const bool called = problem.mayHaveCallers && !before.problem.mayHaveCallers &&
                        routine.world().record.touchedCard && !routine.world().record.outOfBudget;
    if (patched || called || (!lost && differs(routine.world(), problem)))
      work.emplace_back(&routine, std::move(problem));
  }
  forEachInParallel(work.size(), [&](size_t index) { explore(*work[index].first, work[index].second); });
  return !work.empty();
}

Problem Routines::problemFor(const Routine& routine, bool withUnexecuted) const {
  const auto mayCall = [&](const Routine& other) {
    return &other != &routine && other.writes &&
           (llvm::is_contained(unfinished_, &other) || other.world().record.hooked);
  };
  Problem problem{.map = map_,
                  .spec = spec_,
                  .entry = routine.entry.address,
                  .changeable = survey_.reserved(),
                  .left = left_,
                  .code = survey_.code(),
                  .reserved = survey_.reserved(),
                  .isPart = routine.kind == Routine::Kind::Part,
                  .isGuess = isGuess(routine),
                  .mayHaveCallers = isGuess(routine) && (rest_.any() || llvm::any_of(routines_, mayCall)),
                  .watched = survey_.seekers(),
                  .slotCells = survey_.slotCells(),
                  .prelude = routine.prelude};
  for (const RoutineFact& stated : spec_.routineFacts)
    if (!stated.entry || *stated.entry == problem.entry)
      problem.facts.push_back(stated.fact);
    else if (routine.reach[*stated.entry] && stated.fact.target == Fact::Target::Memory)
      problem.calleeFacts.push_back(stated.fact);
  llvm::append_range(problem.facts, spec_.facts);
  // What the user says of the program's entry need not hold any more when a part is called. Where the slot
  // lives does.
  if (routine.kind == Routine::Kind::Part) {
    llvm::BitVector changed = patchedByRest_;
    for (uint16_t store : survey_.stores())
      if (rest_[store])
        survey_.markNamedCells(store, changed);
    llvm::erase_if(problem.facts, [&](const Fact& fact) {
      using Target = Fact::Target;
      return !fact.slotTerm &&
             (fact.target == Target::Memory ? changed.find_first_in(fact.first, fact.last + 1) >= 0
                                            : fact.target <= Target::Q6 || fact.target == Target::Behind);
    });
  }
  // What the user says of registers is about the entries that the user names.
  if (routine.kind == Routine::Kind::Undeclared)
    llvm::erase_if(problem.facts, [](const Fact& fact) {
      return fact.target <= Fact::Target::Y || fact.target == Fact::Target::Behind;
    });
  problem.drives35 = spec_.machine == MachineKind::IIgs && reaches(routine, [](const Instruction& use) {
                       return use.namesData() && use.writesMemory() && use.operand == kDiskRegister;
                     });
  for (const Intent& intent : spec_.intents)
    if (!intent.at || routine.reach[*intent.at]) {
      problem.intends.phase1 |= intent.meant.phase1;
      problem.intends.endless |= intent.meant.endless;
    }
  if (routine.kind != Routine::Kind::Part)
    problem.ensures = promisesOf(routine);
  addUnfollowedStores(problem, routine, withUnexecuted);
  // What is patched before it is copied is patched where it runs.
  for (const Installation& part : installed_.parts)
    for (uint32_t offset = 0; offset < part.size; ++offset)
      if (const uint16_t from = part.from + offset; problem.changeable[from] || left_->cells()[from])
        problem.changeable.set(part.to + offset);
  addPatchedSlots(problem);
  return problem;
}

} // namespace nibproof::prover
