// Puts into words why a run stopped, and what it did to the drive that it is unlikely to have meant.
#pragma once

#include "verifier/machine/run.h"

namespace nibproof {

/// The source line that holds the address, if there is one.
Place placeOf(const Program& program, uint16_t address);

Finding runFinding(const RunOutcome& result, Severity severity, Place place, std::string message);

/// Adds to `result.findings`; the rest of `result` must be complete.
void explainRun(const Program& program, MachineKind kind, const Machine& machine, RunOutcome& result);

} // namespace nibproof
