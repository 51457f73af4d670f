#include "verifier/prover/exec/data_access.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;

namespace {

constexpr uint8_t kIoPageNumber = kIoPage >> 8;
/// Four phases, on or off, in seven slots. An address with more meanings than this is simply unknown.
constexpr unsigned kMostMeanings = 8 * 7;

bool isIndexed(Mode mode) {
  return mode == Mode::AbsoluteX || mode == Mode::AbsoluteY || mode == Mode::IndirectY;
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
  if (address_.unknown) {
    domain_.inputs.use(Default::UnknownPointer);
    if (auto& highs = world_.record.unknownPointers[state_.pc];
        highs.size() < 64 && !address.unknown && !llvm::is_contained(highs, address_.high))
      highs.push_back(address_.high);
    return true;
  }
  if (mayReachIo() && !settleIo(fork))
    return false;
  // Cells that are picked by the slot, as the screen holes are, stay exact.
  const VarId var = address_.soleVariable();
  if (var != 0 && !readsDevice() &&
      (var == domain_.inputs.slot() || domain_.precision.split.contains(state_.pc))) {
    fork = forkBy(world_, state_, var, [&](uint8_t x) { return address_.at(values, x); });
    if (fork->parts.size() > 1)
      return false;
    fork.reset();
  }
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
  if (!isIndexed(opcode_.mode))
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
  const ByteSet& slots = domain_.values.domain(state_.path, domain_.inputs.slot());
  if ((var == domain_.inputs.slot() && x == slot) || (slots.count() == 1 && slots.contains(slot)))
    return {Card::kAnySlot, offset};
  dependsOnSlot |= domain_.inputs.slotMatters() && slots.contains(slot);
  return {static_cast<uint8_t>(slot), offset};
}

void DataAccess::giveUpOnAddress() {
  const std::array parts{address_.low, address_.high, address_.index};
  world_.giveUp(state_, "cannot tell which of the controller's switches this touches, if any", parts);
}

bool DataAccess::settleIo(std::optional<Fork>& fork) {
  Values& values = domain_.values;
  const VarId var = address_.soleVariable();
  const bool usesX =
      values.variable(address_.index.var).fromEntryX || values.variable(address_.low.var).fromEntryX;
  if (usesX && address_.high.isConstant() &&
      (address_.high.byte() == kIoPageNumber || domain_.possible(state_, address_.low).min() >= 0x80)) {
    world_.record.needsSlotInX = true;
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
  Fork meanings = forkBy(world_, state_, var, [&](uint8_t x) {
    const std::optional<uint16_t> dummy = dummyAddress(x);
    dummy_ = dummy ? classify(*dummy, var, x, dependsOnSlot) : Touch{};
    target_ = classify(address_.at(values, x), var, x, dependsOnSlot);
    return dummy_.card << 12 | dummy_.offset << 8 | target_.card << 4 | target_.offset;
  });
  if (meanings.parts.size() > kMostMeanings)
    giveUpOnAddress();
  else if (meanings.parts.size() > 1)
    fork = std::move(meanings);
  else if (dependsOnSlot) // A fixed slot's address, which is the routine's own controller for one slot only.
    fork = forkBy(world_, state_, domain_.inputs.slot(),
                  [&](uint8_t slot) { return slot == target_.card || slot == dummy_.card ? slot : 0; });
  else
    return true;
  return false;
}

Value DataAccess::read() {
  if (!readsDevice())
    return load(domain_, state_, address_);
  Variable variable{.address = state_.pc};
  ByteSet domain = ByteSet::all();
  const bool sameCard = state_.card == target_.card || state_.card == Card::kNone;
  const Switches& switches = state_.watch.switches;
  // A dummy read at another address could change the switches first; then nothing is claimed of the byte.
  if (sameCard && dummy_.card == Card::kNone) {
    const Role role = state_.watch.role(world_.context, {.offset = target_.offset});
    if (role == Role::ReadData)
      variable.kind = Variable::Kind::Latch;
    if (role == Role::ReadSense) {
      variable.kind = Variable::Kind::Sense;
      if (domain_.problem.spec.machine == MachineKind::IIgs) {
        domain = {};
        for (unsigned high = 0; high < 256; high += kIwmModeBits + 1)
          domain.insert(high | switches.iwmMode);
      } else if (switches.after({.offset = target_.offset}).phase1 && switches.motor) {
        domain = ByteSet::range(0x80, 0xFF); // Phase 1 looks like a protected disk.
      }
    }
  }
  return domain_.values.create(variable, domain);
}

bool DataAccess::setsMode() const {
  return readsDevice() &&
         state_.watch.role(world_.context, {.offset = target_.offset, .write = true}) == Role::ModeStore;
}

/// Gives whether the Watch is to see this access. It follows one card at a time; Q7 is off on the others.
bool DataAccess::selectCard(uint8_t card, uint8_t offset) {
  if (state_.card == card)
    return true;
  Switches& switches = state_.watch.switches;
  if (state_.card != Card::kNone) {
    const Switches fresh = entrySwitches(domain_.problem);
    const bool leavesState =
        switches.phase1 || switches.motor != fresh.motor || switches.iwmMode != fresh.iwmMode;
    if (switches.q7 || leavesState) {
      const Access access{.offset = offset};
      if (access.which() == Switch::Q7 && access.on()) {
        world_.giveUp(state_, "turns Q7 on in a second slot while the first is still in use");
        stopped_ = true;
      }
      return false;
    }
    switches = fresh;
    switches.q6 = Level::Unknown;
  }
  state_.card = card;
  return true;
}

bool DataAccess::touch(Touch where, bool write, Value data) {
  if (where.card == Card::kNone || !selectCard(where.card, where.offset)) {
    state_.watch.elapse(world_.context, 1);
    return !stopped_;
  }
  world_.record.touchedCard = true;
  const Access access{where.offset, write, write ? domain_.possible(state_, data) : ByteSet()};
  const Recent recent{domain_.possible(state_, state_[Reg::Stored]),
                      domain_.possible(state_, state_[Reg::Read])};
  const Role role = state_.watch.access(world_.context, access, recent);
  if (role == Role::Store)
    world_.suspicions.previousStored = std::exchange(state_[Reg::Stored], data);
  else if (role == Role::ReadData || role == Role::ReadHandshake)
    state_[Reg::Read] = data.isSet() ? data : unknownByte(domain_, state_.pc);
  world_.record.readLatch |= role == Role::ReadData;
  return true;
}

bool DataAccess::run(Value data, unsigned extra) {
  const unsigned cycles = opcode_.cycles + (crossed_ ? 1 : 0);
  if (dummy_.card == Card::kNone && !readsDevice()) {
    state_.watch.elapse(world_.context, cycles + extra);
  } else {
    // The access takes the last cycle, or the last three if it modifies, and the dummy read comes before it.
    const unsigned accessCycles = use_ == Use::Modify ? 3 : 1;
    state_.watch.elapse(world_.context, cycles - accessCycles - 1);
    if (!touch(dummy_, false, {}))
      return false;
    // Between reading and writing, the 65C02 reads again; the others write the old byte back.
    const bool rewrites = domain_.problem.map.cpu() != Cpu::Cmos65C02;
    if (use_ == Use::Modify &&
        !(touch(target_, false, {}) && touch(target_, rewrites, unknownByte(domain_, state_.pc))))
      return false;
    if (!touch(target_, use_ != Use::Read, data))
      return false;
    state_.watch.elapse(world_.context, extra);
  }
  if (use_ != Use::Read && !readsDevice())
    store(domain_, state_, address_, data);
  return true;
}

} // namespace nibproof::prover
