#include "verifier/machine/disk/controller.h"

namespace nibproof::machine {

using namespace media;

namespace {

constexpr Ticks kRunOn = milliseconds(1000);
/// Software allows a second, and drives need less. This only decides when a write is reported as early.
constexpr Ticks kSpinUp = milliseconds(500);

} // namespace

Controller::Units Controller::makeUnits(DiskKind kind, ControllerConfig& config) {
  return {{{{kind, config.speedPercent, config.seed}}, {{kind, config.speedPercent, config.seed * 3}}}};
}

void Controller::loadUnits(Units& units, ControllerConfig& config) {
  for (unsigned number = 0; number < units.size(); ++number) {
    Drive& drive = units[number].drive;
    std::optional<Disk>& disk = number == config.drive ? config.disk : config.otherDisk;
    if (disk && disk->kind() == drive.kind())
      drive.insert(std::move(*disk));
    else if (config.blankDisks)
      drive.insert(Disk(drive.kind()));
  }
}

Controller::Controller(ControllerConfig& config)
    : switches_(config.drive << static_cast<unsigned>(Switch::SecondDrive)), tickByTick_(config.tickByTick),
      fiveInch_(makeUnits(DiskKind::FiveInch, config)) {
  loadUnits(fiveInch_, config);
  unit_ = &fiveInch_[config.drive];
  unit_->drive.moveTo(config.position);
}

/// A 5.25 drive refuses to write while phase 1 is on, and reports that as it does a protected disk.
bool Controller::senseLine() const { return unit_->drive.writeProtected() || on(Switch::Phase1); }

WriteEffect Controller::writeEffect() const {
  return !unit_->drive.loaded() || Controller::senseLine() ? WriteEffect::Blocked : WriteEffect::Write;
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
  if (!sequenced_)
    elapseUnsequenced(ticks);
  else if (on(Switch::Q7))
    sequenceWrite(ticks);
  else if (turning_)
    sequenceRead(ticks);
}

inline void Controller::tick(uint8_t bus) {
  if (!enabled_ || !on(Switch::Q7) || !sequenced_)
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
    if (Burst* burst = recorder_.current())
      burst->stores.push_back({moment.cycle, moment.instruction, *data});
    if (odd)
      takeByte(*data);
  }
  tick(data.value_or(odd ? kFloatingBus : sequencer_.latch));
  if (nextEvent_ <= now_)
    passEvents(now_, moment);
}

uint8_t Controller::read(unsigned offset, const Moment& moment) {
  access(offset, std::nullopt, moment);
  if (offset % 2 != 0)
    return kFloatingBus;
  return registerValue();
}

void Controller::write(unsigned offset, uint8_t data, const Moment& moment) { access(offset, data, moment); }

void Controller::overhear(uint8_t data, const Moment& moment) {
  advanceTo(moment.slowCycle * kTicksPerCycle + 1, moment);
  tick(data);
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
  if (on) {
    phaseOnAt_[phase] = now_;
  } else if (unit_->stepper.due() != kNever && now_ - phaseOnAt_[phase] < 2 * Stepper::kQuarterTrackTicks) {
    warn(Hazard::Kind::ShortStep, moment);
  }
}

void Controller::setMotor(bool on) {
  if (on && !enabled_)
    upToSpeedAt_ = now_ + kSpinUp;
  enabled_ = on || runsOn();
  motorStopsAt_ = enabled_ && !on ? now_ + kRunOn : kNever;
}

void Controller::selectUnit(const Moment& moment) {
  Unit* unit = &selectedUnit();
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
  unit_->stepper.energise(enabled_ ? phases() : 0, unit_->drive.position(), now_);
  nextEvent_ = std::min(motorStopsAt_, unit_->stepper.due());
}

void Controller::leaveTrack() {
  recorder_.flush(unit_->drive, writeEffect());
  recorder_.readBack(unit_->drive);
}

void Controller::updateBurst(const Moment& moment) {
  const bool writing = on(Switch::Q7) && enabled_;
  if (recorder_.current() != nullptr) {
    if (!writing)
      endBurst(moment);
    return;
  }
  if (!writing || !mayBeginBurst())
    return;
  Burst& burst = recorder_.begin();
  burst.start = moment.cycle;
  burst.startInstruction = moment.instruction;
  burst.position = unit_->drive.position();
  burst.threeInch = unit_->drive.kind() == DiskKind::ThreeInch;
  beginBurst(burst);
  if (writeEffect() == WriteEffect::Erase)
    warn(Hazard::Kind::WrongCellTime, moment);
  if (!upToSpeed())
    warn(Hazard::Kind::EarlyWrite, moment);
}

void Controller::endBurst(const Moment& moment) {
  leaveTrack();
  Burst& burst = *recorder_.current();
  burst.end = moment.cycle;
  burst.endInstruction = moment.instruction;
  burst.unfinished = on(Switch::Q7);
  recorder_.end();
}

void Controller::warn(Hazard::Kind kind, const Moment& moment) {
  if (std::none_of(hazards_.begin(), hazards_.end(), [&](const Hazard& old) { return old.kind == kind; }))
    hazards_.push_back({kind, moment.cycle, moment.instruction});
}

void Controller::catchUp(const Moment& moment) { advanceTo(moment.slowCycle * kTicksPerCycle, moment); }

void Controller::preset(Switch which, bool on, const Moment& moment) {
  catchUp(moment);
  if (this->on(which) != on)
    setSwitch(which, on, moment);
  if (which != Switch::Motor)
    return;
  enabled_ = on;
  motorStopsAt_ = kNever;
  upToSpeedAt_ = 0;
  updateBurst(moment);
  driveLines();
}

void Controller::finish(const Moment& moment) {
  catchUp(moment);
  if (recorder_.current() != nullptr)
    endBurst(moment);
  while (unit_->stepper.due() != kNever)
    unit_->drive.moveTo(unit_->stepper.move(unit_->drive.position()));
  driveLines();
}

} // namespace nibproof::machine
