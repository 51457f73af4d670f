#include "verifier/driver/plan.h"

#include "verifier/input/load.h"
#include "verifier/input/load_described.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::driver {

using namespace spec;

namespace {

namespace fs = llvm::sys::fs;

/// Sorted, without the hidden ones.
std::vector<std::string> listFolder(const std::string& folder, std::vector<Diagnostic>& diagnostics) {
  llvm::Expected<std::vector<std::string>> names = Files().list(folder);
  if (!names) {
    llvm::append_range(diagnostics, toDiagnostics(names.takeError()));
    return {};
  }
  std::vector<std::string> paths;
  for (const std::string& name : *names)
    if (name.front() != '.')
      paths.push_back(joinPath(folder, name));
  return paths;
}

void findProjects(const std::string& folder, std::vector<std::string>& found,
                  std::vector<Diagnostic>& diagnostics) {
  if (std::string own = joinPath(folder, kProjectFileName); fs::exists(own))
    return found.push_back(std::move(own));
  for (const std::string& path : listFolder(folder, diagnostics))
    if (fs::get_file_type(path, false) == fs::file_type::directory_file)
      findProjects(path, found, diagnostics);
}

/// Among a folder's files and those of its subfolders, one of which may be where the build goes.
std::vector<input::BuiltProgram> builtPrograms(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  std::vector<Diagnostic> unreadable;
  for (const std::string& path : paths)
    llvm::append_range(files, fs::is_directory(path) ? listFolder(path, unreadable) : std::vector{path});
  llvm::erase_if(files, [](const std::string& path) { return !fs::is_regular_file(path); });
  return input::findBuiltPrograms(files);
}

template <typename T>
void replaceIfGiven(std::optional<T>& table, const std::optional<T>& flag) {
  if (flag)
    table = flag;
}

template <typename T>
void replaceIfGiven(std::vector<T>& table, const std::vector<T>& flags) {
  if (!flags.empty())
    table = flags;
}

void applyFlags(Input& table, const Input& flags) {
  replaceIfGiven(table.origin, flags.origin);
  AssembleOptions& options = table.assemble;
  replaceIfGiven(options.dialect, flags.assemble.dialect);
  replaceIfGiven(options.modules, flags.assemble.modules);
  replaceIfGiven(options.debugFiles, flags.assemble.debugFiles);
  replaceIfGiven(options.pieces, flags.assemble.pieces);
  options.includeDirs.insert(options.includeDirs.begin(), flags.assemble.includeDirs.begin(),
                             flags.assemble.includeDirs.end());
  for (const llvm::StringRef define : flags.assemble.defines) {
    llvm::erase_if(options.defines,
                   [&](llvm::StringRef old) { return old.split('=').first == define.split('=').first; });
    options.defines.push_back(define.str());
  }
}

void applyFlags(CheckRequest& table, const CheckRequest& flags) {
  applyFlags(table.input, flags.input);
  CheckOptions& options = table.options;
  replaceIfGiven(options.entries, flags.options.entries);
  replaceIfGiven(options.cpus, flags.options.cpus);
  replaceIfGiven(options.machine, flags.options.machine);
  replaceIfGiven(options.budget, flags.options.budget);
  llvm::append_range(options.facts, flags.options.facts);
  llvm::append_range(options.intervals, flags.options.intervals);
  llvm::append_range(options.exits, flags.options.exits);
  llvm::append_range(options.claims, flags.options.claims);
  llvm::append_range(options.allowed, flags.options.allowed);
  llvm::append_range(options.intents, flags.options.intents);
  llvm::append_range(options.returns, flags.options.returns);
  llvm::append_range(options.writes, flags.options.writes);
  llvm::append_range(options.ensures, flags.options.ensures);
  options.describesLines |= flags.options.describesLines;
  options.strict |= flags.options.strict;
  table.anyOrigin |= flags.anyOrigin;
  table.fix |= flags.fix;
}

void applyFlags(ProjectRun& table, const CheckRequest& flags) {
  applyFlags(table.input, flags.input);
  if (flags.options.machine)
    table.request.machine = flagSetting("--machine", std::string(machineName(*flags.options.machine)));
  std::vector<Setting> cpus;
  cpus.reserve(flags.options.cpus.size());
  for (Cpu cpu : flags.options.cpus)
    cpus.push_back(flagSetting("--cpu", std::string(cpuName(cpu))));
  replaceIfGiven(table.request.cpus, cpus);
}

void addProject(Plan& plan, const std::string& path, const CheckRequest& flags) {
  plan.projectFiles.push_back(path);
  llvm::Expected<Project> project = readProject(path);
  if (!project) {
    llvm::append_range(plan.diagnostics, toDiagnostics(project.takeError()));
    return;
  }
  if (project->checks.empty() && project->runs.empty())
    plan.diagnostics.push_back(
        {Diagnostic::Level::Warning, "this file has no [[check]] or [[run]] table", path});
  for (const CheckRequest& check : project->checks)
    applyFlags(plan.checks.emplace_back(check), flags);
  for (const ProjectRun& run : project->runs)
    applyFlags(plan.runs.emplace_back(run), flags);
}

void addFolder(Plan& plan, const std::string& folder, const CheckRequest& flags) {
  std::vector<std::string> projects;
  const size_t known = plan.diagnostics.size();
  findProjects(folder, projects, plan.diagnostics);
  for (const std::string& project : projects)
    addProject(plan, project, flags);
  if (projects.empty() && plan.diagnostics.size() == known)
    llvm::append_range(plan.checks, sourcesIn(folder, flags, plan.diagnostics));
}

} // namespace

bool isSourceName(llvm::StringRef path) {
  const llvm::StringRef extension = llvm::sys::path::extension(path);
  return extension.equals_insensitive(".s") || extension.equals_insensitive(".asm");
}

std::vector<CheckRequest> sourcesIn(const std::string& folder, const CheckRequest& flags,
                                    std::vector<Diagnostic>& diagnostics) {
  std::vector<CheckRequest> requests;
  std::vector<std::string> included;
  const std::vector<std::string> paths = listFolder(folder, diagnostics);
  for (input::BuiltProgram& built : builtPrograms(paths)) {
    CheckRequest& request = requests.emplace_back(flags);
    request.input.path = std::move(built.binary);
    request.input.assemble.debugFiles = std::move(built.debugFiles);
    request.optional = true;
    for (const SourceFile& file : input::load(request.input.path, {}, request.input.assemble).program.files)
      included.push_back(file.path);
  }
  const bool isBuilt = !requests.empty();
  for (const std::string& path : paths) {
    if (!isSourceName(path) || !fs::is_regular_file(path))
      continue;
    const Assembly assembly = input::load(path, {}, flags.input.assemble);
    if (isBuilt && assembly.isForeign)
      continue;
    CheckRequest& request = requests.emplace_back(flags);
    request.input.path = path;
    request.optional = true;
    for (const std::string& input : assembly.inputs())
      if (!fs::equivalent(input, path))
        included.push_back(input);
  }
  llvm::erase_if(requests, [&](const CheckRequest& request) {
    return llvm::any_of(included,
                        [&](const std::string& path) { return fs::equivalent(path, request.input.path); });
  });
  return requests;
}

Plan makePlan(std::span<const std::string> paths, const CheckRequest& flags) {
  Plan plan;
  for (const std::string& path : paths) {
    if (fs::is_directory(path))
      addFolder(plan, path, flags);
    else if (llvm::sys::path::extension(path).equals_insensitive(".toml"))
      addProject(plan, path, flags);
    else
      plan.checks.emplace_back(flags).input.path = path;
  }
  return plan;
}

} // namespace nibproof::driver
