// The parts of a project file's tables in which labels may stand.
#pragma once

#include "verifier/spec/project_file.h"

namespace nibproof::lsp {

/// Whole values.
std::vector<spec::Setting*> settingsOf(spec::CheckOptions& options);

/// Each is cut down to the part that may hold a label.
std::vector<spec::Setting> labelledPartsOf(spec::CheckOptions options);
std::vector<spec::Setting> labelledPartsOf(const spec::RunRequest& run);

} // namespace nibproof::lsp
