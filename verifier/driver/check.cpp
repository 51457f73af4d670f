#include "verifier/driver/check.h"

#include "asm/program/address_map.h"
#include "support/hex.h"
#include "verifier/input/load.h"
#include "verifier/mend/any_origin.h"
#include "verifier/mend/mend.h"
#include "verifier/model/apple2.h"
#include "verifier/prover/prove_program.h"
#include "verifier/report/line_cycles.h"
#include "verifier/run/run.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::driver {

using namespace input;
using namespace mend;
using namespace prover;
using namespace report;
using namespace run;
using namespace spec;

namespace {

std::optional<Assembly> loadInput(const Input& input, Report& report) {
  Assembly assembly = load(input.path, input.origin, input.assemble);
  report.add(assembly.diagnostics);
  report.inputs.push_back(input.path);
  llvm::append_range(report.inputs, assembly.inputs());
  return assembly.ok() ? std::optional(std::move(assembly)) : std::nullopt;
}

/// The images and data files that a run names.
std::vector<std::string> filesOf(const RunRequest& request) {
  std::vector<std::string> paths;
  for (const std::optional<Setting>& map : {request.disk, request.other, request.saveDisk})
    if (map)
      paths.push_back(joinPath(request.folder, map->text));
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

void checkProgram(const CheckRequest& request, const CheckSpec& spec, Assembly assembly,
                  const std::vector<Finding>& mended, Report& report) {
  CheckResult result = proveProgram(assembly.program, spec);
  if (result.strayEntry)
    return report.add(std::vector<Diagnostic>{
        {Diagnostic::Level::Error,
         "an entry is given, but " + request.input.path + " has no code at " + hexWord(*result.strayEntry)}});
  offerFix(request, assembly, result);
  result.findings.insert(result.findings.begin(), mended.begin(), mended.end());
  if (request.anyOrigin)
    if (llvm::Error error = checkEveryOrigin(request, assembly.program, result))
      return report.add(toDiagnostics(std::move(error)));
  if (!request.optional || !foundNothing(result))
    report.checks.push_back({request.name, std::move(result), std::move(assembly.program)});
}

/// Parts that run at one address are checked in turn. Options that name the labels of one are for it alone.
void checkLayouts(const CheckRequest& request, Assembly assembly, Report& report) {
  std::vector<Program> layouts = std::move(assembly.otherLayouts);
  layouts.insert(layouts.begin(), std::move(assembly.program));
  const CheckOptions& given = request.options;
  CheckOptions general;
  general.machine = given.machine;
  general.cpus = given.cpus;
  general.budget = given.budget;
  general.strict = given.strict;
  general.describesLines = given.describesLines;
  general.intents = given.intents;
  const auto takesOptions = [&](const Program& layout) {
    return !llvm::errorToBool(buildCheckSpec(layout, given).takeError());
  };
  const bool anyTakes = llvm::any_of(layouts, takesOptions);
  for (size_t index = 0; index < layouts.size(); ++index) {
    llvm::Expected<CheckSpec> spec =
        buildCheckSpec(layouts[index], !anyTakes || takesOptions(layouts[index]) ? given : general);
    if (!spec)
      return report.add(toDiagnostics(spec.takeError()));
    CheckRequest named = request;
    named.name += (named.name.empty() ? "overlay " : ", overlay ") + std::to_string(index + 1);
    checkProgram(named, *spec, {.program = std::move(layouts[index])}, {}, report);
  }
}

} // namespace

void runCheck(const CheckRequest& request, Report& report) {
  llvm::Expected<std::vector<Finding>> mended = request.fix ? applyFixes(request) : std::vector<Finding>();
  if (!mended)
    return report.add(toDiagnostics(mended.takeError()));
  std::optional<Assembly> assembly = loadInput(request.input, report);
  if (!assembly)
    return;
  if (!assembly->otherLayouts.empty())
    return checkLayouts(request, std::move(*assembly), report);
  llvm::Expected<CheckSpec> spec = buildCheckSpec(assembly->program, request.options);
  if (!spec)
    return report.add(toDiagnostics(spec.takeError()));
  checkProgram(request, *spec, std::move(*assembly), *mended, report);
}

ProvedTotals provedTotals(const Program& program) {
  ProvedTotals totals;
  llvm::Expected<CheckSpec> spec = buildCheckSpec(program, {.describesLines = true});
  const AddressMap map(program, Cpu::W65816);
  const bool writes = llvm::any_of(program.statements, [&](const Statement& statement) {
    const Instruction use = map.instruction(statement.address);
    return use.namesData() && use.writesMemory() && isIo(use.operand) && use.operand >= kSlotSwitches;
  });
  if (llvm::errorToBool(spec.takeError()) || !writes)
    return totals;
  spec->advise = false;
  const CheckResult result = proveProgram(program, *spec);
  for (const SourceInstruction& each : instructionsOf(program, Cpu::W65816))
    if (const LineTiming* timing = each.timingIn(result.lines); timing != nullptr && !timing->totals.empty())
      totals[{each.statement->address, each.statement->loc.line}] = describeTotals(*timing);
  return totals;
}

void runTable(const ProjectRun& table, Report& report) {
  llvm::append_range(report.inputs, filesOf(table.request));
  const std::optional<Assembly> assembly = loadInput(table.input, report);
  if (!assembly)
    return;
  llvm::Expected<std::vector<RunOutcome>> outcomes = executeRun(assembly->program, table.request);
  if (!outcomes)
    return report.add(toDiagnostics(outcomes.takeError()));
  const Setting& heading = table.request.name;
  for (RunOutcome& outcome : *outcomes)
    report.runs.push_back({outcome.name,
                           {heading.file, heading.line, heading.column, std::nullopt, heading.sourceLine},
                           outcome.cpu,
                           outcome.cycles,
                           std::move(outcome.findings)});
}

} // namespace nibproof::driver
