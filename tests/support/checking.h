// Checks source text in process.
#pragma once

#include "verifier/model/results.h"
#include "verifier/spec/check_options.h"

namespace nibproof::test {

/// Throws if the text does not assemble.
Program assembled(const std::string& text);
CheckResult checked(const Program& program, const spec::CheckOptions& options = {});

/// The findings, a line each, for a failing test to show.
std::string summary(const CheckResult& result);

uint64_t environmentNumber(const char* name, uint64_t otherwise);

} // namespace nibproof::test
