// From the arguments of `nibproof check` to the checks and runs that they stand for.
#pragma once

#include "verifier/spec/project_file.h"

#include <span>

namespace nibproof::driver {

struct Plan {
  std::vector<spec::CheckRequest> checks;
  std::vector<spec::ProjectRun> runs;
  std::vector<std::string> projectFiles;
  std::vector<Diagnostic> diagnostics;
};

/// A path is a source, a binary, a TOML file or a folder. A folder stands for its nibproof.toml, else
/// for those of its subfolders, else for its sources. `flags` adds to each table or overrides it.
Plan makePlan(std::span<const std::string> paths, const spec::CheckRequest& flags);

/// Whether the file's name ends in .s or .asm.
bool isSourceName(llvm::StringRef path);

/// A request for each binary in the folder that has a debug file, then for each source that nothing else
/// there includes, in order of name.
std::vector<spec::CheckRequest> sourcesIn(const std::string& folder, const spec::CheckRequest& flags,
                                          std::vector<Diagnostic>& diagnostics);

} // namespace nibproof::driver
