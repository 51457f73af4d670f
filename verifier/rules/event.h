// What the rules see and what they say. A rule is a small comparable state with a method for each
// event that it cares about. The prover feeds it sets of values and the replay feeds it the machine's
// bus cycles, so one piece of code judges both.
#pragma once

#include "verifier/model/apple2.h"
#include "verifier/model/nibble_codes.h"
#include "verifier/rules/assumptions.h"
#include "verifier/spec/problem.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

namespace nibproof::rules {

/// Bit 7 marks a whole nibble.
inline constexpr ByteSet kWholeNibbles = ByteSet::range(0x80, 0xFF);

/// Those that lack bit 7 or have three zeros in a row.
inline constexpr ByteSet kUnreadable = [] {
  ByteSet set = ~kWholeNibbles;
  for (unsigned value = 0; value < 256; ++value)
    for (unsigned shift = 0; shift <= 5; ++shift)
      if ((value >> shift & 7) == 0)
        set.insert(value);
  return set;
}();

inline constexpr uint8_t kSync = 0xFF;

/// The controller's sixteen addresses: each pair turns one switch off and on.
enum class Switch : uint8_t { Phase0, Phase1, Phase2, Phase3, Motor, Drive, Q6, Q7 };

/// One bus cycle at a controller address.
struct Access {
  uint8_t offset = 0; ///< The address's low four bits.
  bool write = false;
  ByteSet value; ///< Of a write.

  Switch which() const { return static_cast<Switch>(offset >> 1); }
  bool on() const { return (offset & 1) != 0; }
};

enum class Level : uint8_t { Off, On, Unknown };

/// Rules that need the same counts. Each family has an exploration of its own, so that the counts of one do
/// not keep paths apart for another.
enum class Family : uint8_t {
  Writes, ///< With the claims, and the facts that callees assume.
  Reads,
  Steps,
  Pace, ///< Whether an asynchronous writer keeps up with the IWM.
  All,  ///< In a replay.
};

/// A stretch with Q7 on, under software timing.
struct BurstClock {
  bool open = false;
  bool stored = false;
  uint8_t grid = 0;        ///< Cycles since Q7 went on, modulo the cell.
  uint16_t storeAt = 0;    ///< The last store, or else the instruction that turned Q7 on.
  uint32_t sinceStore = 0; ///< Cycles since then.

  /// Whether this is a load cycle: the one in four in which the sequencer takes the bus if Q6 is on.
  bool inLoadCycle() const { return grid == 1; }
  bool operator==(const BurstClock&) const = default;
};

/// An instruction, and the JSR that called its subroutine: a shared polling routine hunts for one caller and
/// reads data for another.
struct Site {
  uint16_t at = 0;
  uint16_t caller = 0;
  bool operator==(const Site&) const = default;
  bool operator<(const Site& other) const { return at != other.at ? at < other.at : caller < other.caller; }
};

struct Fault {
  /// A value that the fault needs on this path, which the witness search must then produce.
  enum class Needs : uint8_t { Nothing, ThisNibble, LastNibble };

  Rule rule = Rule::Unfollowed;
  Severity severity = Severity::Error;
  uint16_t at = 0;
  std::string message;
  std::optional<uint16_t> since; ///< The instruction at which the count of `cycles` began.
  std::optional<uint32_t> cycles;
  std::optional<uint32_t> wanted;
  std::string help;
  std::string fact;            ///< One that would settle it.
  bool derails = false;        ///< What follows on this path would only repeat the fault.
  bool runawayPointer = false; ///< A pointer or an index has grown so wide that it may reach I/O or code.
  bool wantsFact = false; ///< An unknown input is the obstacle, so a finer exploration would meet it too.
  bool evident = false;   ///< It needs no witness.
  bool underrun = false;  ///< A store comes too late for the IWM.
  std::string cause;      ///< What the prover knows of it and a replay does not.
  /// For a fault in reading, which can be weighed only once it is known what each poll is for.
  enum class Turn : uint8_t {
    None,
    Late,      ///< `site` polls late, after a poll elsewhere.
    LateAgain, ///< `site` polls late, after it got a nibble itself.
    Astray,    ///< `site` found no nibble, and the code went on to the poll `next`.
  } turn = Turn::None;
  Site site;
  Site next;
  std::optional<uint16_t> burst; ///< The instruction that began the burst in which it arose.
  Needs needs = Needs::Nothing;
  ByteSet culprits;

  bool sameAs(const Fault& other) const {
    return rule == other.rule && at == other.at && since == other.since && site == other.site;
  }
  /// Whether it is the same fault, and no milder.
  bool shows(const Fault& other) const {
    return sameAs(other) && turn == other.turn && severity >= other.severity;
  }
};

/// What one read of the latch was seen to do, over all paths.
struct Poll {
  bool waits = false;          ///< It comes straight back while there is no nibble.
  bool rejects = false;        ///< It comes back for all but a few nibbles.
  bool keeps = false;          ///< It comes back after putting a nibble away.
  bool keepsUp = false;        ///< It comes back for the very next nibble in time.
  bool keepsUpSafely = false;  ///< And on a fast drive too.
  std::set<uint16_t> goesOnTo; ///< Where the code goes with a nibble.

  /// A hunt throws nibbles away until it meets the one that it wants, so it may start at any time.
  bool hunts() const { return rejects && !keeps; }
};

/// What held on the paths seen so far.
struct Observations {
  bool handshakes = false;
  bool untestedReads = false;
  bool untimedReads = false; ///< Made through the asynchronous IWM.
  std::set<uint16_t> bursts; ///< Instructions that began one.
  std::set<uint16_t> stores; ///< Instructions that stored a nibble or a mode.
  std::set<uint16_t> reads;  ///< Instructions that read the latch.
  std::set<uint16_t> steps;  ///< Instructions that turned on a phase of a 5.25 drive.
  std::set<uint32_t> intervals;
  std::set<uint32_t> pollTimes; ///< Lengths of polling loops.
  std::set<uint32_t> gaps;      ///< From a good read to the next poll.
  std::map<Site, Poll> polls;
  std::set<unsigned> claims;      ///< Indexes of the cycle claims that some path completed.
  std::set<unsigned> patterns;    ///< And of the `writes` claims at which some path began a burst.
  std::set<std::string> promises; ///< The `ensures` that some path returned to.
};

struct RuleContext {
  const spec::Problem& problem;
  Assumptions& assumptions;
  Family family = Family::All;
  /// Counts stop at a limit, so that a loop of unknown length has a fixed point. A replay counts on.
  bool exactCounts = false;
  /// Which drive is selected is not kept, so that the paths for both may merge.
  bool forgetsDrive = false;
  bool fast = false;                ///< The processor is sure to be running at 2.8 MHz.
  uint16_t at = 0;                  ///< The instruction being run.
  uint16_t caller = 0;              ///< The JSR that led to it, if any.
  std::span<const uint16_t> calls;  ///< That one and all the calls around it.
  std::optional<uint32_t> interval; ///< The last that a store, or the end of a burst, has ended.
  std::vector<Fault> faults;
  Observations seen;

  bool judges(Family which) const { return family == which || family == Family::All; }
  bool hasIwm() const { return nibproof::hasIwm(problem.spec.machine); }
  bool isIIgs() const { return problem.spec.machine == MachineKind::IIgs; }

  void count(uint32_t& counter, uint32_t cycles, uint32_t limit) const {
    counter = exactCounts ? counter + cycles : std::min(counter + cycles, limit);
  }
  /// "33 cycles", or "256 or more cycles" for a count that stopped.
  std::string cyclesText(uint32_t cycles, uint32_t limit) const {
    return std::to_string(cycles) + (!exactCounts && cycles >= limit ? " or more" : "") +
           (cycles == 1 ? " cycle" : " cycles");
  }
  Fault& report(Rule rule, Severity severity, uint16_t address, std::string message) {
    return faults.emplace_back(Fault{rule, severity, address, std::move(message)});
  }
  /// An error at the current instruction after which the path is not worth following.
  Fault& derail(Rule rule, std::string message) {
    Fault& fault = report(rule, Severity::Error, at, std::move(message));
    fault.derails = true;
    return fault;
  }
};

} // namespace nibproof::rules
