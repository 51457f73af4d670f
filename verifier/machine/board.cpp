#include "verifier/machine/board.h"

#include "verifier/machine/disk/disk2.h"
#include "verifier/machine/machine.h"
#include "verifier/model/monitor.h"

namespace nibproof::machine {

namespace {

constexpr uint8_t kFastBit = 0x80;
/// CYAREG's low four bits hold the machine at 1 MHz while the motor switch of slot 4, 5, 6 or 7 is on.
constexpr uint8_t motorDetectBit(unsigned slot) { return 1 << slot >> 4; }

/// In periods of the 14 MHz master clock.
constexpr uint64_t kSlowPeriod = 14;
constexpr uint64_t kFastPeriod = 5;

std::unique_ptr<Controller> makeController(MachineConfig& config) {
  ControllerConfig own{config.drive,      std::move(config.disk), std::move(config.otherDisk),
                       config.blankDisks, config.position,        config.speedPercent,
                       config.seed,       config.tickByTick};
  if (hasIwm(config.kind))
    return std::make_unique<Iwm>(std::move(own));
  return std::make_unique<DiskII>(std::move(own));
}

} // namespace

Board::Board(MachineConfig& config)
    : controller_(makeController(config)), otherSlots_(config.otherSlots), slot_(config.slot),
      kind_(config.kind), iigs_(config.kind == MachineKind::IIgs), tickByTick_(config.tickByTick),
      speedRegister_(motorDetectBit(config.slot)) {
  std::fill(memory.begin() + kSlotSwitches, memory.begin() + kRomStart, kFloatingBus);
  refresh();
}

void Board::load(uint16_t address, std::span<const uint8_t> bytes) {
  for (uint8_t byte : bytes) {
    if (!isIo(address))
      memory[address] = byte;
    if (address >= kRomStart)
      filled_.set(address - kIoPage);
    ++address;
  }
}

uint8_t Board::peek(uint16_t address) const {
  if (iigs_ && address == kDiskRegister)
    return iwm()->diskRegister();
  if (iigs_ && address == kSpeedRegister)
    return speedRegister_;
  return iigs_ && address == kSlotRomSelect ? slotRegister_ : memory[address];
}

void Board::poke(uint16_t address, uint8_t value) {
  if (setRegister(address, value))
    refresh();
  else
    memory[address] = value;
}

bool Board::setRegister(uint16_t address, uint8_t value) {
  if (!iigs_)
    return false;
  if (address == kDiskRegister)
    iwm()->setDiskRegister(value, moment());
  else if (address == kSpeedRegister)
    speedRegister_ = value;
  else if (address == kSlotRomSelect)
    slotRegister_ = value;
  else
    return false;
  return true;
}

/// A fast processor waits for the next whole cycle of the slow clock before it reaches I/O.
Controller::Moment Board::moment() {
  const uint64_t elapsed = cycle - markCycle_;
  markSlowCycle_ += fast_ ? (elapsed * kFastPeriod + kSlowPeriod - 1) / kSlowPeriod : elapsed;
  markCycle_ = cycle;
  return {markSlowCycle_, cycle, instruction};
}

void Board::wait(uint64_t cycles) {
  moment();
  markSlowCycle_ += cycles;
  markCycle_ = cycle += cycles;
}

void Board::record(std::vector<BusCycle>* log) {
  log_ = log;
  refresh();
}

void Board::refresh() {
  const bool heldSlow =
      (speedRegister_ & motorDetectBit(slot_)) != 0 && controller_->on(Controller::Switch::Motor);
  if (const bool fast = (speedRegister_ & kFastBit) != 0 && !heldSlow; fast != fast_) {
    if (markCycle_ < cycle)
      moment();
    fast_ = fast;
  }
  if (log_ != nullptr || tickByTick_ || controller_->listensToBus())
    watch(0, kSize);
  else
    watch(kIoPage, kRomStart - kIoPage);
}

/// A bit of SLTROMSEL gives its slot to a card, and hides the IWM.
inline bool Board::atController(uint16_t address) const {
  return address / Controller::kAddresses == kSlotSwitches / Controller::kAddresses + slot_ &&
         (slotRegister_ >> slot_ & 1) == 0;
}

Controller* Board::otherAt(uint16_t address) {
  const unsigned slot = slotOf(address);
  if (!otherSlots_ || slot == 0 || slot == slot_)
    return nullptr;
  if (!others_[slot]) {
    MachineConfig config{.kind = kind_, .disk = otherSlots_()};
    others_[slot] = makeController(config);
  }
  return others_[slot].get();
}

bool Board::driveEnabled(unsigned slot) {
  Controller* card = slot == slot_ ? controller_.get() : others_[slot].get();
  return card == nullptr || card->enabledAt(moment());
}

[[gnu::always_inline]] inline void Board::endCycle(const BusCycle& made, bool addressedController) {
  if (log_ != nullptr)
    log_->push_back(made);
  if (addressedController) {
    if (observer)
      observer(made, instruction);
  } else if (fast_ && !isIo(made.address)) {
    return; // The slow side of a IIgs does not see this cycle.
  } else if (const Controller::Moment now = moment(); tickByTick_ || controller_->listensToBus()) {
    controller_->overhear(made.data, now);
  }
  if (isIo(made.address)) {
    ++markSlowCycle_;
    ++markCycle_;
    refresh();
  }
}

uint8_t Board::watchedRead(uint16_t address) {
  const bool addressed = atController(address);
  Controller* card = addressed ? controller_.get() : otherAt(address);
  const uint8_t data =
      card != nullptr ? card->read(address % Controller::kAddresses, moment()) : peek(address);
  endCycle({cycle, address, data, false}, addressed);
  return data;
}

void Board::watchedWrite(uint16_t address, uint8_t data) {
  const bool addressed = atController(address);
  if (Controller* card = addressed ? controller_.get() : otherAt(address))
    card->write(address % Controller::kAddresses, data, moment());
  else if (!setRegister(address, data))
    load(address, {&data, 1});
  endCycle({cycle, address, data, true}, addressed);
}

} // namespace nibproof::machine
