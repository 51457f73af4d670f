// Carries out a whole plan, on all cores. The report is the same as if its parts had been taken in turn.
#pragma once

#include "verifier/driver/plan.h"
#include "verifier/report/report.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace nibproof::driver {

/// `begin` is told of each part as it starts ("checking writer.s"), from any thread.
report::Report carryOut(const Plan& plan, llvm::function_ref<void(const std::string&)> begin);

} // namespace nibproof::driver
