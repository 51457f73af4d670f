// The one table of rules. Reports, `allow` and the manual's test all read it.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace nibproof {

enum class Severity : uint8_t { Note, Warning, Error };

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
  Assume,      ///< A call breaks a fact that its callee states.
  Writes,
  Ensures,
  IwmStrobe,
};

struct RuleInfo {
  Rule rule;
  std::string_view name;
  Severity severity;          ///< Of its usual finding.
  std::string_view summary;   ///< What holds when the rule is kept.
  std::string_view help;      ///< Why that matters, and the usual cure.
  bool spoilsNibbles = false; ///< A replay can show the damage on the disk.
};

std::span<const RuleInfo> allRules();
/// In the same order.
std::vector<std::string_view> ruleNames();

inline const RuleInfo& infoOf(Rule rule) { return allRules()[static_cast<size_t>(rule)]; }
inline std::string_view ruleName(Rule rule) { return infoOf(rule).name; }

} // namespace nibproof
