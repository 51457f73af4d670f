// What the Disk II card and the IWM have in common: eight switches, the sequencer, the motor and two 5.25
// drives. Any bus cycle at one of the sixteen addresses sets one switch.
//
// It runs behind the processor and catches up when it is addressed. The exception is write-load mode, in
// which the latch takes whatever is on the bus: then it has to be shown every cycle.
#pragma once

#include "verifier/machine/disk/burst_recorder.h"
#include "verifier/machine/disk/config.h"
#include "verifier/machine/disk/stepper.h"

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

  virtual ~Controller() = default;

  uint8_t read(unsigned offset, const Moment& moment);
  void write(unsigned offset, uint8_t data, const Moment& moment);
  bool listensToBus() const { return loading() && sequenced_; }
  /// A cycle at some other address.
  void overhear(uint8_t data, const Moment& moment);

  /// Sets a switch as if it had been so for a long time.
  virtual void preset(Switch which, bool on, const Moment& moment);
  void finish(const Moment& moment);

  bool enabledAt(const Moment& moment) {
    if (!listensToBus())
      catchUp(moment);
    return enabled_;
  }
  bool on(Switch which) const { return (switches_ >> static_cast<unsigned>(which) & 1) != 0; }
  virtual const Drive& drive(media::DiskKind, unsigned number) const { return fiveInch_[number].drive; }
  const std::vector<Burst>& bursts() const { return recorder_.bursts(); }
  std::vector<Burst> takeBursts() { return recorder_.takeBursts(); }
  const std::vector<Hazard>& hazards() const { return hazards_; }

protected:
  struct Unit {
    Drive drive;
    Stepper stepper; ///< Never energised in a 3.5 drive.
  };
  using Units = std::array<Unit, 2>;

  /// Takes the 5.25 disks out of `config`. The motor is off until it is preset.
  explicit Controller(ControllerConfig& config);
  /// Two drives of one kind, holding the disks of that kind.
  static Units makeUnits(media::DiskKind kind, ControllerConfig& config);
  static void loadUnits(Units& units, ControllerConfig& config);

  // Where the two chips differ.
  /// What a read of an even address gives.
  virtual uint8_t registerValue() = 0;
  /// A write cycle that leaves Q6 and Q7 on, at an odd address.
  virtual void takeByte(uint8_t) {}
  /// Lets time pass while the sequencer has no part in it.
  virtual void elapseUnsequenced(Ticks) {}
  virtual bool runsOn() const { return true; }
  virtual bool mayBeginBurst() const { return true; }
  virtual void beginBurst(Burst&) {}
  virtual void endBurst(const Moment& moment);
  virtual Unit& selectedUnit() { return fiveInch_[on(Switch::SecondDrive) ? 1 : 0]; }

  // Where the kinds of drive differ. These are a 5.25 drive's.
  virtual bool senseLine() const;
  virtual bool upToSpeed() const { return now_ >= upToSpeedAt_; }
  virtual WriteEffect writeEffect() const;
  virtual void setPhase(unsigned phase, bool on, const Moment& moment);
  virtual void driveLines();

  SequencerMode mode() const {
    return static_cast<SequencerMode>(switches_ >> static_cast<unsigned>(Switch::Q6));
  }
  unsigned phases() const { return switches_ & 0x0F; }
  void selectUnit(const Moment& moment);
  void leaveTrack();
  void updateBurst(const Moment& moment);
  /// Runs up to the start of the moment's cycle.
  void catchUp(const Moment& moment);

  Ticks now_ = 0;
  Ticks nextEvent_ = kNever; ///< The motor's stop or the head's move, whichever comes first.
  Sequencer sequencer_;
  bool enabled_ = true;   ///< The motor switch is on, or its run-on has not ended.
  bool sequenced_ = true; ///< The sequencer works the latch, as it does but in an asynchronous IWM.
  bool turning_ = true; ///< The disk turns while enabled, as it does but in a 3.5 drive that is told to stop.
  Unit* unit_ = nullptr;
  BurstRecorder recorder_;
  Ticks motorStopsAt_ = kNever;
  Ticks upToSpeedAt_ = 0;

private:
  bool loading() const { return mode() == SequencerMode::Load; }

  void access(unsigned offset, std::optional<uint8_t> data, const Moment& moment);
  void setSwitch(Switch which, bool on, const Moment& moment);
  void setMotor(bool on);
  void warn(Hazard::Kind kind, const Moment& moment);

  void advanceTo(Ticks time, const Moment& moment);
  void passEvents(Ticks time, const Moment& moment);
  void tick(uint8_t bus);
  void elapse(Ticks ticks); ///< With the bus floating.
  void sequenceRead(Ticks ticks);
  void sequenceWrite(Ticks ticks);
  void tickWriting(uint8_t bus);

  uint8_t switches_ = 0;
  bool tickByTick_;
  const SequencerJumps& jumps_ = SequencerJumps::instance();
  std::array<Ticks, 4> phaseOnAt_{};
  Units fiveInch_;
  std::vector<Hazard> hazards_;
};

} // namespace nibproof::machine
