// Checks a request again after a change to its text or its origin.
#pragma once

#include "verifier/model/results.h"
#include "verifier/spec/check_request.h"

namespace nibproof::mend {

struct Trial {
  Assembly assembly;
  std::optional<CheckResult> result; ///< None if the source or its facts no longer make sense.
};

/// Spends nothing on advice.
Trial runTrial(const spec::CheckRequest& request);

/// The first error, or null.
const Finding* firstError(const CheckResult& result);

} // namespace nibproof::mend
