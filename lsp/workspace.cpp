#include "lsp/workspace.h"

#include "verifier/driver/plan.h"
#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::lsp {

using namespace spec;

CheckRequest Workspace::withEdits(CheckRequest request) const {
  request.fix = false;
  request.optional = true;
  request.options.describesLines = true;
  // Another assembler's source means something only as it was built.
  if (request.input.assemble.debugFiles.empty())
    for (const auto& [path, document] : documents)
      request.input.assemble.files.overlay[path] = document.text;
  return request;
}

bool Workspace::reads(const CheckRequest& request, const std::string& path) const {
  const Input input = withEdits(request).input;
  return llvm::any_of(input::load(input.path, input.origin, input.assemble).inputs(),
                      [&](const std::string& each) { return normalPath(each) == path; });
}

Recipe Workspace::recipeFor(const std::string& path) const {
  Recipe recipe;
  const auto takeFrom = [&](const std::vector<CheckRequest>& requests) {
    for (const CheckRequest& request : requests)
      if (recipe.requests.empty() ? reads(request, path)
                                  : request.input.path == recipe.requests[0].input.path)
        recipe.requests.push_back(request);
  };
  const llvm::StringRef own = llvm::sys::path::parent_path(path);
  for (llvm::StringRef above = own; !above.empty() && recipe.projectFile.empty();
       above = llvm::sys::path::parent_path(above))
    if (const std::string project = joinPath(above, kProjectFileName); llvm::sys::fs::exists(project)) {
      const driver::Plan plan = driver::makePlan({&project, 1}, {});
      recipe.projectFile = project;
      recipe.diagnostics = plan.diagnostics;
      takeFrom(plan.checks);
    }

  // Includes often lie a folder or two below the main source, and a build's output beside the sources'
  // folder.
  constexpr unsigned kHighest = 3;
  const CheckRequest flags = withEdits({});
  llvm::StringRef above = own;
  for (unsigned level = 0; level < kHighest && recipe.requests.empty() && !above.empty();
       ++level, above = llvm::sys::path::parent_path(above)) {
    if (level != 0 && (folder.empty() ? level > 1 : !above.startswith(folder)))
      break;
    std::vector<Diagnostic> ignored;
    std::vector<CheckRequest> found = driver::sourcesIn(above.str(), flags, ignored);
    llvm::erase_if(found,
                   [&](const CheckRequest& request) { return normalPath(request.input.path) == path; });
    for (CheckRequest& request : found)
      request.input.assemble.files = {};
    takeFrom(found);
  }
  if (recipe.requests.empty())
    recipe.requests.emplace_back().input.path = path;
  return recipe;
}

std::string Workspace::uriOf(const std::string& path) const {
  const std::string normal = normalPath(path);
  const auto open = documents.find(normal);
  return open != documents.end() ? open->second.uri : uriOfPath(normal);
}

} // namespace nibproof::lsp
