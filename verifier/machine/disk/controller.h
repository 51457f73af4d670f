// The disk controller: a Disk II card, or an IWM, which is the same logic with more registers. Any bus cycle
// at one of its sixteen addresses sets one of eight switches.
//
// It runs behind the processor and catches up when it is addressed. The exception is write-load mode, in
// which the latch takes whatever is on the bus: then it has to be shown every cycle.
#pragma once

#include "verifier/machine/disk/burst_recorder.h"
#include "verifier/machine/disk/config.h"
#include "verifier/machine/disk/iwm.h"
#include "verifier/machine/disk/stepper.h"
#include "verifier/machine/disk/three_inch_logic.h"

namespace nibproof::machine {

/// What a read gives when nothing drives the bus: the video circuit's last byte, here a blank.
constexpr uint8_t kFloatingBus = 0xA0;

class Controller {
public:
  static constexpr unsigned kAddresses = 16;
  /// Address 2n turns switch n off, and 2n + 1 turns it on. Switches 0 to 3 are the phases.
  enum class Switch : uint8_t { Phase1 = 1, Motor = 4, SecondDrive, Q6, Q7 };

  /// When a bus cycle happens.
  struct Moment {
    uint64_t slowCycle = 0; ///< Of the 1 MHz clock. Never less than that of an earlier call.
    uint64_t cycle = 0;     ///< Of the processor, for the log.
    uint16_t instruction = 0;
  };

  explicit Controller(MachineConfig& config);

  uint8_t read(unsigned offset, const Moment& moment);
  void write(unsigned offset, uint8_t data, const Moment& moment);
  bool listensToBus() const { return loading() && !iwm_.has(Iwm::kAsynchronous); }
  /// A cycle at some other address.
  void overhear(uint8_t data, const Moment& moment);

  /// The IIgs's DISKREG: bit 6 chooses the 3.5 drives, and bit 7 is their SEL line.
  uint8_t diskRegister() const { return diskRegister_; }
  void setDiskRegister(uint8_t value, const Moment& moment);

  /// These set a state as if it had held for a long time.
  void preset(Switch which, bool on, const Moment& moment);
  void presetIwmMode(uint8_t mode, const Moment& moment);
  void finish(const Moment& moment);

  bool on(Switch which) const { return (switches_ >> static_cast<unsigned>(which) & 1) != 0; }
  const Drive& drive(media::DiskKind kind, unsigned number) const {
    return units_[unitIndex(kind, number)].drive;
  }
  uint8_t iwmMode() const { return iwm_.mode; }
  const std::vector<Burst>& bursts() const { return recorder_.bursts(); }
  std::vector<Burst> takeBursts() { return recorder_.takeBursts(); }
  const std::vector<Hazard>& hazards() const { return hazards_; }

private:
  /// A drive, with the stepper or the logic that its kind has.
  struct Unit {
    Drive drive;
    Stepper stepper;
    ThreeInchLogic logic;
    bool threeInch() const { return drive.kind() == media::DiskKind::ThreeInch; }
  };
  static unsigned unitIndex(media::DiskKind kind, unsigned number) {
    return (kind == media::DiskKind::ThreeInch ? 2 : 0) + number;
  }

  SequencerMode mode() const {
    return static_cast<SequencerMode>(switches_ >> static_cast<unsigned>(Switch::Q6));
  }
  bool loading() const { return mode() == SequencerMode::Load; }
  unsigned phases() const { return switches_ & 0x0F; }
  unsigned selector() const;
  bool senseLine() const;
  bool turning() const { return !unit_->threeInch() || unit_->logic.spinning(); }
  WriteEffect writeEffect() const;

  void access(unsigned offset, std::optional<uint8_t> data, const Moment& moment);
  uint8_t iwmRegister();
  void setSwitch(Switch which, bool on, const Moment& moment);
  void setPhase(unsigned phase, bool on, const Moment& moment);
  void setMotor(bool on);
  void selectUnit(const Moment& moment);
  void driveLines();
  void leaveTrack();
  void updateBurst(const Moment& moment);
  void endBurst(const Moment& moment);
  void warn(Hazard::Kind kind, const Moment& moment);

  void advanceTo(Ticks time, const Moment& moment);
  void passEvents(Ticks time, const Moment& moment);
  void tick(uint8_t bus);
  void elapse(Ticks ticks); ///< With the bus floating.
  void sequenceRead(Ticks ticks);
  void sequenceWrite(Ticks ticks);
  void tickWriting(uint8_t bus);

  Ticks now_ = 0;
  Ticks nextEvent_ = kNever; ///< The motor's stop or the head's move, whichever comes first.
  Sequencer sequencer_;
  uint8_t switches_ = 0;
  bool enabled_ = true; ///< The motor switch is on, or its run-on has not ended.
  bool isIwm_;
  bool tickByTick_;
  uint8_t diskRegister_ = 0;
  Unit* unit_ = nullptr;
  const SequencerJumps& jumps_ = SequencerJumps::instance();
  Iwm iwm_;
  BurstRecorder recorder_;
  Ticks motorStopsAt_ = kNever;
  Ticks upToSpeedAt_ = 0;
  std::array<Ticks, 4> phaseOnAt_{};
  std::array<Unit, 4> units_;
  std::vector<Hazard> hazards_;
};

} // namespace nibproof::machine
