// nibproof.toml: [[check]] and [[run]] tables whose keys are the flags' names.
#pragma once

#include "verifier/spec/check_request.h"
#include "verifier/spec/run_request.h"

namespace nibproof::spec {

inline constexpr const char* kProjectFileName = "nibproof.toml";

struct ProjectRun {
  Input input; ///< From the request's source, origin, dialect, include and define.
  RunRequest request;
};

/// The paths in each Input are joined to the file's folder.
struct Project {
  std::vector<CheckRequest> checks;
  std::vector<ProjectRun> runs;
};

/// Reports every mistake that shows without assembling, each with its line.
llvm::Expected<Project> readProject(const std::string& path);

} // namespace nibproof::spec
