// Finds the checks that read a file. A Planner remembers what it has read, so it serves for one moment.
#pragma once

#include "lsp/disk_watch.h"
#include "lsp/workspace.h"
#include "verifier/driver/plan.h"

#include <set>

namespace nibproof::lsp {

struct Recipe {
  std::string name; ///< The same for as long as the request is.
  spec::CheckRequest request;
  std::string projectFile;             ///< Empty if it comes from none.
  std::optional<spec::RunRequest> run; ///< For a [[run]] table, whose request has only its input.
};

class Planner {
public:
  explicit Planner(const Workspace& workspace) : workspace_(workspace) {}

  /// The nearest nibproof.toml above the file; empty if there is none.
  std::string projectFileFor(const std::string& path);
  /// As it was saved.
  const driver::Plan& project(const std::string& projectFile);

  /// Its [[check]] tables, and then its [[run]] tables.
  std::vector<Recipe> tablesOf(const std::string& projectFile);
  /// The sources and builds in the file's folder and a few above it, but for those that another includes.
  std::vector<Recipe> programsNear(const std::string& path);
  /// Those of its project file that read the file; else those of the programs near it, but for itself.
  std::vector<Recipe> checksOf(const std::string& path);
  static Recipe alone(const std::string& path);

  /// Whether a recipe of that name was among those looked at.
  bool offers(const std::string& name) const { return inputs_.contains(name); }
  /// All on which the answers so far depend.
  const DiskWatch& watch() const { return watch_; }

private:
  bool reads(const Recipe& recipe, const std::string& path);
  const std::vector<Recipe>& programsIn(const std::string& folder);

  const Workspace& workspace_;
  DiskWatch watch_;
  std::map<std::string, driver::Plan> projects_;
  std::map<std::string, std::string> projectNames_; ///< For each, a hash of its path and text.
  std::map<std::string, std::vector<Recipe>> folders_;
  std::map<std::string, std::set<std::string>> inputs_; ///< The keys of its files, by Recipe::name.
};

/// The files that went into an assembly. A build that is refused has none but those that its errors name.
std::set<std::string> keysOfInputs(const Workspace& workspace, const Assembly& assembly);

} // namespace nibproof::lsp
