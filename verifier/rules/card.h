// One controller card on one path: its switches, and the state of each rule that watches it. It turns the bus
// cycles at the card into the rules' events.
#pragma once

#include "verifier/rules/interrupts.h"
#include "verifier/rules/iwm_handshake.h"
#include "verifier/rules/iwm_pace.h"
#include "verifier/rules/read_timing.h"
#include "verifier/rules/step_time.h"
#include "verifier/rules/write_interval.h"
#include "verifier/rules/write_pattern.h"
#include "verifier/rules/write_strobe.h"

namespace nibproof::rules {

/// Bits of the IWM's mode register.
inline constexpr uint8_t kIwmAsynchronous = 0x02;
inline constexpr uint8_t kIwmNoRunOn = 0x04;
inline constexpr uint8_t kIwmShortCells = 0x08;
inline constexpr uint8_t kIwmModeBits = 0x1F;
/// With any of these set, a nibble does not last 32 cycles of a 1 MHz clock.
inline constexpr uint8_t kIwmOtherTiming = 0x18;

enum class Motor : uint8_t {
  On,
  RunningOn, ///< Switched off, but an IWM keeps its drive enabled for a second, which nobody counts.
  Off,
};

struct Switches {
  Level q6 = Level::Unknown;
  bool q7 = false;
  Motor motor = Motor::On;
  Level drive2 = Level::Unknown;
  /// A bit for each that is on. Only phase 1 matters to writing, but paths that differ in any are kept apart,
  /// and that ties a seek's track number to the phase that it has left on.
  uint8_t phases = 0;
  uint8_t iwmMode = 0;

  bool phase1() const { return (phases & 2) != 0; }
  bool asynchronous() const { return (iwmMode & kIwmAsynchronous) != 0; }
  Switches after(const RuleContext& context, const Access& access) const;
  bool operator==(const Switches&) const = default;
};

/// What an access is, given the switches that it leaves.
enum class Role : uint8_t { Other, Store, ModeStore, ReadData, ReadSense, ReadHandshake };

/// A slot from 1 to 7, or one of these.
using CardId = uint8_t;
inline constexpr CardId kNoCard = 0;
inline constexpr CardId kOwnCard = 8; ///< In whichever slot the variable `slot` says.

class Card {
public:
  /// As the routine's facts have it, and else the defaults, which this lists.
  Card(RuleContext& context, CardId which);

  CardId id;
  Switches switches;

  void arrive(RuleContext& context) { reads_.arrive(context); }
  /// Cycles that do not touch this card.
  void elapse(RuleContext& context, uint32_t cycles);
  Role role(const RuleContext& context, const Access& access) const;
  /// One cycle that does. `stored` is the last nibble stored, as far as the path has narrowed it by now.
  Role access(RuleContext& context, const Access& access, const ByteSet& stored, bool threeInch);
  void retire(RuleContext& context, Level interruptsMasked) { interrupts_.during(context, interruptsMasked); }
  void tested(RuleContext& context, const ByteSet& value);

  /// Whether the disk is being written, under software timing or the IWM's.
  bool writing() const { return burst_.open || handshaking_; }
  const BurstClock& burst() const { return burst_; }
  uint16_t burstStart() const { return burstStart_; }
  /// Whether it is as good as untouched, but for what is known of Q6 and of the drive.
  bool atRest(const Switches& entry) const;

  bool operator==(const Card&) const = default;

private:
  friend class Watch;

  void advance(RuleContext& context, uint32_t cycles, bool atCard = false);
  void startWriting(RuleContext& context, const Switches& before);
  void store(RuleContext& context, const Access& access, const ByteSet& stored);
  void stopWriting(RuleContext& context, const ByteSet& stored);

  BurstClock burst_;
  bool handshaking_ = false;
  uint16_t burstStart_ = 0;
  WriteInterval interval_;
  WriteStrobe strobe_;
  Interrupts interrupts_;
  WritePattern pattern_;
  IwmHandshake handshake_;
  IwmPace pace_;
  bool strobing_ = false; ///< LSTRB is on at a 3.5 drive.
  ReadTiming reads_;
  StepTime steps_;
};

} // namespace nibproof::rules
