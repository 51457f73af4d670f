#include "verifier/prover/routines.h"

#include "support/hex.h"
#include "support/parallel.h"
#include "verifier/prover/exec/slot_inference.h"
#include "verifier/prover/parts.h"
#include "verifier/prover/refine/evidence.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// A routine that is explored only for what it stores gets this share of the budget.
constexpr uint64_t kSideShare = 30;
/// And one that may be split, this.
constexpr uint64_t kLargeShare = 4;
/// A cell whose leftovers still grow after this many rounds may hold anything.
constexpr unsigned kPatientRounds = 2;

constexpr const char* kOnlyNamed = "code that is not followed changes only the cells that its stores name";

/// What a routine leaves in memory is known only as far as its own assumptions hold.
void addAssumedOf(const Routine& writer, Assumptions& assumptions) {
  if (!writer.writes)
    return assumptions.use("only the program itself calls ", writer.entry.name, "");
  if (!writer.writes->complete())
    return;
  for (const std::string& fact : writer.world().domain.inputs.factsUsed())
    assumptions.use(writer.entry.name + " is entered with ", fact, "");
  assumptions.add(writer.world().domain.assumptions);
}

bool isLarge(const Routine& routine) {
  return routine.kind != Routine::Kind::Split && routine.reach.count() > kLargestDriver;
}

/// Whether the routine would be explored any differently.
bool differs(const World& world, const Problem& now) {
  const Problem& before = world.domain.problem;
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  llvm::BitVector freed = now.changeable;
  freed.reset(before.changeable) &= consulted;
  for (unsigned cell : freed.set_bits())
    if (const auto old = before.left.find(cell); old == before.left.end() || !old->second.possible.full())
      return true;
  return llvm::any_of(now.left, [&](const auto& entry) {
    const auto old = before.left.find(entry.first);
    // Of page zero nothing is assumed, so what is left there tells only where a pointer aims, or that it is
    // no slot.
    if (entry.first < kStackPage && !now.map.holds(entry.first) &&
        !world.record.pointerCells.contains(entry.first) && before.factFor(entry.first) == nullptr &&
        !world.record.cutShort)
      return false;
    return consulted[entry.first] && (old == before.left.end() || old->second != entry.second);
  });
}

} // namespace

Routines::Routines(const Installed& installed, const CheckSpec& spec, Cpu cpu)
    : installed_(installed), spec_(spec), map_(installed.program, cpu),
      survey_(map_, spec, installed.images()) {
  find();
  while (!exploreAll())
    for (Routine& routine : routines_)
      if (routine.kind == Routine::Kind::Split || round_ != 0 || rest_.count() > kLargestDriver)
        routine.writes.reset();
}

/// Gives false if a routine had to be split, and so all has to start again.
bool Routines::exploreAll() {
  round_ = 0;
  if (!exploreFirst())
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

bool Routines::maySplit(const Routine& routine) const {
  const bool large = isLarge(routine);
  if (routine.kind == Routine::Kind::Undeclared ||
      (!large && !isGuess(routine) && routine.kind != Routine::Kind::Part))
    return false;
  const std::optional<Parts> parts = findParts(survey_, map_, spec_, routine.entry.address);
  return parts && !parts->entries.empty() && (large || !parts->restIsTimed);
}

/// Gives its parts.
std::vector<uint16_t> Routines::split(Routine& routine) {
  const std::optional<Parts> parts = findParts(survey_, map_, spec_, routine.entry.address);
  if (!parts)
    return {};
  routine.kind = Routine::Kind::Split;
  rest_ |= parts->rest;
  return parts->entries;
}

void Routines::addPart(uint16_t address, Routine::Kind kind) {
  if (llvm::none_of(routines_, [&](const Routine& old) { return old.entry.address == address; }))
    add({map_.routineName(address), address}, kind);
}

/// What may be data is not taken to call a driver's inner routines: only those count that nothing else
/// covers.
void Routines::addPartsOfGuesses(std::vector<uint16_t> entries) {
  llvm::BitVector covered(kAddresses);
  for (const Routine& routine : routines_)
    if (routine.kind != Routine::Kind::Split && routine.writes)
      covered |= isGuess(routine) ? routine.world().record.executed : routine.reach;
  llvm::stable_sort(
      entries, [&](uint16_t a, uint16_t b) { return survey_.reach(a).count() > survey_.reach(b).count(); });
  for (uint16_t entry : entries) {
    const llvm::BitVector reach = survey_.reach(entry);
    bool needed = false;
    for (unsigned address : reach.set_bits())
      needed |= !covered[address] && diskUse(map_, map_.instruction(address)) != DiskUse::None;
    if (needed)
      addPart(entry, Routine::Kind::Part);
    covered |= reach;
  }
}

bool Routines::isGuess(const Routine& routine) const {
  return map_.program().statements.empty() && routine.kind == Routine::Kind::Found &&
         llvm::none_of(map_.program().segments,
                       [&](const Segment& segment) { return segment.origin == routine.entry.address; });
}

bool Routines::mayWrite(const Routine& routine) const {
  return reaches(routine, [&](const Instruction& use) { return diskUse(map_, use) == DiskUse::Write; });
}

/// Once one has proved too large, no other of its size is tried, nor any that has nothing to do with the
/// disk.
bool Routines::splitFailed() {
  bool any = false;
  bool anyLarge = false;
  std::vector<uint16_t> ofGuesses;
  for (size_t index = 0; index < routines_.size(); ++index) {
    Routine& routine = routines_[index];
    if (!routine.writes || routine.writes->complete() || routine.writes->violated() || !maySplit(routine) ||
        (routine.kind == Routine::Kind::Part && routine.steps < spec_.budgetSteps() / kLargeShare &&
         llvm::any_of(routine.world().suspicions.all(),
                      [](const Suspicion& each) { return each.fault.derails && each.fault.burst; })))
      continue;
    any = true;
    anyLarge |= isLarge(routine);
    routine.obstacle = routine.writes->obstacle();
    const bool guess = isGuess(routine);
    for (uint16_t part : split(routine))
      if (guess)
        ofGuesses.push_back(part);
      else
        addPart(part, Routine::Kind::Part);
  }
  for (size_t index = 0; anyLarge && index < routines_.size(); ++index) {
    Routine& other = routines_[index];
    if (other.kind != Routine::Kind::Found && other.kind != Routine::Kind::Undeclared)
      continue;
    if (isLarge(other)) {
      const bool checked = other.kind == Routine::Kind::Found;
      for (uint16_t part : split(other))
        addPart(part, checked ? Routine::Kind::Part : Routine::Kind::Undeclared);
    } else if (!looksTimed(other) || (isGuess(other) && !mayWrite(other))) {
      other.kind = Routine::Kind::Split;
      rest_ |= other.reach;
    }
  }
  addPartsOfGuesses(std::move(ofGuesses));
  return any;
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
  const bool mayBeSplit = maySplit(routine);
  const uint64_t budget = spec_.budgetSteps() / (mayBeSplit && isLarge(routine) && !side ? kLargeShare : 1);
  const auto inquire = [&](uint64_t steps) {
    routine.writes = std::make_unique<Inquiry>(
        problem, Family::Writes, routine.writes ? &routine.world() : nullptr, routine.flow, steps,
        routine.kind == Routine::Kind::Undeclared || (mayBeSplit && routine.kind != Routine::Kind::Part));
    routine.steps += routine.writes->steps();
    routine.inDoubt = cellsInDoubt(routine.world());
  };
  inquire(side ? budget / kSideShare : budget);
  if (side && routine.kind == Routine::Kind::Found && routine.world().record.touchedCard &&
      !routine.writes->complete())
    inquire(budget);
}

/// What looked like a routine of its own may be reached through a vector, so the surest are explored first.
bool Routines::exploreFirst() {
  const size_t sure = std::min(routines_.size(), std::max<size_t>(spec_.entries.size(), 1));
  llvm::BitVector executed(kAddresses);
  for (const auto& [first, end] : {std::pair{size_t{0}, sure}, {sure, routines_.size()}}) {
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
      else if (routine->writes)
        executed |= routine->world().record.executed;
    if (splitFailed())
      return false;
  }
  return true;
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
    if (patched || (!lost && differs(routine.world(), problem)))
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
                  .reserved = survey_.reserved(),
                  .isPart = routine.kind == Routine::Kind::Part,
                  .isGuess = isGuess(routine),
                  .watched = survey_.seekers(),
                  .slotCells = survey_.slotCells()};
  for (const Routine& callee : routines_)
    if (routine.kind == Routine::Kind::Undeclared && callee.kind == Routine::Kind::Declared &&
        callee.writes && callee.writes->complete() && callee.steps > spec_.budgetSteps() / kSideShare / 2)
      problem.settled.insert(callee.entry.address);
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
    auto next = problem.left.begin();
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
      next = problem.left.try_emplace(next, cell);
      Leftover& all = next++->second;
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
    const ByteSet both = all.possible | old.possible;
    // A counter would only creep on.
    const bool creeps = grew && old.possible.count() > 1 && !survey_.code()[cell] &&
                        both == ByteSet::range(both.min(), both.max());
    all = {creeps || (grew && round_ >= kPatientRounds) ? ByteSet::all() : both,
           round_ >= kPatientRounds || (round_ > 0 && map_.holds(cell) && old.possible.full())
               ? old.likely
               : all.likely | old.likely,
           all.foreign || old.foreign, all.byOthers || old.byOthers};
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
    if ((withUnexecuted && !followed[store]) || (routine.writes && lost[store]) || rest_[store] ||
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
      add(address + 1, kSlotSwitches % 256 + use.operand % 16,
          !use.indexed() && slotOf(use.operand) == 0 && diskUse(map_, use) == DiskUse::Poll);
}

Assumptions Routines::assumedOfOthers(const Routine& routine) const {
  Assumptions assumptions;
  const World& world = routine.world();
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  for (const Installation& part : installed_.parts)
    if (static_cast<uint16_t>(routine.entry.address - part.to) < part.size)
      assumptions.use("the code at " + hexWord(part.to) + " has been copied from " + hexWord(part.from));
  if (rest_.any()) {
    assumptions.use(kOnlyNamed);
    assumptions.use(
        "code that is not followed calls disk routines only where its operands show, and never turns Q7 on");
  }
  llvm::BitVector unreached(kAddresses);
  for (uint16_t address : survey_.instructions())
    if (const Instruction use = map_.instruction(address); use.writesMemory() && !use.namesData())
      unreached.set(address);
  for (const Routine& other : routines_) {
    unreached.reset(other.reach);
    if (other.writes)
      unreached.reset(other.world().record.executed);
    if (&other == &routine || other.kind == Routine::Kind::Split)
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
