#include "verifier/job.h"

#include "asm/load.h"
#include "verifier/check.h"
#include "verifier/machine/run.h"
#include "verifier/mend/any_origin.h"
#include "verifier/mend/mend.h"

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

std::optional<Assembly> loadInput(const Input& input, Report& report) {
  Assembly assembly = load(input.path, input.origin, input.assemble);
  addDiagnostics(report, assembly.diagnostics);
  report.inputs.push_back(input.path);
  llvm::append_range(report.inputs, assembly.inputs());
  return assembly.ok() ? std::optional(std::move(assembly)) : std::nullopt;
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
  llvm::Expected<std::vector<Finding>> mended = request.fix ? applyFixes(request) : std::vector<Finding>();
  if (!mended)
    return addDiagnostics(report, toDiagnostics(mended.takeError()));
  std::optional<Assembly> assembly = loadInput(request.input, report);
  if (!assembly)
    return;
  llvm::Expected<CheckSpec> spec = buildCheckSpec(assembly->program, request.options);
  if (!spec)
    return addDiagnostics(report, toDiagnostics(spec.takeError()));
  CheckResult result = check(assembly->program, *spec);
  offerFix(request, *assembly, result);
  result.findings.insert(result.findings.begin(), mended->begin(), mended->end());
  if (request.anyOrigin)
    if (llvm::Error error = checkEveryOrigin(request, assembly->program, result))
      return addDiagnostics(report, toDiagnostics(std::move(error)));
  if (!request.optional || !foundNothing(result))
    report.checks.push_back({request.name, std::move(result), std::move(assembly->program)});
}

void runTable(const ProjectRun& table, Report& report) {
  llvm::append_range(report.inputs, filesOf(table.request));
  const std::optional<Assembly> assembly = loadInput(table.input, report);
  if (!assembly)
    return;
  llvm::Expected<std::vector<RunOutcome>> outcomes = executeRun(assembly->program, table.request);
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
