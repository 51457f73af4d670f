#include "verifier/job.h"

#include "asm/load.h"
#include "verifier/check.h"
#include "verifier/machine/run.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof {
namespace {

/// Several tables may name one source, and its messages are given once.
void addDiagnostics(Report& report, const std::vector<Diagnostic>& diagnostics) {
  const auto key = [](const Diagnostic& d) { return std::tie(d.path, d.line, d.column, d.message); };
  for (const Diagnostic& diagnostic : diagnostics)
    if (llvm::none_of(report.diagnostics, [&](const Diagnostic& old) { return key(old) == key(diagnostic); }))
      report.diagnostics.push_back(diagnostic);
}

std::optional<Program> loadInput(const Input& input, Report& report) {
  Assembly assembly = load(input.path, input.origin, input.assemble);
  addDiagnostics(report, assembly.diagnostics);
  report.inputs.push_back(input.path);
  llvm::append_range(report.inputs, assembly.inputs());
  return assembly.ok() ? std::optional(std::move(assembly.program)) : std::nullopt;
}

/// The images and data files that a run names.
std::vector<std::string> filesOf(const RunRequest& request) {
  std::vector<std::string> paths;
  for (const std::optional<Setting>& image : {request.disk, request.other, request.saveDisk})
    if (image)
      paths.push_back(joinPath(request.folder, image->text));
  for (const Setting& load : request.loads)
    paths.push_back(joinPath(request.folder, llvm::StringRef(load.text).rsplit('@').first));
  for (const KeyedSetting& bytes :
       llvm::concat<const KeyedSetting>(request.expect.memory, request.expect.sectors))
    if (llvm::StringRef name = bytes.value.text; name.consume_front("@"))
      paths.push_back(joinPath(request.folder, name));
  return paths;
}

bool foundNothing(const CheckResult& result) {
  return result.routines.empty() && llvm::all_of(result.findings, [](const Finding& finding) {
           return finding.rule == Rule::Coverage && !finding.place.address;
         });
}

} // namespace

void runCheck(const CheckRequest& request, Report& report) {
  if (request.anyOrigin || request.fix)
    return addDiagnostics(report, {{.message = "--any-origin and --fix are not in this build"}});
  std::optional<Program> program = loadInput(request.input, report);
  if (!program)
    return;
  llvm::Expected<CheckSpec> spec = buildCheckSpec(*program, request.options);
  if (!spec)
    return addDiagnostics(report, toDiagnostics(spec.takeError()));
  CheckResult result = check(*program, *spec);
  if (!request.optional || !foundNothing(result))
    report.checks.push_back({request.name, std::move(result), std::move(*program)});
}

void runTable(const ProjectRun& table, Report& report) {
  llvm::append_range(report.inputs, filesOf(table.request));
  const std::optional<Program> program = loadInput(table.input, report);
  if (!program)
    return;
  llvm::Expected<std::vector<RunOutcome>> outcomes = executeRun(*program, table.request);
  if (!outcomes)
    return addDiagnostics(report, toDiagnostics(outcomes.takeError()));
  const Setting& heading = table.request.name;
  for (RunOutcome& outcome : *outcomes)
    report.runs.push_back({outcome.name,
                           {heading.file, heading.line, heading.column, std::nullopt, heading.sourceLine},
                           outcome.cpu,
                           outcome.cycles,
                           std::move(outcome.findings)});
}

} // namespace nibproof
