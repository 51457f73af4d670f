// What a check found, in a form that needs no Program to print. Every report format reads this.
#pragma once

#include "asm/isa/isa.h"
#include "asm/program/place.h"
#include "verifier/model/line_timing.h"
#include "verifier/model/rule.h"

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace nibproof {

/// Ordered from best to worst, so that the verdict of a whole is the maximum of its parts.
enum class Verdict : uint8_t { Proved, Unproved, Violated };

struct Remark {
  Place place;
  std::string message;
};

/// One instruction of the path that leads to a finding.
struct PathStep {
  Place place;
  std::string instruction; ///< "LDA NIBBLES,Y"
  uint32_t cycles = 0;     ///< From the table.
  uint32_t extra = 0;      ///< Added by a page crossing or decimal mode.
  uint32_t total = 0;      ///< The running sum.
  uint32_t omitted = 0;    ///< Instructions left out before this one, on a long path.
};

/// An edit that mends a finding.
struct Fix {
  std::string description;
  std::string file;
  uint32_t line = 0;              ///< The first line removed, or the line before which to insert.
  uint32_t removed = 0;           ///< How many lines go.
  std::vector<std::string> lines; ///< What takes their place.
  bool applied = false;
};

struct Finding {
  Rule rule = Rule::Unfollowed;
  Severity severity = Severity::Error;
  /// For an error: Violated if a witness was replayed, else Unproved. Proved for the other severities.
  Verdict verdict = Verdict::Proved;
  std::string routine;
  Cpu cpu = Cpu::Nmos6502;
  Place place;
  std::string message;
  std::optional<uint32_t> cycles; ///< The count that was found.
  std::optional<uint32_t> wanted; ///< The nearest count that would be right.
  std::vector<Remark> causes;
  std::vector<PathStep> path;
  std::vector<std::string> witness;     ///< Facts that `run --set` accepts.
  std::vector<uint8_t> stored;          ///< The nibbles round the fault in the replay, as stored...
  std::vector<uint8_t> onDisk;          ///< ...and as read back.
  std::vector<std::string> neededFacts; ///< Facts that may settle an unproved finding, ready to paste.
  std::vector<std::string> help;
  std::optional<Fix> fix;
  bool leavesTable =
      false; ///< An input makes it read past the end of a table, which no move of the table mends.
};

/// One access to the controller during a burst.
struct BurstEvent {
  enum class Kind : uint8_t { Start, Store, Strobe, End };
  Kind kind = Kind::Store;
  uint32_t cycle = 0;   ///< From the first cycle with Q7 on; load cycles are 1, 5, 9, ...
  uint8_t value = 0;    ///< For a store.
  uint16_t address = 0; ///< Of the instruction.
  bool faulty = false;
};

/// One stretch with Q7 on, as the machine ran it.
struct BurstTrace {
  std::vector<BurstEvent> events;
  std::vector<bool> cells;    ///< The bits that reached the disk.
  std::vector<bool> intended; ///< The bits that the stores asked for.
  bool asynchronous = false;  ///< Paced by the IWM's handshake, so with no load cycles.
};

/// The confirming run of a proof, or the replay of a witness.
struct RunSummary {
  bool confirmed = false;
  unsigned runs = 0;              ///< Of a proof: those that reached the timed code and returned.
  std::vector<uint8_t> nibbles;   ///< Read back from the disk in the first run.
  std::vector<BurstTrace> bursts; ///< Of the first run; the first few only.
};

/// A stretch of timed code that a routine reaches.
struct Region {
  enum class Kind : uint8_t { Write, Read, Step };
  Kind kind = Kind::Write;
  Place place; ///< Of the instruction that turns Q7 on, or of the first poll or step.
  Verdict verdict = Verdict::Unproved;
};

/// What a burst writes on every path.
struct BurstShape {
  Place place;              ///< Of its first store.
  uint16_t caller = 0;      ///< The JSR to the subroutine that makes that store, if any.
  std::string pattern;      ///< As a `writes` claim takes it.
  std::set<uint16_t> calls; ///< That one and all the calls that may be around it.
};

struct RoutineResult {
  std::string name;
  uint16_t entry = 0;
  Place place;
  Cpu cpu = Cpu::Nmos6502;
  Verdict verdict = Verdict::Unproved;
  std::vector<uint32_t> intervals;      ///< Every distance between stores, in rising order.
  std::vector<std::string> established; ///< What else was proved, a phrase each: "polls take 7 cycles".
  std::vector<std::string> assumptions;
  std::optional<RunSummary> run;
  std::vector<std::string> notProved; ///< What a proof leaves open, a phrase each.
  std::vector<Region> regions;
  std::vector<BurstShape> shapes; ///< Of a routine that is proved.
};

/// Page offsets of the origin that share an outcome under `--any-origin`.
struct OriginRange {
  uint8_t first = 0;
  uint8_t last = 0;
  Verdict verdict = Verdict::Proved;
  bool refused = false; ///< The source's own guard stops the assembly there.
  std::string reason;   ///< What breaks; empty if proved.
};

/// The result for one source or binary.
struct CheckResult {
  std::string path;
  Verdict verdict = Verdict::Unproved;
  std::vector<RoutineResult> routines;
  std::vector<Finding> findings;
  std::vector<OriginRange> origins;
  LineTimings lines;  ///< Only if the check was asked to describe them.
  uint64_t steps = 0; ///< What the writes and claims took, with a step for each cycle of a replay.
  /// An entry that lies outside the program and all that it installs. Nothing was checked.
  std::optional<uint16_t> strayEntry;
};

} // namespace nibproof
