// What to check in one Program, with every label resolved: the flags, a [[check]] table and the
// `;@` annotations, merged.
#pragma once

#include "asm/program/program.h"
#include "verifier/model/fact.h"
#include "verifier/model/machine_kind.h"
#include "verifier/model/rule.h"
#include "verifier/spec/nibble_pattern.h"

#include <map>
#include <set>
#include <vector>

namespace nibproof::spec {

struct Entry {
  std::string name;
  uint16_t address = 0;
  /// Declared in an included file. Such entries do not stop the main file's from being found.
  bool included = false;
};

/// A `;@ assume`, which speaks of the routine that it stands in.
struct RoutineFact {
  Fact fact;
  /// The address of the `;@ entry` whose block of comments it is in, else of the nearest one above it
  /// in its file; none if there is no such annotation, and then the fact holds at every entry.
  std::optional<uint16_t> entry;
};

/// A fact with `at`: it holds whenever that instruction is about to run, for values that come in later than
/// the entry, such as inline arguments.
struct PlacedFact {
  Fact fact;
  uint16_t at = 0;
};

/// From the start of the instruction at `from` to the start of the one at `to`.
struct CycleClaim {
  uint16_t from = 0;
  uint16_t to = 0;
  uint32_t least = 0;
  uint32_t most = 0;
  std::string text; ///< "TOP..BOTTOM = 65"
  SourceLoc loc;
};

/// On every path, a burst's stores match the pattern from first to last.
struct WritesClaim {
  std::vector<uint16_t> at; ///< The burst's first store, or a JSR, for every burst that begins under it.
  std::optional<uint16_t> routine; ///< Or else the entry, for all of whose bursts it holds.
  NibblePattern pattern;
  SourceLoc loc;
};

/// An `ensures`: it holds whenever the routine returns.
struct Promise {
  Fact fact;
  bool kept = false;             ///< In place of the fact's values: the subject is as it was on entry.
  std::optional<uint16_t> entry; ///< As for a RoutineFact.
};

/// What would be a fault if it were not meant.
struct Intents {
  bool phase1 = false;  ///< On while writing, as SmartPort's protocol has it.
  bool endless = false; ///< A burst never ends, as in a spiral.
};

struct Intent {
  Intents meant;
  std::optional<uint16_t> at; ///< It holds for the routines that reach this instruction; else for all.
};

/// A `;@ returns`: the call is not followed, and comes back.
struct Returns {
  uint8_t skip = 0;                                     ///< Bytes that follow the JSR inline.
  std::set<Fact::Target> keeps;                         ///< Registers and flags.
  std::vector<std::pair<uint16_t, uint16_t>> keptCells; ///< First and last.
  std::string text;                                     ///< What follows the keyword.
};

struct CheckSpec {
  /// The work that one routine may take, in millions of steps; `--budget` sets it.
  static constexpr unsigned kDefaultBudget = 30;
  static constexpr uint64_t kStepsPerBudgetUnit = 1'000'000;
  static constexpr unsigned kLargestBudget = 1'000'000;

  std::vector<Entry> entries;
  std::set<uint16_t> exits; ///< A path that arrives at one of these ends there, as if it returned.
  std::vector<RoutineFact> routineFacts;
  std::vector<Fact> facts; ///< From flags and TOML. They hold at every entry and override annotations.
  std::vector<PlacedFact> placedFacts;
  /// For a store's address, how long its nibble may last: multiples of 4, from 32.
  std::map<uint16_t, std::set<uint32_t>> intervals;
  std::vector<CycleClaim> claims;
  std::vector<WritesClaim> writes;
  std::vector<Promise> ensures;
  std::set<std::pair<uint16_t, Rule>> allowed; ///< Warnings silenced at an address.
  std::vector<Intent> intents;
  std::map<uint16_t, Returns> returns; ///< By the address of the call, or of what it calls.
  std::vector<Cpu> cpus;               ///< Empty means the machine's own.
  MachineKind machine = MachineKind::IIe;
  bool strict = false;         ///< Warnings fail the check.
  bool describesLines = false; ///< Fill CheckResult::lines.
  bool advise = true;          ///< Look for facts that would settle a finding.
  unsigned budget = kDefaultBudget;

  uint64_t budgetSteps() const { return budget * kStepsPerBudgetUnit; }
  const Returns* returnsFor(uint16_t call, uint16_t target) const {
    auto found = returns.find(call);
    found = found != returns.end() ? found : returns.find(target);
    return found != returns.end() ? &found->second : nullptr;
  }
  bool forAnotherCard(uint16_t address) const { return allowed.contains({address, Rule::Coverage}); }
};

} // namespace nibproof::spec
