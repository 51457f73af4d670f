#include "verifier/machine/disk/controller.h"

namespace nibproof::machine {

using namespace media;

namespace {

constexpr Ticks kRunOn = milliseconds(1000);
/// Software allows a second, and drives need less. This only decides when a write is reported as early.
constexpr Ticks kSpinUp = milliseconds(500);
constexpr uint8_t kThreeInchDrives = 0x40;
constexpr uint8_t kSelLine = 0x80;

} // namespace

Controller::Controller(MachineConfig& config)
    : isIwm_(config.kind == MachineKind::IIgs),
      tickByTick_(config.tickByTick), units_{
                                          {{{DiskKind::FiveInch, config.speedPercent, config.seed}},
                                           {{DiskKind::FiveInch, config.speedPercent, config.seed * 3}},
                                           {{DiskKind::ThreeInch, config.speedPercent, config.seed}},
                                           {{DiskKind::ThreeInch, config.speedPercent, config.seed * 3}}}} {
  const DiskKind kind = config.disk ? config.disk->kind() : DiskKind::FiveInch;
  unit_ = &units_[unitIndex(kind, config.drive)];
  if (config.disk)
    unit_->drive.insert(std::move(*config.disk));
  if (config.otherDisk)
    units_[unitIndex(config.otherDisk->kind(), 1 - config.drive)].drive.insert(std::move(*config.otherDisk));
  for (Unit& unit : units_)
    if (config.blankDisks && !unit.drive.loaded())
      unit.drive.insert(Disk(unit.drive.kind()));
  unit_->drive.moveTo(config.position);
  switches_ = config.drive << static_cast<unsigned>(Switch::SecondDrive);
  preset(Switch::Motor, true, {});
  if (kind == DiskKind::ThreeInch)
    presetIwmMode(Iwm::kThreeInchMode, {});
}

unsigned Controller::selector() const {
  return ThreeInchLogic::selector(phases(), (diskRegister_ & kSelLine) != 0);
}

/// A 5.25 drive refuses to write while phase 1 is on, and reports that as it does a protected disk.
bool Controller::senseLine() const {
  if (unit_->threeInch())
    return unit_->logic.status(selector(), unit_->drive, now_);
  return unit_->drive.writeProtected() || on(Switch::Phase1);
}

WriteEffect Controller::writeEffect() const {
  const Drive& drive = unit_->drive;
  if (!drive.loaded() || drive.writeProtected() || !turning() || (!unit_->threeInch() && on(Switch::Phase1)))
    return WriteEffect::Blocked;
  const bool shortCells = iwm_.has(Iwm::kAsynchronous) && iwm_.has(Iwm::kShortCells);
  return shortCells == unit_->threeInch() ? WriteEffect::Write : WriteEffect::Erase;
}

inline void Controller::sequenceRead(Ticks ticks) {
  Sequencer sequencer = sequencer_;
  if (tickByTick_ || mode() == SequencerMode::Sense) {
    const bool sense = senseLine();
    unit_->drive.turn(ticks, 1, [&](bool pulse, unsigned) { sequencer.tick(mode(), pulse, sense, 0); });
  } else {
    unit_->drive.turn(ticks, kTicksPerCell, [&](bool pulse, unsigned length) {
      sequencer = jumps_.read(sequencer, pulse, length);
    });
  }
  sequencer_ = sequencer;
}

[[gnu::always_inline]] inline void Controller::tickWriting(uint8_t bus) {
  const Sequencer before = sequencer_;
  sequencer_.tick(mode(), false, false, bus);
  if (Burst* burst = recorder_.current(); before.ticksToCellEnd() == 1 && burst != nullptr)
    burst->cells.push_back(sequencer_.writeLine() != before.writeLine());
}

void Controller::sequenceWrite(Ticks ticks) {
  Burst* burst = recorder_.current();
  if (tickByTick_ || loading() || burst == nullptr) {
    for (; ticks > 0; --ticks)
      tickWriting(kFloatingBus);
    return;
  }
  Sequencer sequencer = sequencer_;
  for (unsigned length = sequencer.ticksToCellEnd(); ticks >= length; length = kTicksPerCell) {
    const bool line = sequencer.writeLine();
    sequencer = jumps_.shift(sequencer, length);
    burst->cells.push_back(sequencer.writeLine() != line);
    ticks -= length;
  }
  sequencer_ = ticks > 0 ? jumps_.shift(sequencer, ticks) : sequencer;
}

void Controller::elapse(Ticks ticks) {
  now_ += ticks;
  if (!enabled_)
    return;
  if (!iwm_.has(Iwm::kAsynchronous)) {
    if (on(Switch::Q7))
      sequenceWrite(ticks);
    else if (turning())
      sequenceRead(ticks);
  } else if (Burst* burst = recorder_.current()) {
    if (const Ticks idle = iwm_.write(ticks, *burst)) {
      leaveTrack();
      unit_->drive.turn(idle);
    }
  } else if (turning()) {
    iwm_.read(unit_->drive, ticks);
  }
}

inline void Controller::tick(uint8_t bus) {
  if (!enabled_ || !on(Switch::Q7) || iwm_.has(Iwm::kAsynchronous))
    return elapse(1);
  ++now_;
  tickWriting(bus);
}

inline void Controller::advanceTo(Ticks time, const Moment& moment) {
  if (nextEvent_ <= time)
    passEvents(time, moment);
  if (time == now_ + 1)
    tick(kFloatingBus);
  else if (time > now_)
    elapse(time - now_);
}

void Controller::passEvents(Ticks time, const Moment& moment) {
  while (nextEvent_ <= time) {
    elapse(nextEvent_ - now_);
    leaveTrack();
    if (now_ == motorStopsAt_) {
      motorStopsAt_ = kNever;
      enabled_ = false;
      updateBurst(moment);
    } else {
      unit_->drive.moveTo(unit_->stepper.move(unit_->drive.position()));
    }
    driveLines();
  }
}

/// A cycle's first tick comes before its address is decoded, and sees the floating bus. The second sees the
/// new switches and the cycle's data.
inline void Controller::access(unsigned offset, std::optional<uint8_t> data, const Moment& moment) {
  const auto which = static_cast<Switch>(offset / 2);
  const bool odd = offset % 2 != 0;
  const Ticks start = moment.slowCycle * kTicksPerCycle;
  if (on(which) == odd && !loading() && !tickByTick_)
    return advanceTo(start + kTicksPerCycle, moment);

  advanceTo(start + 1, moment);
  if (on(which) != odd)
    setSwitch(which, odd, moment);
  if (data && loading()) {
    if (Burst* burst = recorder_.current()) {
      burst->stores.push_back({moment.cycle, moment.instruction, *data});
      if (burst->asynchronous && odd)
        iwm_.store(*data, *burst);
    } else if (isIwm_ && odd && !enabled_) {
      iwm_.mode = *data & Iwm::kModeBits;
    }
  }
  tick(data.value_or(odd ? kFloatingBus : sequencer_.latch));
  if (nextEvent_ <= now_)
    passEvents(now_, moment);
}

uint8_t Controller::read(unsigned offset, const Moment& moment) {
  access(offset, std::nullopt, moment);
  if (offset % 2 != 0)
    return kFloatingBus;
  return isIwm_ ? iwmRegister() : sequencer_.latch;
}

void Controller::write(unsigned offset, uint8_t data, const Moment& moment) { access(offset, data, moment); }

void Controller::overhear(uint8_t data, const Moment& moment) {
  advanceTo(moment.slowCycle * kTicksPerCycle + 1, moment);
  tick(data);
}

uint8_t Controller::iwmRegister() {
  if (mode() == SequencerMode::Sense)
    return iwm_.status(!enabled_ || senseLine(), enabled_);
  if (mode() == SequencerMode::Shift)
    return iwm_.handshake();
  if (mode() == SequencerMode::Load || !enabled_)
    return 0xFF;
  return iwm_.has(Iwm::kAsynchronous) ? iwm_.takeNibble() : sequencer_.latch;
}

void Controller::setSwitch(Switch which, bool on, const Moment& moment) {
  if (which != Switch::Q6)
    recorder_.flush(unit_->drive, writeEffect());
  switches_ ^= 1 << static_cast<unsigned>(which);
  switch (which) {
  case Switch::Q6:
    return;
  case Switch::Q7:
    break;
  case Switch::Motor:
    setMotor(on);
    break;
  case Switch::SecondDrive:
    selectUnit(moment);
    break;
  default:
    setPhase(static_cast<unsigned>(which), on, moment);
    break;
  }
  updateBurst(moment);
  driveLines();
}

void Controller::setPhase(unsigned phase, bool on, const Moment& moment) {
  if (!enabled_)
    return;
  if (unit_->threeInch()) {
    if (on && phase == ThreeInchLogic::kStrobePhase) {
      leaveTrack();
      unit_->logic.command(selector(), unit_->drive, now_);
    }
  } else if (on) {
    phaseOnAt_[phase] = now_;
  } else if (unit_->stepper.due() != kNever && now_ - phaseOnAt_[phase] < 2 * Stepper::kQuarterTrackTicks) {
    warn(Hazard::Kind::ShortStep, moment);
  }
}

void Controller::setMotor(bool on) {
  if (on && !enabled_)
    upToSpeedAt_ = now_ + kSpinUp;
  enabled_ = on || !iwm_.has(Iwm::kNoRunOn);
  motorStopsAt_ = enabled_ && !on ? now_ + kRunOn : kNever;
}

void Controller::selectUnit(const Moment& moment) {
  const DiskKind kind = (diskRegister_ & kThreeInchDrives) != 0 ? DiskKind::ThreeInch : DiskKind::FiveInch;
  Unit* unit = &units_[unitIndex(kind, on(Switch::SecondDrive) ? 1 : 0)];
  if (unit == unit_)
    return;
  if (recorder_.current() != nullptr)
    endBurst(moment);
  unit_->stepper.energise(0, unit_->drive.position(), now_);
  unit_ = unit;
  upToSpeedAt_ = now_ + kSpinUp;
}

/// The phase lines reach only the drive that is enabled.
void Controller::driveLines() {
  Drive& drive = unit_->drive;
  if (!unit_->threeInch()) {
    unit_->stepper.energise(enabled_ ? phases() : 0, drive.position(), now_);
  } else if (const std::optional<unsigned> side = ThreeInchLogic::side(selector()); side && enabled_) {
    leaveTrack();
    drive.moveTo(threeInchPosition(drive.position() / 2, *side));
  }
  nextEvent_ = std::min(motorStopsAt_, unit_->stepper.due());
}

void Controller::leaveTrack() {
  recorder_.flush(unit_->drive, writeEffect());
  recorder_.readBack(unit_->drive);
}

/// An IWM starts no write in the run-on, during which software repeats its stores to the mode register.
void Controller::updateBurst(const Moment& moment) {
  const bool writing = on(Switch::Q7) && enabled_;
  if (recorder_.current() != nullptr) {
    if (!writing)
      endBurst(moment);
    return;
  }
  if (!writing || (isIwm_ && !on(Switch::Motor)))
    return;
  Burst& burst = recorder_.begin();
  burst.start = moment.cycle;
  burst.startInstruction = moment.instruction;
  burst.position = unit_->drive.position();
  burst.threeInch = unit_->threeInch();
  burst.asynchronous = iwm_.has(Iwm::kAsynchronous);
  if (burst.asynchronous)
    iwm_.beginWrite();
  if (writeEffect() == WriteEffect::Erase)
    warn(Hazard::Kind::WrongCellTime, moment);
  if (turning() && (burst.threeInch ? !unit_->logic.upToSpeed(now_) : now_ < upToSpeedAt_))
    warn(Hazard::Kind::EarlyWrite, moment);
}

void Controller::endBurst(const Moment& moment) {
  leaveTrack();
  Burst& burst = *recorder_.current();
  burst.end = moment.cycle;
  burst.endInstruction = moment.instruction;
  burst.unfinished = on(Switch::Q7);
  recorder_.end();
  iwm_.endWrite();
}

void Controller::warn(Hazard::Kind kind, const Moment& moment) {
  if (std::none_of(hazards_.begin(), hazards_.end(), [&](const Hazard& old) { return old.kind == kind; }))
    hazards_.push_back({kind, moment.cycle, moment.instruction});
}

void Controller::setDiskRegister(uint8_t value, const Moment& moment) {
  advanceTo(moment.slowCycle * kTicksPerCycle, moment);
  diskRegister_ = value & (kThreeInchDrives | kSelLine);
  selectUnit(moment);
  updateBurst(moment);
  driveLines();
}

void Controller::preset(Switch which, bool on, const Moment& moment) {
  advanceTo(moment.slowCycle * kTicksPerCycle, moment);
  if (this->on(which) != on)
    setSwitch(which, on, moment);
  if (which != Switch::Motor)
    return;
  enabled_ = on;
  motorStopsAt_ = kNever;
  upToSpeedAt_ = 0;
  for (Unit& unit : units_)
    unit.logic.setSpinning(on && unit.drive.loaded());
  updateBurst(moment);
  driveLines();
}

void Controller::presetIwmMode(uint8_t mode, const Moment& moment) {
  if (!isIwm_)
    return;
  advanceTo(moment.slowCycle * kTicksPerCycle, moment);
  if (recorder_.current() != nullptr)
    endBurst(moment);
  iwm_.mode = mode & Iwm::kModeBits;
  setDiskRegister((diskRegister_ & kSelLine) | (iwm_.has(Iwm::kShortCells) ? kThreeInchDrives : 0), moment);
  upToSpeedAt_ = 0;
}

void Controller::finish(const Moment& moment) {
  advanceTo(moment.slowCycle * kTicksPerCycle, moment);
  if (recorder_.current() != nullptr)
    endBurst(moment);
  while (unit_->stepper.due() != kNever)
    unit_->drive.moveTo(unit_->stepper.move(unit_->drive.position()));
  driveLines();
}

} // namespace nibproof::machine
