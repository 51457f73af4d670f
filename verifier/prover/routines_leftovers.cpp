// The part of Routines that works out what each finds in memory, and what that takes on trust.
#include "support/hex.h"
#include "verifier/prover/exec/slot_inference.h"
#include "verifier/prover/routines.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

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

} // namespace

/// Whether the writer hits the cell only in a way that is taken not to happen, and listed: as code that an
/// index of unknown size runs into, or as the other thing that an installer may put in a driver's place.
bool Routines::isStray(const Routine& writer, uint16_t cell) const {
  const World& world = writer.world();
  if (installed_.isBinary() && !world.record.patched[cell] &&
      llvm::any_of(
          installed_.parts,
          [&](const Installation& part) { return static_cast<uint16_t>(cell - part.to) < part.size; }) &&
      world.record.copied[cell])
    return true;
  return world.domain.sprayed[cell] && !world.record.patched[cell] &&
         (!writer.writes->complete() ||
          (survey_.code()[cell] && (writer.kind == Routine::Kind::Undeclared || !world.record.touchedCard)));
}

void Routines::addLeftovers(Leftovers& all, const Routine& writer) const {
  const Record& record = writer.world().record;
  for (const auto& [cell, left] : record.left) {
    const bool assembled = map_.holds(cell);
    const ByteSet own = assembled ? ByteSet::of(map_.byte(cell)) : ByteSet();
    // A pointer that was set only to be read through is not left aimed for another routine to store through.
    const bool readOnly = !assembled && cell < 256 && record.readThrough.contains(cell) &&
                          (!record.storedThrough.contains(cell) || !writer.writes->complete());
    if (left.possible == own || readOnly || isStray(writer, cell))
      continue;
    const ByteSet possible = left.possible | own;
    // A count that is no flag would creep on, round after round.
    const bool counts = assembled && survey_.counters().contains(cell) && !survey_.code()[cell] &&
                        own.min() != 0 && own.min() != 0xFF;
    all.add(cell, assembled, writer.entry.address,
            {counts ? ByteSet::all() : possible, (writer.inDoubt[cell] ? ByteSet() : left.likely) | own,
             left.foreign});
  }
}

/// If it `keeps`, nothing shrinks from the last time, or the rounds might never end.
void Routines::takeStock(bool keeps) {
  auto all = std::make_shared<Leftovers>();
  followed_ = llvm::BitVector(kAddresses);
  unfinished_.clear();
  for (const Routine& routine : routines_) {
    if (!routine.writes)
      continue;
    addLeftovers(*all, routine);
    followed_ |= routine.world().record.executed;
    // A store that a whole exploration did not get to is dead.
    if (routine.writes->complete() && !routine.world().record.exited)
      followed_ |= routine.reach;
    else
      unfinished_.push_back(&routine);
  }
  if (keeps)
    all->keep(*left_, [&](uint16_t cell, Leftover& now, const Leftover& old) {
      const bool creeps = old.possible.count() > 1 && !survey_.code()[cell] && round_ > 0 &&
                          now.possible == ByteSet::range(now.possible.min(), now.possible.max());
      if (now.possible != old.possible && (creeps || round_ >= kPatientRounds))
        now.possible = ByteSet::all();
      if (round_ >= kPatientRounds || (round_ > 0 && map_.holds(cell) && old.possible.full()))
        now.likely = old.likely;
    });
  left_ = std::move(all);
}

/// What a copying loop puts in place is the code itself, and no patch. That is sure only of a loop that runs
/// once: it is in no subroutine, one routine alone leads to it, and no way leads back from a call or from
/// afar.
void Routines::findSoleCopiers() {
  constexpr int kLongestLoop = 24;
  for (uint16_t store : installed_.copiers) {
    const llvm::BitVector after = survey_.reach(store);
    llvm::BitVector again(kAddresses);
    const auto comeFrom = [&](uint16_t address) {
      if (!again[address])
        again |= survey_.reach(address);
    };
    for (uint16_t address : survey_.instructions()) {
      const Instruction use = map_.instruction(address);
      if (use.opcode.op == Op::JSR)
        comeFrom(use.operand);
      if (after[address] && (use.opcode.op == Op::JSR || std::abs(address - store) > kLongestLoop))
        comeFrom(address);
    }
    if (map_.instruction(store).indexed() && !again[store] &&
        llvm::count_if(routines_, [&](const Routine& each) { return each.reach[store]; }) == 1)
      soleCopiers_.insert(store);
  }
}

/// A store that no exploration ran, or that another routine may run on a path that was lost, leaves anything
/// in the cells that it names.
void Routines::addUnfollowedStores(Problem& problem, const Routine& routine, bool withUnexecuted) const {
  llvm::BitVector followed = followed_;
  llvm::BitVector lost(kAddresses);
  for (const Routine* other : unfinished_)
    if (other != &routine)
      lost |= other->reach;
  if (routine.writes && !routine.writes->complete()) {
    followed |= routine.reach;
    lost.reset(routine.reach);
  }
  if (routine.writes)
    problem.changeable |= routine.world().domain.problem.changeable;
  // A patch to code that is yet to be copied has no meaning where it lies.
  const llvm::BitVector images = installed_.isBinary() ? installed_.images() : llvm::BitVector(kAddresses);
  for (uint16_t store : survey_.stores()) {
    if (soleCopiers_.contains(store))
      continue;
    if ((withUnexecuted && !followed[store]) || (routine.writes && lost[store]) || rest_[store] ||
        (!installed_.parts.empty() && images[map_.instruction(store).operand]))
      survey_.markNamedCells(store, problem.changeable);
  }
  for (const Installation& part : installed_.unseen)
    for (uint16_t store : survey_.stores())
      if (const Instruction patch = map_.instruction(store);
          static_cast<uint16_t>(patch.operand - part.from) < part.size && !patch.indexed())
        problem.changeable.set(static_cast<uint16_t>(patch.operand - part.from + part.to));
  (problem.changeable |= patchedByRest_) &= map_.held();
}

/// An operand that picks the controller, and that is patched, is taken to be patched with the slot.
void Routines::addPatchedSlots(Problem& problem) const {
  const auto add = [&](uint16_t cell, uint8_t offset, bool placeholder) {
    const std::optional<Leftover> left = problem.leftIn(cell);
    const bool known = left && !problem.changeable[cell];
    if (problem.factFor(cell) != nullptr || (!known && !placeholder && !problem.changeable[cell]))
      return;
    Fact fact{
        .target = Fact::Target::Memory, .first = cell, .last = cell, .slotTerm = Fact::SlotTerm{16, offset}};
    if (contradicted(problem, fact))
      return;
    if (const ByteSet slots = fact.allowedInAnySlot(); known && !slots.subsetOf(left->possible)) {
      if ((slots & left->possible).empty())
        return;
      fact.values = slots & left->possible;
      fact.slotTerm.reset();
    }
    fact.text = problem.textOf(fact);
    problem.changeable[cell] = !known;
    problem.calleeFacts.push_back(std::move(fact));
  };
  // One that names no slot as it stands must be patched by some installer.
  for (uint16_t cell : survey_.slotOperands())
    add(cell, 0, map_.byte(cell) >= 0x80);
  for (uint16_t address : survey_.cardAccesses()) {
    const Instruction use = map_.instruction(address);
    add(address + 1, kSlotSwitches % 256 + use.operand % 16,
        !use.indexed() && slotOf(use.operand) == 0 && diskUse(map_, use) == DiskUse::Poll);
  }
}

Assumptions Routines::assumedOfOthers(const Routine& routine) const {
  Assumptions assumptions;
  const World& world = routine.world();
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  for (const Installation& part : installed_.parts)
    if (world.record.executed.find_first_in(part.to, std::min(part.to + part.size, kAddresses)) >= 0)
      assumptions.use("the code at " + hexWord(part.to) + " has been copied from " + hexWord(part.from));
  if (rest_.any()) {
    assumptions.use(kOnlyNamed);
    assumptions.use("code that is not followed calls disk routines only where its operands show, and turns "
                    "Q7 on nowhere else");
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
