// The text of the nibproof.toml that `nibproof init` writes.
#pragma once

#include "verifier/report/report.h"
#include "verifier/spec/check_request.h"

namespace nibproof::report {

/// What the file opens with.
std::string projectHeading();

/// A [[check]] table that repeats the request, with what the prover still needs as comments.
/// Paths are made relative to `folder`.
std::string checkTable(const spec::CheckRequest& request, const CheckReport& check,
                       const std::string& folder);

} // namespace nibproof::report
