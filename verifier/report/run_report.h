// What `nibproof run` prints.
#pragma once

#include "verifier/run/run.h"

namespace nibproof::report {

/// The bus cycles at the controller, with a polling loop's empty reads folded into one entry.
struct Trace {
  /// So that a run without end cannot fill the host's memory.
  static constexpr size_t kMostEntries = 2'000'000;

  struct Entry {
    machine::BusCycle access;
    uint16_t instruction = 0;
    uint32_t repeats = 0;   ///< Further reads by the same instruction, all with bit 7 clear.
    uint64_t lastCycle = 0; ///< Of the last of them.
  };

  void add(const machine::BusCycle& access, uint16_t instruction);

  std::vector<Entry> entries;
  uint64_t dropped = 0;
};

/// `trace` may be null.
void writeRunText(llvm::raw_ostream& out, const Program& program, const run::RunOutcome& result,
                  const Trace* trace);
void writeRunJson(llvm::raw_ostream& out, const Program& program, const run::RunOutcome& result,
                  const Trace* trace);

} // namespace nibproof::report
