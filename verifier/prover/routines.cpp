#include "verifier/prover/routines.h"

#include "support/hex.h"
#include "support/parallel.h"
#include "verifier/prover/exec/slot_inference.h"
#include "verifier/prover/refine/evidence.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// A routine that is explored only for what it stores gets this share of the budget.
constexpr uint64_t kSideShare = 30;
/// A cell whose leftovers still grow after this many rounds may hold anything.
constexpr unsigned kPatientRounds = 2;

constexpr const char* kOnlyNamed = "code that is not followed changes only the cells that its stores name";

/// What a routine leaves in memory is known only as far as its own assumptions hold.
void addAssumedOf(const Routine& writer, Assumptions& assumptions) {
  if (!writer.writes)
    return assumptions.use(writer.entry.name + " is called only from within the program");
  for (const std::string& fact : writer.world().domain.inputs.factsUsed())
    assumptions.use(writer.entry.name + " is entered with " + fact);
  assumptions.add(writer.world().domain.assumptions);
}

/// Whether the routine would be explored any differently.
bool differs(const Problem& before, const Problem& now, const llvm::BitVector& consulted) {
  llvm::BitVector freed = now.changeable;
  freed.reset(before.changeable) &= consulted;
  for (unsigned cell : freed.set_bits())
    if (const auto old = before.left.find(cell); old == before.left.end() || !old->second.possible.full())
      return true;
  return llvm::any_of(now.left, [&](const auto& entry) {
    const auto old = before.left.find(entry.first);
    return consulted[entry.first] && (old == before.left.end() || old->second != entry.second);
  });
}

} // namespace

Routines::Routines(const Installed& installed, const CheckSpec& spec, Cpu cpu)
    : installed_(installed), spec_(spec), map_(installed.program, cpu),
      survey_(map_, spec, installed.images()) {
  find();
  exploreFirst();
  // A store that has not run yet may run once the leftovers have grown, and is then known better than by its
  // name.
  for (const bool withUnexecuted : {false, true})
    while (exploreAgain(withUnexecuted))
      ++round_;
}

void Routines::find() {
  const auto add = [&](Entry entry, Routine::Kind kind) {
    llvm::BitVector reach = survey_.reach(entry.address);
    routines_.push_back({std::move(entry), kind, std::move(reach), Flow(map_, spec_)});
  };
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

bool Routines::looksTimed(const Routine& routine) const {
  const auto mayTouchCard = [](const Instruction& use) {
    return namedSwitch(use) ||
           (use.indexed() && use.operand > kSlotSwitches - 256 && use.operand < kSlotSwitches + 128);
  };
  return reaches(routine, mayTouchCard) ||
         llvm::any_of(spec_.claims, [&](const CycleClaim& claim) { return routine.reach[claim.from]; });
}

void Routines::explore(Routine& routine, const Problem& problem) const {
  if ((routine.unusable = unusableFact(problem)))
    return;
  const bool side = routine.kind == Routine::Kind::Undeclared ||
                    (routine.kind == Routine::Kind::Found && !looksTimed(routine));
  const uint64_t budget = spec_.budgetSteps();
  const auto inquire = [&](uint64_t steps) {
    routine.writes = std::make_unique<Inquiry>(
        problem, Family::Writes, routine.writes ? &routine.world() : nullptr, routine.flow, steps);
    routine.steps += routine.writes->steps();
    routine.inDoubt = cellsInDoubt(routine.world());
  };
  inquire(side ? budget / kSideShare : budget);
  if (side && routine.kind == Routine::Kind::Found && routine.world().record.touchedCard &&
      !routine.writes->complete())
    inquire(budget);
}

/// What looked like a routine of its own may be reached through a vector, so the surest are explored first.
void Routines::exploreFirst() {
  const size_t sure = std::min(routines_.size(), std::max<size_t>(spec_.entries.size(), 1));
  llvm::BitVector executed(kAddresses);
  for (const auto& [first, end] : {std::pair{size_t{0}, sure}, {sure, routines_.size()}}) {
    std::vector<std::pair<Routine*, Problem>> work;
    for (size_t index = first; index < end; ++index)
      if (!executed[routines_[index].entry.address])
        work.emplace_back(&routines_[index], problemFor(routines_[index], false));
    forEachInParallel(work.size(), [&](size_t index) { explore(*work[index].first, work[index].second); });
    for (Routine* routine : llvm::make_first_range(work))
      if (routine->kind != Routine::Kind::Declared && executed[routine->entry.address])
        routine->writes.reset();
      else if (routine->writes)
        executed |= routine->world().record.executed;
  }
}

bool Routines::exploreAgain(bool withUnexecuted) {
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
    if (patched || (!lost && differs(before.problem, problem, before.inputs.consulted())))
      work.emplace_back(&routine, std::move(problem));
  }
  forEachInParallel(work.size(), [&](size_t index) { explore(*work[index].first, work[index].second); });
  return !work.empty();
}

Problem Routines::problemFor(const Routine& routine, bool withUnexecuted) const {
  Problem problem{.map = map_,
                  .spec = spec_,
                  .entry = routine.entry.address,
                  .changeable = survey_.reserved(),
                  .code = survey_.code(),
                  .reserved = survey_.reserved()};
  for (const RoutineFact& stated : spec_.routineFacts)
    if (!stated.entry || *stated.entry == problem.entry)
      problem.facts.push_back(stated.fact);
    else if (routine.reach[*stated.entry] && stated.fact.target == Fact::Target::Memory)
      problem.calleeFacts.push_back(stated.fact);
  llvm::append_range(problem.facts, spec_.facts);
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
  addLeftovers(problem, routine);
  addUnfollowedStores(problem, routine, withUnexecuted);
  // What is patched before it is copied is patched where it runs.
  for (const Installation& part : installed_.parts)
    for (uint32_t offset = 0; offset < part.size; ++offset)
      if (const uint16_t from = part.from + offset; problem.changeable[from] || problem.left.contains(from))
        problem.changeable.set(part.to + offset);
  addPatchedSlots(problem);
  return problem;
}

/// Whether the writer hits the cell only in a way that is taken not to happen, and listed: as code that an
/// index of unknown size runs into, or as the other thing that an installer may put in a driver's place.
bool Routines::isStray(const Routine& writer, uint16_t cell) const {
  const World& world = writer.world();
  if (map_.program().statements.empty() && !world.record.patched[cell] &&
      llvm::any_of(
          installed_.parts,
          [&](const Installation& part) { return static_cast<uint16_t>(cell - part.to) < part.size; }) &&
      world.record.isCopy(cell))
    return true;
  return world.domain.sprayed[cell] && !world.record.patched[cell] &&
         (!writer.writes->complete() ||
          (survey_.code()[cell] && (writer.kind == Routine::Kind::Undeclared || !world.record.touchedCard)));
}

void Routines::addLeftovers(Problem& problem, const Routine& routine) const {
  for (const Routine& writer : routines_) {
    if (!writer.writes)
      continue;
    for (const auto& [cell, left] : writer.world().record.left) {
      const bool assembled = map_.holds(cell);
      if ((!assembled && &writer == &routine) ||
          (assembled && left.possible == ByteSet::of(map_.byte(cell))) || isStray(writer, cell))
        continue;
      // A pointer that was set only to be read through is not left aimed for another routine to store
      // through.
      if (const Record& record = writer.world().record;
          !assembled && cell < 256 && record.readThrough.contains(cell) &&
          (!record.storedThrough.contains(cell) || !writer.writes->complete()))
        continue;
      Leftover& all = problem.left[cell];
      const ByteSet own = assembled ? ByteSet::of(map_.byte(cell)) : ByteSet();
      all = {all.possible | left.possible | own,
             all.likely | (writer.inDoubt[cell] ? ByteSet() : left.likely) | own, all.foreign || left.foreign,
             !assembled || problem.changeable[cell]};
      all.byOthers &= &writer != &routine;
    }
  }
  if (!routine.writes)
    return;
  // Nothing may shrink from one round to the next, or the rounds might never end.
  const Problem& before = routine.world().domain.problem;
  problem.changeable |= before.changeable;
  for (const auto& [cell, old] : before.left) {
    Leftover& all = problem.left[cell];
    const bool grew = !all.possible.subsetOf(old.possible);
    all = {grew && round_ >= kPatientRounds ? ByteSet::all() : all.possible | old.possible,
           round_ >= kPatientRounds ? old.likely : all.likely | old.likely, all.foreign || old.foreign,
           all.byOthers || old.byOthers};
  }
}

/// A store that no exploration ran, or that another routine may run on a path that was lost, leaves anything
/// in the cells that it names.
void Routines::addUnfollowedStores(Problem& problem, const Routine& routine, bool withUnexecuted) const {
  llvm::BitVector followed(kAddresses);
  llvm::BitVector lost(kAddresses);
  for (const Routine& other : routines_)
    if (other.writes) {
      followed |= other.world().record.executed;
      // A store that a whole exploration did not get to is dead.
      const bool whole = other.writes->complete() && !other.world().record.exited;
      if (whole || (&other == &routine && !other.writes->complete()))
        followed |= other.reach;
      else if (&other != &routine)
        lost |= llvm::BitVector(other.reach)
                    .reset(!routine.writes || routine.writes->complete() ? llvm::BitVector() : routine.reach);
    }
  // A patch to code that is yet to be copied has no meaning where it lies.
  const llvm::BitVector images =
      map_.program().statements.empty() ? installed_.images() : llvm::BitVector(kAddresses);
  for (uint16_t store : survey_.stores())
    if ((withUnexecuted && !followed[store]) || (routine.writes && lost[store]) ||
        images[map_.instruction(store).operand])
      survey_.markNamedCells(store, problem.changeable);
  problem.changeable &= map_.held();
}

/// An operand that picks the controller, and that is patched, is taken to be patched with the slot.
void Routines::addPatchedSlots(Problem& problem) const {
  const auto add = [&](uint16_t cell, uint8_t offset, bool placeholder) {
    const auto left = problem.left.find(cell);
    const bool known = left != problem.left.end() && !problem.changeable[cell];
    if (problem.factFor(cell) != nullptr || (!known && !placeholder && !problem.changeable[cell]))
      return;
    Fact fact{
        .target = Fact::Target::Memory, .first = cell, .last = cell, .slotTerm = Fact::SlotTerm{16, offset}};
    if (contradicted(problem, fact))
      return;
    if (const ByteSet slots = fact.allowedInAnySlot(); known && !slots.subsetOf(left->second.possible)) {
      if ((slots & left->second.possible).empty())
        return;
      fact.values = slots & left->second.possible;
      fact.slotTerm.reset();
    }
    fact.text = problem.textOf(fact);
    problem.changeable[cell] = !known;
    problem.calleeFacts.push_back(std::move(fact));
  };
  // One that names no slot as it stands must be patched by some installer.
  for (uint16_t cell : survey_.slotOperands())
    add(cell, 0, map_.byte(cell) >= 0x80);
  for (uint16_t address : survey_.instructions())
    if (const Instruction use = map_.instruction(address);
        use.namesData() && isIo(use.operand) && use.operand >= kSlotSwitches)
      add(address + 1, kSlotSwitches % 256 + use.operand % 16, false);
}

Assumptions Routines::assumedOfOthers(const Routine& routine) const {
  Assumptions assumptions;
  const World& world = routine.world();
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  for (const Installation& part : installed_.parts)
    if (static_cast<uint16_t>(routine.entry.address - part.to) < part.size)
      assumptions.use("the code at " + hexWord(part.to) + " has been copied from " + hexWord(part.from));
  llvm::BitVector unreached(kAddresses);
  for (uint16_t address : survey_.instructions())
    if (const Instruction use = map_.instruction(address); use.writesMemory() && !use.namesData())
      unreached.set(address);
  for (const Routine& other : routines_) {
    unreached.reset(other.reach);
    if (other.writes)
      unreached.reset(other.world().record.executed);
    if (&other == &routine)
      continue;
    llvm::BitVector changed = other.writes ? other.world().domain.written : llvm::BitVector(kAddresses);
    for (uint16_t store : survey_.stores())
      if (other.reach[store])
        survey_.markNamedCells(store, changed);
    changed &= map_.held();
    if (changed.anyCommon(consulted))
      addAssumedOf(other, assumptions);
    if (!other.writes)
      continue;
    const auto storesAnywhere = [](const Instruction& use) {
      return use.writesMemory() && (!use.namesData() || use.indexed());
    };
    if (!other.writes->complete() && reaches(other, storesAnywhere))
      assumptions.use(kOnlyNamed);
    for (unsigned cell : other.world().domain.sprayed.set_bits())
      if (consulted[cell] && survey_.code()[cell] && isStray(other, cell)) {
        assumptions.use("no other routine's indexed store runs into this one's code");
        break;
      }
    if (!other.world().record.unknownPointers.empty() &&
        reaches(other, [](const Instruction& use) { return use.writesMemory() && !use.namesData(); }))
      assumptions.use(Default::UnknownPointer);
  }
  if (unreached.any())
    assumptions.use(kOnlyNamed);
  return assumptions;
}

} // namespace nibproof::prover
