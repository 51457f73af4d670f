// Fix-its: edits that were tried and made a fault go, and --fix, which writes them.
#pragma once

#include "verifier/mend/trial.h"

namespace nibproof::mend {

/// Gives the first violation that can be mended its Finding::fix.
void offerFix(const spec::CheckRequest& request, const Assembly& assembly, CheckResult& result);

/// Looks for edits after which the source proves, and only then writes them. Gives a note for each edit
/// made; none, and no file changed, if there are no such edits.
llvm::Expected<std::vector<Finding>> applyFixes(const spec::CheckRequest& request);

} // namespace nibproof::mend
