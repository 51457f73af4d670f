// Renaming, in every program that reads a file to be edited, and in their project files.
#include "lsp/project_names.h"
#include "lsp/rename_trial.h"
#include "lsp/view.h"
#include "support/error.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::lsp {
namespace {

llvm::Error cannotEdit(const std::string& path, const std::string& reason) {
  return failure(llvm::sys::path::filename(path) + " cannot be edited: " + reason);
}

class Renamer {
public:
  Renamer(const View& view, std::string name)
      : view_(view), workspace_(view.texts.workspace()), planner_(workspace_) {
    renaming_.name = std::move(name);
  }

  /// Gives the workspace edit's `changes`.
  llvm::Expected<Json> run(const NameIndex& names, const Name& start) {
    addPlace(names.pathOf(start.file), start.span, start.text);
    for (const Reading& reading : view_.readings)
      addProgram(reading.analysis->recipe());
    // A use in a shared file has a definition in each program, and that has uses in further files.
    while (std::exchange(grew_, false)) {
      for (const auto& [key, path] : std::map(renaming_.paths))
        if (llvm::Error error = addProgramsReading(key, path))
          return error;
      for (const auto& [name, program] : programs_)
        for (const Name* use : renamedIn(program.names()))
          addPlace(program.names().pathOf(use->file), use->span, use->text);
    }
    if (llvm::Error error = addSettings())
      return error;
    for (const auto& [name, program] : programs_)
      if (llvm::Error error = checkProgram(program))
        return error;
    return changes();
  }

private:
  void addPlace(const std::string& path, Span span, const std::string& text) {
    const std::string& key = keyOf(path);
    renaming_.paths.emplace(key, path);
    grew_ |= renaming_.places[key].emplace(std::pair(span.line, span.first), text).second;
  }

  const std::string& keyOf(const std::string& path) {
    const auto [known, isNew] = keys_.try_emplace(path);
    return isNew ? known->second = workspace_.keyOf(path) : known->second;
  }

  bool isRenamed(const std::string& path, Span span) {
    const auto file = renaming_.places.find(keyOf(path));
    return file != renaming_.places.end() && file->second.contains({span.line, span.first});
  }

  void addProgram(const Recipe& recipe) {
    if (isBuilt(recipe.request))
      return;
    if (const auto [program, isNew] = programs_.try_emplace(recipe.name, workspace_, recipe); isNew)
      program->second.refresh();
  }

  llvm::Error addProgramsReading(const std::string& key, const std::string& spelt) {
    const std::string path = normalPath(spelt);
    if (!searched_.insert(key).second)
      return llvm::Error::success();
    if (const std::string& stdlib = assembler::stdlibFolder();
        !stdlib.empty() && key.starts_with(asFolder(realPath(stdlib))) && !workspace_.documents.contains(key))
      return cannotEdit(path, "it belongs to the stdlib");
    const std::string project = planner_.projectFileFor(path);
    if (llvm::any_of(planner_.project(project).diagnostics,
                     [](const Diagnostic& each) { return each.level == Diagnostic::Level::Error; }))
      return failure(project + " has an error, so the programs that use the name cannot be told");
    // A program may name the file only on a line that is skipped, so all are asked.
    std::vector<Recipe> recipes = planner_.tablesOf(project);
    const size_t tables = recipes.size();
    for (const Recipe& near : planner_.programsNear(path))
      if (llvm::none_of(llvm::makeArrayRef(recipes).take_front(tables), [&](const Recipe& table) {
            return keyOf(table.request.input.path) == keyOf(near.request.input.path);
          }))
        recipes.push_back(near);
    for (const Recipe& recipe : recipes)
      addProgram(recipe);
    return llvm::Error::success();
  }

  /// All that means the same, in this program, as some name that is renamed.
  std::vector<const Name*> renamedIn(const NameIndex& names) {
    std::vector<const Name*> all;
    std::set<const Name*> seen;
    for (const Name& name : names.all())
      if (const Name* defined = !seen.contains(&name) && isRenamed(names.pathOf(name.file), name.span)
                                    ? names.definitionOf(name)
                                    : nullptr)
        for (const Name* use : names.usesOf(*defined))
          if (seen.insert(use).second)
            all.push_back(use);
    return all;
  }

  llvm::Error addSettings() {
    struct Other {
      std::string path;
      Span span;
      std::string source;
    };
    std::vector<Other> others;
    for (const auto& [name, program] : programs_) {
      const Recipe& recipe = program.recipe();
      const NameIndex& names = program.names();
      for (const spec::Setting& part :
           recipe.run ? labelledPartsOf(*recipe.run) : labelledPartsOf(recipe.request.options))
        for (const Name& use : names.usesInSetting(part.text)) {
          const Span span{part.line - 1, part.column - 1 + use.span.first, part.column - 1 + use.span.end};
          const Name* defined = names.definitionOf(use);
          if (defined != nullptr && isRenamed(names.pathOf(defined->file), defined->span))
            addPlace(part.file, span, use.text);
          else if (defined != nullptr)
            others.push_back({part.file, span, recipe.request.input.path});
        }
      if (const std::string& file = recipe.projectFile;
          !file.empty() && !renamedIn(names).empty() &&
          view_.texts.of(file).decoded() != EditorText::ofFile(file).decoded())
        return cannotEdit(file, "it has changes that are not saved");
    }
    for (const Other& other : others)
      if (isRenamed(other.path, other.span))
        return cannotEdit(other.path, "line " + std::to_string(other.span.line + 1) +
                                          " also means a label of " +
                                          llvm::sys::path::filename(other.source).str());
    return llvm::Error::success();
  }

  llvm::Error checkProgram(const Analysis& program) {
    const NameIndex& names = program.names();
    if (llvm::none_of(names.all(),
                      [&](const Name& name) { return isRenamed(names.pathOf(name.file), name.span); }))
      return llvm::Error::success();
    const std::vector<const Name*> uses = renamedIn(names);
    for (const Name* use : uses) {
      Name renamed = *use;
      renamed.text = renaming_.name;
      renamed.defines = false;
      if (const Name* other = names.definitionOf(renamed);
          other != nullptr && !llvm::is_contained(uses, other))
        return failure("'" + renaming_.name + "' is already defined");
    }
    const std::string reason = tryRenaming(workspace_, program, renaming_);
    return reason.empty() ? llvm::Error::success() : failure(reason);
  }

  llvm::Expected<Json> changes() const {
    Json all = Json::object();
    for (const auto& [key, places] : renaming_.places) {
      const std::string& path = renaming_.paths.at(key);
      const EditorText& text = view_.texts.of(path);
      if (!text.whyNoEdits().empty())
        return cannotEdit(path, text.whyNoEdits());
      for (const auto& [place, old] : places) {
        const Span span{place.first, place.second, static_cast<uint32_t>(place.second + old.size())};
        if (text.textAt(span) != old)
          return cannotEdit(path, "line " + std::to_string(span.line + 1) + " does not have '" + old +
                                      "' as plain text");
        all[view_.texts.uriOf(path)].push_back({{"range", text.rangeOf(span)}, {"newText", renaming_.name}});
      }
    }
    return all;
  }

  const View& view_;
  const Workspace& workspace_;
  Planner planner_;
  Renaming renaming_;
  bool grew_ = false;
  std::map<std::string, Analysis> programs_; ///< By Recipe::name. They are assembled, and never proved.
  std::set<std::string> searched_;           ///< The files whose programs are among them.
  std::map<std::string, std::string> keys_;  ///< By path.
};

Json refusal(const std::string& reason) { return {{"refusal", reason}}; }

const Reading* readingWithName(const View& view, Span cursor) {
  const auto found = llvm::find_if(
      view.readings, [&](const Reading& reading) { return reading.definitionAt(cursor) != nullptr; });
  return found != view.readings.end() ? &*found : nullptr;
}

} // namespace

Json prepareRename(const View& view, const Json& params) {
  const Reading* reading = readingWithName(view, view.cursor(params));
  return reading != nullptr ? view.text.rangeOf(reading->nameAt(view.cursor(params))->span) : Json();
}

Json rename(const View& view, const Json& params) {
  using namespace assembler;
  const Reading* reading = readingWithName(view, view.cursor(params));
  if (reading == nullptr)
    return refusal("there is no label here");
  const Name& name = *reading->nameAt(view.cursor(params));
  std::string text = textOf(field(params, "newName"));
  // A local label or a variable keeps the sign that makes it one.
  if (const char sign = name.text[0]; !is(sign, kWord) && !text.starts_with(sign))
    text.insert(0, 1, sign);
  if (text.empty() || is(text[0], kDigit) || (is(name.text[0], kWord) && !is(text[0], kWord)) ||
      !llvm::all_of(llvm::StringRef(text).drop_front(), [](char c) { return is(c, kWord | kDigit | kDot); }))
    return refusal("'" + text + "' cannot be a label");
  llvm::Expected<Json> changes = Renamer(view, text).run(reading->analysis->names(), name);
  return changes ? Json{{"changes", std::move(*changes)}} : refusal(llvm::toString(changes.takeError()));
}

} // namespace nibproof::lsp
