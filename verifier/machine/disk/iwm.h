// The IWM as a IIgs has it. To the Disk II's logic it adds status, handshake and mode registers, an
// asynchronous mode, and two 3.5 drives, which DISKREG chooses (Neil Parker's 3.5 article, MAME, Clock
// Signal).
#pragma once

#include "verifier/machine/disk/controller.h"
#include "verifier/machine/disk/iwm_buffer.h"
#include "verifier/machine/disk/three_inch_logic.h"

namespace nibproof::machine {

class Iwm final : public Controller {
public:
  explicit Iwm(ControllerConfig config);

  uint8_t modeRegister() const { return mode_; }
  /// As if it had been so for a long time, with DISKREG at the drives that use its cell time.
  void presetMode(uint8_t mode, const Moment& moment);
  void preset(Switch which, bool on, const Moment& moment) override;

  void hideUnderruns() { buffer_.hidesUnderruns = true; }

  /// Bit 6 chooses the 3.5 drives, and bit 7 is their SEL line.
  uint8_t diskRegister() const { return diskRegister_; }
  void setDiskRegister(uint8_t value, const Moment& moment);

  const Drive& drive(media::DiskKind kind, unsigned number) const override;

private:
  Iwm(ControllerConfig& config, bool startsOnThreeInch);

  uint8_t registerValue() override;
  void takeByte(uint8_t data) override;
  void elapseUnsequenced(Ticks ticks) override;
  bool runsOn() const override;
  /// It starts no write in the run-on, during which software repeats its stores to the mode register.
  bool mayBeginBurst() const override { return on(Switch::Motor); }
  void beginBurst(Burst& burst) override;
  void endBurst(const Moment& moment) override;
  Unit& selectedUnit() override;
  bool senseLine() const override;
  bool upToSpeed() const override;
  WriteEffect writeEffect() const override;
  void setPhase(unsigned phase, bool on, const Moment& moment) override;
  void driveLines() override;

  void setMode(uint8_t mode);
  bool onThreeInch() const { return unit_->drive.kind() == media::DiskKind::ThreeInch; }
  size_t threeInchIndex() const { return unit_ - threeInch_.data(); }
  unsigned selector() const;

  uint8_t mode_ = 0;
  uint8_t diskRegister_ = 0;
  IwmBuffer buffer_;
  Units threeInch_;
  std::array<ThreeInchLogic, 2> logic_;
};

} // namespace nibproof::machine
