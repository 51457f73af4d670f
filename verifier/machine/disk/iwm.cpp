#include "verifier/machine/disk/iwm.h"

#include "verifier/model/apple2.h"

namespace nibproof::machine {

using namespace media;

namespace {

// Bits of the mode register.
constexpr uint8_t kAsynchronous = 0x02;
constexpr uint8_t kNoRunOn = 0x04;
constexpr uint8_t kShortCells = 0x08;
constexpr uint8_t kModeBits = 0x1F;
constexpr uint8_t kThreeInchMode = 0x0F;

// Bits of DISKREG.
constexpr uint8_t kThreeInchDrives = 0x40;

} // namespace

Iwm::Iwm(ControllerConfig config) : Iwm(config, config.disk && config.disk->kind() == DiskKind::ThreeInch) {}

Iwm::Iwm(ControllerConfig& config, bool startsOnThreeInch)
    : Controller(config), threeInch_(makeUnits(DiskKind::ThreeInch, config)) {
  loadUnits(threeInch_, config);
  if (startsOnThreeInch) {
    unit_->drive.moveTo(0);
    unit_ = &threeInch_[config.drive];
    unit_->drive.moveTo(config.position);
  }
  preset(Switch::Motor, true, {});
  if (startsOnThreeInch)
    presetMode(kThreeInchMode, {});
}

const Drive& Iwm::drive(DiskKind kind, unsigned number) const {
  return kind == DiskKind::ThreeInch ? threeInch_[number].drive : Controller::drive(kind, number);
}

void Iwm::setMode(uint8_t mode) {
  mode_ = mode & kModeBits;
  sequenced_ = (mode & kAsynchronous) == 0;
  buffer_.shortCells = (mode & kShortCells) != 0;
}

void Iwm::presetMode(uint8_t mode, const Moment& moment) {
  catchUp(moment);
  if (recorder_.current() != nullptr)
    endBurst(moment);
  setMode(mode);
  setDiskRegister((diskRegister_ & kSelLine) | (buffer_.shortCells ? kThreeInchDrives : 0), moment);
  upToSpeedAt_ = 0;
}

void Iwm::preset(Switch which, bool on, const Moment& moment) {
  catchUp(moment);
  if (which == Switch::Motor)
    for (size_t index = 0; index < logic_.size(); ++index)
      logic_[index].setSpinning(on && threeInch_[index].drive.loaded());
  Controller::preset(which, on, moment);
}

void Iwm::setDiskRegister(uint8_t value, const Moment& moment) {
  catchUp(moment);
  diskRegister_ = value & (kThreeInchDrives | kSelLine);
  selectUnit(moment);
  updateBurst(moment);
  driveLines();
}

uint8_t Iwm::registerValue() {
  if (mode() == SequencerMode::Sense)
    return (!enabled_ || senseLine() ? 0x80 : 0) | (enabled_ ? 0x20 : 0) | mode_;
  if (mode() == SequencerMode::Shift)
    return buffer_.handshake();
  if (mode() == SequencerMode::Load || !enabled_)
    return 0xFF;
  return sequenced_ ? sequencer_.latch : buffer_.takeNibble();
}

void Iwm::takeByte(uint8_t data) {
  if (Burst* burst = recorder_.current(); burst != nullptr && burst->asynchronous)
    buffer_.store(data, *burst);
  else if (burst == nullptr && !enabled_)
    setMode(data);
}

void Iwm::elapseUnsequenced(Ticks ticks) {
  if (Burst* burst = recorder_.current()) {
    if (const Ticks idle = buffer_.write(ticks, *burst)) {
      leaveTrack();
      unit_->drive.turn(idle);
    }
  } else if (turning_) {
    buffer_.read(unit_->drive, ticks);
  }
}

bool Iwm::runsOn() const { return (mode_ & kNoRunOn) == 0; }

void Iwm::beginBurst(Burst& burst) {
  burst.asynchronous = !sequenced_;
  if (burst.asynchronous)
    buffer_.beginWrite();
}

void Iwm::endBurst(const Moment& moment) {
  Controller::endBurst(moment);
  buffer_.endWrite();
}

Controller::Unit& Iwm::selectedUnit() {
  return (diskRegister_ & kThreeInchDrives) != 0 ? threeInch_[on(Switch::SecondDrive) ? 1 : 0]
                                                 : Controller::selectedUnit();
}

unsigned Iwm::selector() const { return ThreeInchLogic::selector(phases(), (diskRegister_ & kSelLine) != 0); }

bool Iwm::senseLine() const {
  return onThreeInch() ? logic_[threeInchIndex()].status(selector(), unit_->drive, now_)
                       : Controller::senseLine();
}

bool Iwm::upToSpeed() const {
  if (!onThreeInch())
    return Controller::upToSpeed();
  const ThreeInchLogic& logic = logic_[threeInchIndex()];
  return !logic.spinning() || logic.upToSpeed(now_); // A still disk is reported as a blocked write.
}

WriteEffect Iwm::writeEffect() const {
  const Drive& drive = unit_->drive;
  if (onThreeInch() ? !drive.loaded() || drive.writeProtected() || !logic_[threeInchIndex()].spinning()
                    : Controller::writeEffect() == WriteEffect::Blocked)
    return WriteEffect::Blocked;
  const bool cellsFit = onThreeInch() ? !sequenced_ && buffer_.shortCells : !buffer_.shortCells;
  return cellsFit ? WriteEffect::Write : WriteEffect::Erase;
}

void Iwm::setPhase(unsigned phase, bool on, const Moment& moment) {
  if (!onThreeInch())
    return Controller::setPhase(phase, on, moment);
  if (enabled_ && on && phase == ThreeInchLogic::kStrobePhase) {
    leaveTrack();
    logic_[threeInchIndex()].command(selector(), unit_->drive, now_);
  }
}

void Iwm::driveLines() {
  turning_ = !onThreeInch() || logic_[threeInchIndex()].spinning();
  if (!onThreeInch())
    return Controller::driveLines();
  if (const std::optional<unsigned> side = ThreeInchLogic::side(selector()); side && enabled_) {
    leaveTrack();
    unit_->drive.moveTo(threeInchPosition(unit_->drive.position() / 2, *side));
  }
  nextEvent_ = motorStopsAt_;
}

} // namespace nibproof::machine
