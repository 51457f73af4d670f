// --any-origin: assembles and checks a source at each of the 256 offsets in a page.
#pragma once

#include "verifier/mend/trial.h"

namespace nibproof::mend {

/// `result` is the check of `program` where it stands. Adds the ranges, and a finding if some offset fails.
llvm::Error checkEveryOrigin(const spec::CheckRequest& request, const Program& program, CheckResult& result);

} // namespace nibproof::mend
