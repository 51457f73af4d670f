#include "lsp/planner.h"

#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::lsp {

std::set<std::string> keysOfInputs(const Workspace& workspace, const Assembly& assembly) {
  std::set<std::string> keys;
  for (const std::string& path : assembly.inputs())
    keys.insert(workspace.keyOf(path));
  if (assembly.program.files.empty())
    for (const Diagnostic& each : assembly.diagnostics)
      if (const auto [source, rest] = llvm::StringRef(each.message).split(" has changed since ");
          !rest.empty())
        keys.insert(workspace.keyOf(source.str()));
  return keys;
}

std::string Planner::projectFileFor(const std::string& path) {
  for (llvm::StringRef above = llvm::sys::path::parent_path(path); !above.empty();
       above = llvm::sys::path::parent_path(above)) {
    std::string file = joinPath(above, spec::kProjectFileName);
    watch_.add(file);
    if (llvm::sys::fs::exists(file))
      return file;
  }
  return "";
}

const driver::Plan& Planner::project(const std::string& projectFile) {
  const auto [known, isNew] = projects_.try_emplace(projectFile);
  if (isNew && !projectFile.empty()) {
    watch_.add(projectFile);
    projectNames_[projectFile] =
        std::to_string(std::hash<std::string>()(projectFile + EditorText::ofFile(projectFile).decoded()));
    known->second = driver::makePlan({&projectFile, 1}, {});
  }
  return known->second;
}

bool Planner::reads(const Recipe& recipe, const std::string& path) {
  const auto [known, isNew] = inputs_.try_emplace(recipe.name);
  if (isNew) {
    const spec::Input input = workspace_.withEdits(recipe.request).input;
    known->second = keysOfInputs(workspace_, input::load(input.path, input.origin, input.assemble));
    for (const std::string& file :
         llvm::concat<const std::string>(input.assemble.debugFiles, input.assemble.includeDirs))
      watch_.add(file);
    for (const std::string& file : known->second)
      watch_.add(file);
  }
  return known->second.contains(workspace_.keyOf(path));
}

std::vector<Recipe> Planner::tablesOf(const std::string& projectFile) {
  const driver::Plan& plan = project(projectFile);
  std::vector<Recipe> tables;
  tables.reserve(plan.checks.size() + plan.runs.size());
  const auto nextName = [&] { return projectNames_[projectFile] + " " + std::to_string(tables.size()); };
  for (const spec::CheckRequest& check : plan.checks)
    tables.push_back({nextName(), check, projectFile});
  for (const spec::ProjectRun& run : plan.runs)
    tables.push_back({nextName(), {.input = run.input}, projectFile, run.request});
  return tables;
}

const std::vector<Recipe>& Planner::programsIn(const std::string& folder) {
  const auto [known, isNew] = folders_.try_emplace(folder);
  if (!isNew)
    return known->second;
  // A build may go to a subfolder, and a source that is included today may not be tomorrow.
  watch_.add(folder);
  for (const std::string& name : Files().listIfAny(folder))
    if (const std::string path = joinPath(folder, name);
        name[0] != '.' && (driver::isSourceName(name) || llvm::sys::fs::is_directory(path)))
      watch_.add(path);
  std::vector<Diagnostic> ignored;
  for (spec::CheckRequest& request : driver::sourcesIn(folder, workspace_.withEdits({}), ignored)) {
    request.input.assemble.files = {};
    Recipe& recipe = known->second.emplace_back(alone(request.input.path));
    for (const std::string& debugFile : request.input.assemble.debugFiles)
      recipe.name += " with " + debugFile;
    recipe.request = std::move(request);
  }
  return known->second;
}

std::vector<Recipe> Planner::programsNear(const std::string& path) {
  // Includes often lie a folder or two below the main source, and a build's output beside the sources'
  // folder.
  constexpr unsigned kHighest = 3;
  std::vector<Recipe> found;
  llvm::StringRef above = llvm::sys::path::parent_path(path);
  for (unsigned level = 0; level < kHighest && !above.empty();
       ++level, above = llvm::sys::path::parent_path(above)) {
    if (level != 0 && (workspace_.folder.empty() ? level > 1 : !above.startswith(workspace_.folder)))
      break;
    llvm::append_range(found, programsIn(above.str()));
  }
  return found;
}

std::vector<Recipe> Planner::checksOf(const std::string& path) {
  std::vector<Recipe> found = tablesOf(projectFileFor(path));
  llvm::erase_if(found, [&](const Recipe& recipe) { return recipe.run || !reads(recipe, path); });
  if (!found.empty())
    return found;
  found = programsNear(path);
  llvm::erase_if(found, [&](const Recipe& recipe) {
    return !reads(recipe, path) || workspace_.keyOf(recipe.request.input.path) == workspace_.keyOf(path);
  });
  return found;
}

Recipe Planner::alone(const std::string& path) { return {normalPath(path), {.input = {path}}}; }

} // namespace nibproof::lsp
