#include "lsp/checks.h"

#include <llvm/ADT/STLExtras.h>

#include <thread>

namespace nibproof::lsp {

bool Checks::diskChanged() const {
  // A project file may be wrong only in naming a file that has yet to be made.
  const auto wasMended = [](const auto& project) {
    return !project.second.empty() &&
           driver::makePlan({&project.first, 1}, {}).diagnostics.size() != project.second.size();
  };
  return watch_.isUnsettled() || watch_.changed() || llvm::any_of(projectNotices_, wasMended);
}

bool Checks::update() {
  using Clock = Analysis::Clock;
  constexpr auto kLookEvery = std::chrono::seconds(1);
  // So that a large folder which keeps changing takes only this share of the time.
  constexpr int kRestFactor = 10;
  const Clock::time_point start = Clock::now();
  const bool looks = start >= nextLook_;
  replans_ |= looks && diskChanged();
  const std::set<std::string> edited = std::exchange(edited_, {});
  bool acted = !edited.empty();
  for (auto& [name, analysis] : analyses_)
    if ((looks && analysis.lacksFile()) ||
        llvm::any_of(edited, [&each = analysis](const std::string& key) { return each.reads(key); })) {
      replans_ |= analysis.refresh();
      acted = true;
    }
  const bool replans = std::exchange(replans_, false);
  if (replans)
    replan();
  if (const Clock::time_point now = Clock::now(); looks)
    nextLook_ = now + std::max<Clock::duration>(kLookEvery, (now - start) * kRestFactor);
  return acted || replans;
}

void Checks::replan() {
  Planner planner(workspace_);
  std::map<std::string, Analysis> old = std::exchange(analyses_, {});
  const auto keep = [&](const Recipe& recipe) {
    if (analyses_.contains(recipe.name))
      return;
    analyses_.insert(old.extract(recipe.name));
    analyses_.try_emplace(recipe.name, workspace_, recipe).first->second.refresh();
  };
  projectNotices_.clear();
  projectFiles_.clear();
  std::vector<std::string> unread;
  for (const auto& [path, document] : workspace_.documents) {
    const std::string project = isProjectFile(path) ? path : planner.projectFileFor(path);
    if (!project.empty() && (project != path || path.ends_with(spec::kProjectFileName)))
      projectNotices_[project] = noticesOf(planner.project(project).diagnostics, project);
    if (project == path)
      continue;
    projectFiles_[path] = project;
    const std::vector<Recipe> recipes = planner.checksOf(path);
    for (const Recipe& recipe : recipes)
      keep(recipe);
    if (recipes.empty())
      unread.push_back(path);
  }

  // A build cannot be loaded once its source has been changed and saved, but one that was loaded still
  // stands.
  Texts texts(workspace_);
  std::vector<Recipe> standing;
  for (const auto& [name, analysis] : old)
    if (planner.offers(name) && analysis.editedSinceBuild(texts) != nullptr &&
        llvm::any_of(projectFiles_, [&each = analysis](const auto& open) { return each.reads(open.first); }))
      standing.push_back(analysis.recipe());
  for (const Recipe& recipe : standing)
    keep(recipe);

  // The rest are checked alone, unless one includes another, as a source that was never saved may.
  llvm::erase_if(unread, [&](const std::string& path) { return !reading(path).empty(); });
  for (const std::string& path : unread)
    keep(Planner::alone(path));
  for (const std::string& path : unread)
    if (reading(path).size() > 1)
      analyses_.erase(Planner::alone(path).name);

  watch_ = planner.watch();
  for (const auto& [name, analysis] : analyses_)
    for (const std::string& key : analysis.inputKeys())
      watch_.add(key);
}

void Checks::startProofs() {
  const size_t room = std::max(2U, std::thread::hardware_concurrency());
  size_t running =
      llvm::count_if(analyses_, [](const auto& each) { return each.second.worker() != nullptr; });
  for (auto& [name, analysis] : analyses_)
    if (analysis.isDue() && running++ < room)
      analysis.startProof();
}

std::vector<const Analysis*> Checks::reading(const std::string& key) const {
  std::vector<const Analysis*> found;
  for (const auto& [name, analysis] : analyses_)
    if (analysis.reads(key))
      found.push_back(&analysis);
  return found;
}

bool Checks::isAwaited(const std::string& key) const {
  return llvm::any_of(reading(key), [](const Analysis* analysis) { return analysis->isAwaited(); });
}

const Notice* Checks::projectErrorFor(const std::string& key) const {
  const auto project = projectFiles_.find(key);
  if (project != projectFiles_.end() && !project->second.empty())
    for (const Notice& notice : projectNotices_.at(project->second))
      if (notice.stopsProof())
        return &notice;
  return nullptr;
}

} // namespace nibproof::lsp
