// The half of DataAccess that settles where an access goes.
#include "verifier/prover/exec/data_access.h"

#include "verifier/prover/exec/slot_inference.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;

namespace {

constexpr uint8_t kIoPageNumber = kIoPage >> 8;
/// Four phases, on or off, in seven slots. An address with more meanings than this is simply unknown.
constexpr unsigned kMostMeanings = 8 * 7;

/// No program means one index to choose between Q7 and switches of another kind.
bool picksAnySwitch(const ByteSet& offsets) {
  return offsets.contains(2 * static_cast<unsigned>(Switch::Q7) + 1) && offsets.count() > 4;
}

} // namespace

bool DataAccess::resolve(Address address, Use use, std::optional<bool> crosses, std::optional<Fork>& fork) {
  Values& values = domain_.values;
  use_ = use;
  address_ = address;
  if (!address.isConstant()) {
    for (Value* part : {&address_.low, &address_.high, &address_.index})
      *part = values.fold(state_.path, *part);
    address_.unknown |= values.whollyUnknown(state_.path, address_.high);
    if (!address_.unknown && domain_.precision.trusting &&
        domain_.possible(state_, address_.high).count() > kMostPages && mayReachIo()) {
      address_.unknown = true;
      domain_.assumptions.use(Default::WidePointer);
    }
    if (domain_.precision.trusting && use == Use::Read && world_.context.family == Family::Writes)
      trustNibble();
    const bool eager = domain_.precision.split.contains(state_.pc);
    const Value high = address_.unknown ? Value::of(0) : address_.high;
    if ((fork = forkToSeparate(world_, state_, {address_.low, high, address_.index}, eager)))
      return false;
  }
  if (domain_.problem.map.cpu() == Cpu::W65816 && !address_.unknown && mayCarryFrom(0xFF)) {
    world_.giveUp(state_, "on the 65816 this may index into bank 1, which is not followed",
                  {address_.low, address_.high, address_.index});
    return false;
  }
  if (!settleCrossing(crosses, fork))
    return false;
  if (address_.unknown)
    return settlePointer(address, fork);
  if (mayReachIo() && !(settleIo(fork) && settleRunOn(fork)))
    return false;
  // As a constant, an index that has turned out to be the slot becomes a function of it when the slots' paths
  // merge.
  if (target_.card == kOwnCard)
    for (Reg index : {Reg::X, Reg::Y})
      state_[index] = values.fold(state_.path, state_[index]);
  // Cells that are picked by the slot, as the screen holes are, stay exact.
  const VarId var = address_.soleVariable();
  if (var != 0 && !readsDevice() &&
      ((var == domain_.inputs.slot() && !domain_.precision.coarse) ||
       domain_.precision.split.contains(state_.pc))) {
    fork = forkBy(world_, state_, var, [&](uint8_t x) { return address_.at(values, x); });
    if (fork->parts.size() > 1)
      return false;
    fork.reset();
  }
  return true;
}

/// A table that decodes 6-and-2 has nothing of use for the other bytes. DOS's formatter writes again what it
/// has read back through one, so its timing holds only if the disk gave none of them.
void DataAccess::trustNibble() {
  const Value index = address_.index;
  if (index.code != Value::kIdentity || domain_.values.variable(index.var).kind != Variable::Kind::Latch ||
      !address_.low.isConstant() || !address_.high.isConstant())
    return;
  const ByteSet valid = domain_.possible(state_, index) & kSixAndTwoNibbles;
  if (valid.empty() || valid == domain_.possible(state_, index))
    return;
  ByteSet decoded;
  for (uint8_t nibble : kSixAndTwoNibbles)
    if (const Value entry = domain_.inputs.content(state_, address_.at(domain_.values, nibble));
        entry.isConstant())
      decoded.insert(entry.byte());
  if (decoded != ByteSet::range(0, 63))
    return;
  domain_.narrow(state_, index.var, valid);
  domain_.assumptions.use(Default::ValidNibbles);
  world_.record.decoders.insert(state_.pc);
}

/// An unknown pointer is assumed to be harmless, except where another routine is known to aim it.
bool DataAccess::settlePointer(const Address& given, std::optional<Fork>& fork) {
  Values& values = domain_.values;
  const spec::Problem& problem = domain_.problem;
  const std::optional<Fact::Pointer> pointer = domain_.inputs.pointerOf(given.low, given.high);
  if (pointer && pointer->low == Fact::Target::Memory && problem.factFor(pointer->cell + 1) == nullptr) {
    world_.record.pointerCells.insert({pointer->cell, static_cast<uint16_t>(pointer->cell + 1)});
    const auto aims = [&](uint16_t cell) {
      const ByteSet likely = problem.leftIn(cell).value_or(spec::Leftover()).likely;
      return likely.count() <= kMostPages ? likely : ByteSet();
    };
    ByteSet pages;
    for (const ByteSet all = aims(pointer->cell + 1); uint8_t page : all)
      if (page == kIoPageNumber ||
          (use_ != Use::Read && domain_.inputs.knownCells().find_first_in(
                                    page * 256, std::min<uint32_t>(page * 256 + 512, kAddresses)) >= 0))
        pages.insert(page);
    // The low byte goes first: once the page is a constant, the pointer is no longer an unknown one.
    for (const auto& [part, aimed] : {std::pair{given.low, aims(pointer->cell)}, {given.high, pages}}) {
      if (pages.empty() || (aimed & values.domain(state_.path, part.var)).empty())
        continue;
      fork = forkBy(world_, state_, part.var,
                    [&, aimed = aimed](uint8_t x) { return aimed.contains(x) ? x : 256; });
      if (fork->parts.size() > 1)
        return false;
      fork.reset();
    }
  }
  domain_.assumptions.use(Default::UnknownPointer);
  if (auto& highs = world_.record.unknownPointers[state_.pc];
      highs.size() < 64 && !given.unknown && !llvm::is_contained(highs, address_.high))
    highs.push_back(address_.high);
  return true;
}

bool DataAccess::settleCrossing(std::optional<bool> crosses, std::optional<Fork>& fork) {
  // While no rule counts, a cycle more or less is of no account.
  if (!opcode_.pagePenalty || !state_.watch.counting(world_.context))
    return true;
  if (crosses) {
    crossed_ = *crosses;
    return true;
  }
  Values& values = domain_.values;
  const Value flags = values.apply(state_.path, state_.pc, Fn::AddFlags, address_.low, address_.index);
  const Value carry = values.apply(state_.path, state_.pc, Fn::And, flags, Value::of(flag::kC));
  if (carry.isConstant()) {
    crossed_ = carry.byte() != 0;
    return true;
  }
  ByteSet& indexes = world_.record.crossingIndexes[state_.pc];
  indexes = indexes | domain_.possible(state_, address_.index);
  fork = forkOn(world_, state_, carry);
  fork->kind = Fork::Kind::Crossing;
  return false;
}

bool DataAccess::mayCarryFrom(uint8_t page) {
  return !address_.wraps && domain_.possible(state_, address_.high).contains(page) &&
         domain_.possible(state_, address_.low).max() + domain_.possible(state_, address_.index).max() > 0xFF;
}

bool DataAccess::mayReachIo() {
  return domain_.possible(state_, address_.high).contains(kIoPageNumber) || mayCarryFrom(kIoPageNumber - 1);
}

/// Where the cycle in which the index is added reads, if that is anywhere but in the instruction itself.
std::optional<uint16_t> DataAccess::dummyAddress(uint8_t x) const {
  if (!isIndexed())
    return std::nullopt;
  const uint16_t target = address_.at(domain_.values, x);
  const uint16_t uncarried = domain_.values.at(address_.high, x) << 8 | (target & 0xFF);
  if (opcode_.pagePenalty && uncarried == target)
    return std::nullopt;
  if (domain_.problem.map.cpu() == Cpu::Cmos65C02 && (uncarried != target || opcode_.mode == Mode::IndirectY))
    return std::nullopt;
  return uncarried;
}

DataAccess::Touch DataAccess::classify(uint16_t address, VarId var, uint8_t x, bool& dependsOnSlot) const {
  const unsigned slot = slotOf(address);
  if (slot == 0)
    return {};
  const uint8_t offset = address % 16;
  const ByteSet& slots = domain_.possible(state_, domain_.inputs.slotNumber());
  if ((var == domain_.inputs.slot() && Inputs::slotIn(x) == slot) || slots == ByteSet::of(slot))
    return {kOwnCard, offset};
  dependsOnSlot |= domain_.inputs.slotMatters() && slots.contains(slot);
  return {static_cast<CardId>(slot), offset};
}

void DataAccess::giveUpOnAddress() {
  const std::array parts{address_.low, address_.high, address_.index};
  const char* reason = "cannot tell which of the controller's switches this touches, if any";
  if (domain_.values.foreign(address_.index))
    world_.askForFact(state_, reason, parts);
  else
    world_.giveUp(state_, reason, parts);
}

bool DataAccess::settleIo(std::optional<Fork>& fork) {
  Values& values = domain_.values;
  const VarId var = address_.soleVariable();
  if (domain_.problem.spec.forAnotherCard(state_.pc)) {
    domain_.assumptions.use(domain_.problem.map.instructionText(state_.pc) + " at " +
                            domain_.problem.map.name(state_.pc) + " is for another card");
    // Anywhere in the I/O page will do. Below it, the address may also be memory's.
    if (address_.high == Value::of(kIoPageNumber))
      address_ = Address::of(kSlotSwitches + 16);
    return true;
  }
  if (std::optional<Fact> fact =
          address_.isConstant() ? std::nullopt : inferSlot(domain_, state_, address_)) {
    world_.record.wanted = {std::move(*fact), state_.pc, world_.record.comparedWithSlot.contains(var)};
    return false;
  }
  if (domain_.possible(state_, address_.high).count() > kMostPages) {
    world_.context.derail(Rule::Unfollowed, "this pointer may reach the I/O page").runawayPointer =
        domain_.values.variable(address_.high.var).kind == Variable::Kind::Widened ||
        domain_.values.variable(address_.high.var).kind == Variable::Kind::Merged;
    world_.settle(state_, address_.high);
    return false;
  }
  if (var == 0 && !address_.isConstant()) {
    if (!address_.high.isConstant()) {
      fork = forkBy(world_, state_, address_.high.var, [&](uint8_t x) {
        const uint8_t high = values.at(address_.high, x);
        return high == kIoPageNumber || high == kIoPageNumber - 1 ? high : 0;
      });
      return false;
    }
    fork = forkToSeparate(world_, state_, {address_.low, address_.index}, true);
    if (fork->parts.size() > kMostMeanings) {
      fork.reset();
      giveUpOnAddress();
    }
    return false;
  }

  bool dependsOnSlot = false;
  ByteSet cards;
  ByteSet offsets;
  std::array<ByteSet, kLastSlot + 1> offsetsBySlot;
  Fork meanings = forkBy(world_, state_, var, [&](uint8_t x) {
    const std::optional<uint16_t> dummy = dummyAddress(x);
    dummy_ = dummy ? classify(*dummy, var, x, dependsOnSlot) : Touch{};
    target_ = classify(address_.at(values, x), var, x, dependsOnSlot);
    if (target_.card != kNoCard) {
      cards.insert(target_.card);
      offsets.insert(target_.offset);
      offsetsBySlot[var == domain_.inputs.slot() ? Inputs::slotIn(x) : 0].insert(target_.offset);
    }
    return dummy_.card << 12 | dummy_.offset << 8 | target_.card << 4 | target_.offset;
  });
  // An unknown byte that picks both the card and the switch wants a fact. To try each value would be to blame
  // the program for inputs that it never gets.
  const bool byOpenBits =
      llvm::any_of(llvm::drop_begin(offsetsBySlot), [](const ByteSet& each) { return each.count() > 2; });
  if (meanings.parts.size() > kMostMeanings || byOpenBits ||
      (values.variable(var).foreign &&
       ((cards.count() > 2 && offsets.count() > 1) || picksAnySwitch(offsets))))
    giveUpOnAddress();
  else if (meanings.parts.size() > 1)
    fork = std::move(meanings);
  else if (dependsOnSlot) // A fixed slot's address, which is the routine's own controller for one slot only.
    fork = forkBy(world_, state_, domain_.inputs.slot(), [&](uint8_t x) {
      const uint8_t slot = Inputs::slotIn(x);
      return slot == target_.card || slot == dummy_.card ? slot : 0;
    });
  else
    return true;
  return false;
}

/// Whether an IWM's motor has stopped yet decides what its status says, and what becomes of a store.
bool DataAccess::settleRunOn(std::optional<Fork>& fork) {
  if (!readsDevice() || state_.stillRunning ||
      state_.watch.card(world_.context, target_.card).switches.motor != Motor::RunningOn)
    return true;
  if (const Role what = role(use_ != Use::Read); what != Role::ModeStore && what != Role::ReadSense)
    return true;
  fork = Fork{0, {ByteSet(), ByteSet()}, Fork::Kind::RunOn, target_.card};
  return false;
}

} // namespace nibproof::prover
