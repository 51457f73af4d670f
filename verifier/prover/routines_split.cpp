// The part of Routines that gives up on a whole, and takes its parts.
#include "verifier/prover/routines.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

bool Routines::maySplit(const Routine& routine) const {
  const bool large = routine.isLarge();
  if (routine.kind == Routine::Kind::Undeclared || !routine.prelude.empty() ||
      (!large && !isGuess(routine) && routine.kind != Routine::Kind::Part))
    return false;
  const std::optional<Parts> parts = findParts(survey_, map_, spec_, routine.entry.address);
  return parts && (large ? !parts->entries.empty() || !parts->preludes.empty()
                         : !parts->entries.empty() && !parts->restIsTimed);
}

/// Adds its bursts, and gives the subroutines that are its other parts.
std::vector<uint16_t> Routines::split(Routine& routine) {
  const std::optional<Parts> parts = findParts(survey_, map_, spec_, routine.entry.address);
  if (!parts)
    return {};
  if (routine.writes && !isGuess(routine))
    patchedByRest_ |= routine.world().record.patched;
  const bool checked = routine.kind != Routine::Kind::Undeclared;
  routine.kind = Routine::Kind::Split;
  rest_ |= parts->rest;
  for (const std::vector<uint16_t>& prelude : parts->preludes)
    if (const uint16_t first = prelude.front(); checked && llvm::none_of(routines_, [&](const Routine& old) {
                                                  return old.entry.address == first && !old.prelude.empty();
                                                })) {
      add({map_.name(first), first}, Routine::Kind::Part);
      routines_.back().prelude = {prelude.begin(), prelude.end()};
      routines_.back().reach.reset();
      for (uint16_t address : prelude)
        routines_.back().reach.set(address);
    }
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
    if (routine.kind != Routine::Kind::Split && (routine.writes || routine.kind == Routine::Kind::Part))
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
/// disk. The same goes for a binary with many routines that nothing leads to, such as an interpreter.
void Routines::splitOthers() {
  crowded_ = true;
  std::vector<uint16_t> ofGuesses;
  for (size_t index = 0; index < routines_.size(); ++index) {
    Routine& other = routines_[index];
    other.writes.reset();
    if (other.kind != Routine::Kind::Found && other.kind != Routine::Kind::Undeclared)
      continue;
    const Routine::Kind kind =
        other.kind == Routine::Kind::Found ? Routine::Kind::Part : Routine::Kind::Undeclared;
    if (isGuess(other) && maySplit(other)) {
      llvm::append_range(ofGuesses, split(other));
    } else if (other.isLarge()) {
      for (uint16_t part : split(other))
        addPart(part, kind);
    } else if (!looksTimed(other) || (isGuess(other) && !mayWrite(other))) {
      other.kind = Routine::Kind::Split;
      rest_ |= other.reach;
    }
  }
  addPartsOfGuesses(std::move(ofGuesses));
}

/// Gives whether there were any.
bool Routines::splitFailed() {
  bool any = false;
  bool anyLarge = false;
  std::vector<uint16_t> ofGuesses;
  for (size_t index = 0; index < routines_.size(); ++index) {
    Routine& routine = routines_[index];
    if (!routine.writes || routine.writes->complete() || routine.writes->violated() || !maySplit(routine))
      continue;
    // A doubt about a burst, or the want of a fact, would stand in the smaller part too.
    if (routine.kind == Routine::Kind::Part && !routine.world().record.outOfBudget &&
        llvm::any_of(routine.world().suspicions.all(), [](const Suspicion& each) {
          return each.fault.wantsFact || (each.fault.derails && each.fault.burst);
        }))
      continue;
    any = true;
    anyLarge |= routine.isLarge();
    routine.obstacle = routine.writes->obstacle();
    const bool guess = isGuess(routine);
    for (uint16_t part : split(routine))
      if (guess)
        ofGuesses.push_back(part);
      else
        addPart(part, Routine::Kind::Part);
    routine.writes.reset();
  }
  addPartsOfGuesses(std::move(ofGuesses));
  if (anyLarge && !crowded_)
    splitOthers();
  return any;
}

} // namespace nibproof::prover
