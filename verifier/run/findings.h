// Puts into words why a run stopped, and what it did to the drive that it is unlikely to have meant.
#pragma once

#include "verifier/run/run.h"

namespace nibproof::run {

Finding runFinding(const RunOutcome& result, Severity severity, Place place, std::string message);

/// Adds to `result.findings`; the rest of `result` must be complete.
void explainRun(const Program& program, MachineKind kind, const machine::Machine& machine,
                RunOutcome& result);

} // namespace nibproof::run
