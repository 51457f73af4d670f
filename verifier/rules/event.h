// What the rules see and what they say. A rule is a small comparable state with a method for each
// event that it cares about. The prover feeds it sets of values and the replay feeds it the machine's
// bus cycles, so one piece of code judges both.
#pragma once

#include "verifier/model/apple2.h"
#include "verifier/spec/check_spec.h"

#include <algorithm>
#include <map>
#include <set>

namespace nibproof::rules {

/// Bit 7 marks a whole nibble.
inline constexpr ByteSet kWholeNibbles = ByteSet::range(0x80, 0xFF);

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

/// A stretch with Q7 on, under software timing.
struct BurstClock {
  bool open = false;
  bool stored = false;
  uint8_t grid = 0;        ///< Cycles since Q7 went on, modulo the cell.
  uint16_t storeAt = 0;    ///< The last store, or else the instruction that turned Q7 on.
  uint32_t sinceStore = 0; ///< Cycles since then.

  bool inSlot() const { return grid == 1; }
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
  std::string fact;     ///< One that would settle it.
  bool derails = false; ///< What follows on this path would only repeat the fault.
  /// For a late poll: it is void, or only a warning if it is the same poll again, where `site` turns out to
  /// be a hunt.
  enum class Late : uint8_t { No, AfterOther, AfterItself } late = Late::No;
  Site site;
  Needs needs = Needs::Nothing;
  ByteSet culprits;

  bool sameAs(const Fault& other) const {
    return rule == other.rule && at == other.at && since == other.since && site == other.site;
  }
};

/// What held on the paths seen so far.
struct Observations {
  bool bursts = false;
  bool handshakes = false;
  bool steps = false;
  bool modeStores = false;
  std::set<uint32_t> intervals;
  std::set<uint16_t> stores; ///< Instructions that stored a nibble or a mode.
  std::set<uint32_t> polls;  ///< Lengths of polling loops.
  std::set<uint32_t> gaps;   ///< From a good read to the next poll.
  std::set<Site> hunts;      ///< Polls that throw nibbles away until they meet the one they want.
  std::set<unsigned> claims; ///< Indexes of the cycle claims that some path completed.
};

struct RuleContext {
  const spec::CheckSpec& spec;
  /// Counts stop here, so that a loop of unknown length has a fixed point. A replay counts on.
  bool exactCounts = false;
  /// The phase lines command a 3.5 drive and the IWM latches its reads, so step and read times do not apply.
  bool drives35 = false;
  uint16_t at = 0;     ///< The instruction being run.
  uint16_t caller = 0; ///< The JSR that led to it, if any.
  std::vector<Fault> faults;
  Observations seen;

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
