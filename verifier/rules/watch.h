// The controller's switches and every rule's state on one path. It turns bus cycles into the rules'
// events. Two paths may merge only if their Watches are equal, so no switch or count is ever blurred.
//
// For each instruction: arrive(), then elapse() and access() in bus order, then retire().
#pragma once

#include "verifier/rules/cycle_claims.h"
#include "verifier/rules/interrupts.h"
#include "verifier/rules/iwm_handshake.h"
#include "verifier/rules/read_timing.h"
#include "verifier/rules/step_time.h"
#include "verifier/rules/write_interval.h"
#include "verifier/rules/write_strobe.h"
#include "verifier/spec/problem.h"

namespace nibproof::rules {

/// Bits of the IWM's mode register.
inline constexpr uint8_t kIwmAsynchronous = 0x02;
inline constexpr uint8_t kIwmModeBits = 0x1F;
/// With any of these set, a nibble does not last 32 cycles of a 1 MHz clock.
inline constexpr uint8_t kIwmOtherTiming = 0x18;

struct Switches {
  Level q6 = Level::Unknown;
  bool q7 = false;
  bool motor = true;
  Level drive2 = Level::Unknown;
  bool phase1 = false; ///< The only phase that matters to writing.
  uint8_t iwmMode = 0;

  bool asynchronous() const { return (iwmMode & kIwmAsynchronous) != 0; }
  Switches after(const Access& access) const;
  bool operator==(const Switches&) const = default;
};

/// As the routine's facts and the defaults have them.
Switches entrySwitches(const spec::Problem& problem);

/// What an access is, given the switches that it leaves.
enum class Role : uint8_t { Other, Store, ModeStore, ReadData, ReadSense, ReadHandshake };

/// The last bytes that passed through the controller, as far as the path has narrowed them by now.
struct Recent {
  const ByteSet& stored;
  const ByteSet& read;
};

class Watch {
public:
  Switches switches;

  void arrive(RuleContext& context) {
    if (!context.spec.claims.empty())
      claims_.arrive(context);
  }
  /// Cycles that do not touch the controller.
  void elapse(RuleContext& context, uint32_t cycles);
  Role role(const RuleContext& context, const Access& access) const;
  /// One cycle that does.
  Role access(RuleContext& context, const Access& access, const Recent& recent);
  void retire(RuleContext& context, Level interruptsMasked) {
    if (writing())
      interrupts_.during(context, interruptsMasked);
  }

  /// The routine ends here.
  void leave(RuleContext& context) const;
  /// Whether a loop has to be shown to end; if it cannot be, call loopsForever().
  bool mustEnd() const { return burst_.open; }
  void loopsForever(RuleContext& context) const;

  /// Whether it matters what the code learns of the last byte read; then call tested() when it does.
  bool awaitsTest() const { return reads_.awaitsTest() || handshake_.awaitsTest(); }
  void tested(RuleContext& context, const ByteSet& value);
  void compared() { reads_.compared(); }

  /// Whether the disk is being written, under software timing or the IWM's.
  bool writing() const { return burst_.open || handshaking_; }
  const BurstClock& burst() const { return burst_; }
  /// Whether some rule will count the cycles of the instruction at `context.at`.
  bool counting(const RuleContext& context) const {
    return burst_.open || reads_.counting() || steps_.counting() || claiming(context);
  }
  bool claiming(const RuleContext& context) const { return claims_.counting(context); }

  bool operator==(const Watch&) const = default;

private:
  void advance(RuleContext& context, uint32_t cycles);
  void startWriting(RuleContext& context, const Switches& before);
  void store(RuleContext& context, const Access& access, const Recent& recent);
  void stopWriting(RuleContext& context, const Recent& recent);

  BurstClock burst_;
  bool handshaking_ = false;
  WriteInterval interval_;
  WriteStrobe strobe_;
  Interrupts interrupts_;
  IwmHandshake handshake_;
  ReadTiming reads_;
  StepTime steps_;
  CycleClaims claims_;
};

} // namespace nibproof::rules
