// Carries out one request, from the file's name to its part of the report.
#pragma once

#include "verifier/report/report.h"
#include "verifier/spec/project_file.h"

namespace nibproof::driver {

/// Loads the input, builds its spec and checks it. Bad input goes into the report's diagnostics.
void runCheck(const spec::CheckRequest& request, report::Report& report);

/// Loads the input and runs it against its expectations.
void runTable(const spec::ProjectRun& table, report::Report& report);

/// For a listing: the totals of each instruction in a burst, by a check with no options.
ProvedTotals provedTotals(const Program& program);

} // namespace nibproof::driver
