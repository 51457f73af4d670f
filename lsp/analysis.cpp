#include "lsp/analysis.h"

#include "support/decode.h"
#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>

namespace nibproof::lsp {

Analysis::Stamp Analysis::stampOf(const std::string& path) {
  llvm::sys::fs::file_status status;
  return llvm::sys::fs::status(path, status)
             ? Stamp()
             : Stamp(status.getLastModificationTime().time_since_epoch().count(), status.getSize());
}

void Analysis::restart(const Workspace& workspace) {
  constexpr auto kPatience = std::chrono::milliseconds(700);
  stale = false;
  worker_.reset();
  names_.reset();
  const spec::Input input = workspace.withEdits(recipe_.requests[0]).input;
  assembly_ = input::load(input.path, input.origin, input.assemble);
  stamps_.clear();
  std::vector<std::string> inputs = assembly_.inputs();
  if (!recipe_.projectFile.empty())
    inputs.push_back(recipe_.projectFile);
  for (const std::string& path : inputs)
    stamps_[normalPath(path)] = stampOf(path);

  // That a file is for another assembler is no fault of it.
  if (assembly_.isForeign)
    assembly_.diagnostics[0].level = Diagnostic::Level::Note;
  findings_ = {};
  const std::string& root = assembly_.program.files.empty() ? input.path : assembly_.program.files[0].path;
  addDiagnostics(findings_, workspace, root, recipe_.diagnostics);
  addDiagnostics(findings_, workspace, root, assembly_.diagnostics);
  if (!assembly_.ok() || assembly_.isForeign)
    return;
  patientUntil_ = Clock::now() + kPatience;
  worker_ = std::make_unique<Worker>([&] { return check(workspace, recipe_, assembly_.dialect).toText(); });
  if (worker_->descriptor() < 0)
    collect(workspace);
}

bool Analysis::collect(const Workspace& workspace) {
  if (!worker_->read())
    return false;
  if (std::optional<Findings> whole = Findings::fromText(worker_->output()))
    findings_ = std::move(*whole);
  else
    addDiagnostics(findings_, workspace, assembly_.inputs().front(),
                   {{Diagnostic::Level::Error,
                     "the proof did not finish, so nothing is proved; `nibproof check` may tell why"}});
  worker_.reset();
  return true;
}

bool Analysis::changedOnDisk(const Workspace& workspace) const {
  return llvm::any_of(stamps_, [&](const auto& file) {
    return (!assembly_.program.editable || !workspace.documents.contains(file.first) ||
            file.first == recipe_.projectFile) &&
           stampOf(file.first) != file.second;
  });
}

std::optional<uint32_t> Analysis::fileAt(const std::string& path) const {
  const std::vector<SourceFile>& files = assembly_.program.files;
  const auto found =
      llvm::find_if(files, [&](const SourceFile& file) { return normalPath(file.path) == path; });
  return found != files.end() ? std::optional<uint32_t>(found - files.begin()) : std::nullopt;
}

std::optional<LineShift> Analysis::shiftOf(const Workspace& workspace, const std::string& path) const {
  const auto open = workspace.documents.find(path);
  const std::optional<uint32_t> file =
      recipe_.requests[0].input.assemble.debugFiles.empty() ? std::nullopt : fileAt(path);
  if (!file || open == workspace.documents.end())
    return std::nullopt;
  return LineShift(assembly_.program.files[*file].text, decodeText(open->second.text));
}

std::optional<View> Analysis::viewOf(const Workspace& workspace, const std::string& path) {
  const std::optional<uint32_t> file = fileAt(path);
  if (!file)
    return std::nullopt;
  if (!names_)
    names_.emplace(assembly_);
  return View{workspace,
              recipe_.requests[0],
              assembly_,
              *names_,
              findings_.lines,
              *file,
              shiftOf(workspace, path).value_or(LineShift("", ""))};
}

} // namespace nibproof::lsp
