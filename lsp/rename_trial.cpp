#include "lsp/rename_trial.h"

#include "lsp/project_names.h"
#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::lsp {
namespace {

class Trial {
public:
  Trial(const Workspace& workspace, const Analysis& analysis)
      : workspace_(workspace), analysis_(analysis), names_(analysis.names()) {}

  Assembly assemble(const Renaming& renaming) const {
    spec::Input input = workspace_.withEdits(analysis_.recipe().request).input;
    if (!failing_.empty() && !input.assemble.dialect)
      input.assemble.dialect = analysis_.assembly().dialect;
    for (uint32_t file = 0; file < names_.fileCount(); ++file) {
      const std::string key = workspace_.keyOf(names_.pathOf(file));
      std::string text;
      for (uint32_t line = 0; line < names_.linesOf(file).size(); ++line)
        text += kept(file, line, renaming.applied(key, line, 0, names_.lineText(file, line).str())) + "\n";
      if (!text.empty())
        input.assemble.files.overlay[names_.pathOf(file)] = std::move(text);
    }
    return input::load(input.path, input.origin, input.assemble);
  }

  /// Gives false if an error has no line to leave out, or its line includes a file, which may use the name.
  bool leaveOutErrors(const Assembly& assembly) {
    std::set<std::pair<uint32_t, uint32_t>> lines;
    for (const Diagnostic& error : assembly.diagnostics) {
      if (error.level != Diagnostic::Level::Error)
        continue;
      uint32_t file = 0;
      while (file < names_.fileCount() && names_.pathOf(file) != error.path)
        ++file;
      if (file == names_.fileCount() || error.line - 1 >= names_.linesOf(file).size() ||
          !names_.reader().includedBy(names_.reader().split(names_.lineText(file, error.line - 1))).empty())
        return false;
      lines.emplace(file, error.line - 1);
    }
    for (const auto& line : lines)
      ++failing_[line];
    return true;
  }

  /// A line that is left out, and has the name as what may be a macro's argument, and so text; else empty.
  std::string doubtfulLine(const Renaming& renaming) const {
    for (const auto& [place, failures] : failing_) {
      const auto [file, number] = place;
      const assembler::Line line = names_.reader().split(names_.lineText(file, number));
      const std::string operand = assembler::between(line.operand, line.text.end()).str();
      if (!line.op.empty() && names_.reader().keywordOf(line) == nullptr &&
          renaming.applied(workspace_.keyOf(names_.pathOf(file)), number, line.operand - line.text.begin(),
                           operand) != operand)
        return "line " + std::to_string(number + 1) + " of " +
               llvm::sys::path::filename(names_.pathOf(file)).str();
    }
    return "";
  }

private:
  /// A line that has failed keeps its label, unless it then fails again.
  std::string kept(uint32_t file, uint32_t line, std::string text) const {
    const auto failures = failing_.find({file, line});
    if (failures == failing_.end())
      return text;
    const llvm::StringRef label = names_.reader().split(text).label;
    return failures->second > 1 || label.empty() ? "" : text.substr(0, label.end() - text.data());
  }

  const Workspace& workspace_;
  const Analysis& analysis_;
  const NameIndex& names_;
  std::map<std::pair<uint32_t, uint32_t>, unsigned> failing_; ///< How often, by file and line.
};

size_t badClaimsIn(const Program& program, const spec::CheckOptions& options) {
  return toDiagnostics(spec::buildCheckSpec(program, options).takeError()).size();
}

} // namespace

std::string Renaming::applied(const std::string& key, uint32_t line, uint32_t column,
                              std::string text) const {
  const auto file = places.find(key);
  if (file == places.end())
    return text;
  const auto first = file->second.lower_bound({line, column});
  for (auto place = file->second.lower_bound({line, column + text.size()}); place != first;) {
    --place;
    text.replace(place->first.second - column, place->second.size(), name);
  }
  return text;
}

std::string tryRenaming(const Workspace& workspace, const Analysis& analysis, const Renaming& renaming) {
  // Leaving a line out may bring others down, and an assembly stops at its limit of errors.
  constexpr unsigned kMostRounds = 40;
  const spec::CheckRequest& request = analysis.recipe().request;
  const std::string program = llvm::sys::path::filename(request.input.path).str();
  Trial trial(workspace, analysis);
  Assembly before = trial.assemble({});
  for (unsigned round = 0; !before.ok(); ++round) {
    if (round == kMostRounds || !trial.leaveOutErrors(before))
      return "the rename cannot be checked until " + program +
             " assembles: " + llvm::find_if(before.diagnostics, [](const Diagnostic& each) {
                                return each.level == Diagnostic::Level::Error;
                              })->message;
    before = trial.assemble({});
  }
  if (const std::string line = trial.doubtfulLine(renaming); !line.empty())
    return line + " has an error, so whether it means this name cannot be told";
  spec::CheckOptions options = request.options;
  const std::string project =
      analysis.recipe().projectFile.empty() ? "" : workspace.keyOf(analysis.recipe().projectFile);
  for (spec::Setting* setting : settingsOf(options))
    setting->text = renaming.applied(project, setting->line - 1, setting->column - 1, setting->text);
  const Assembly after = trial.assemble(renaming);
  if (!after.ok() || !sameBytes(after.program, before.program) ||
      badClaimsIn(after.program, options) > badClaimsIn(before.program, request.options))
    return "as '" + renaming.name + "', " + program + " would not assemble to the same bytes and claims";
  return "";
}

} // namespace nibproof::lsp
