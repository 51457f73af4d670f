// The names under which findings are reported and allowed.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace nibproof {

enum class Rule : uint8_t {
  WriteInterval,
  WriteStrobe,
  WriteStart,
  WriteEnd,
  WriteTail,
  WriteNibble,
  Interrupts,
  ReadPoll,
  ReadGap,
  StepTime,
  IwmHandshake,
  Cycles,
  Unfollowed,  ///< The prover could not follow a path.
  Coverage,    ///< Nothing to check, or a store that no entry reaches.
  Placement,   ///< The code is wrong at some origins.
  Expectation, ///< A run did not end as its `expect` table says.
  Internal,    ///< The proof and the run disagree.
};

/// Indexed by Rule.
inline constexpr std::array<std::string_view, 17> kRuleNames = {
    "write-interval", "write-strobe", "write-start", "write-end",   "write-tail",    "write-nibble",
    "interrupts",     "read-poll",    "read-gap",    "step-time",   "iwm-handshake", "cycles",
    "unfollowed",     "coverage",     "placement",   "expectation", "internal"};

constexpr std::string_view ruleName(Rule rule) { return kRuleNames[static_cast<unsigned>(rule)]; }

} // namespace nibproof
