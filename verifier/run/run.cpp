#include "verifier/run/run.h"

#include "verifier/media/image.h"
#include "verifier/run/findings.h"
#include "verifier/run/plan.h"

namespace nibproof::run {

using namespace machine;
using namespace media;
using namespace spec;

namespace {

Place placeOf(const Setting& setting) {
  return {setting.file, setting.line, setting.column, std::nullopt, setting.sourceLine};
}

Stop makeCalls(const Program& program, const RunPlan& plan, Machine& machine) {
  machine.load(program);
  for (const Segment& data : plan.loads)
    machine.load(data.origin, data.bytes);
  for (const Fact& fact : plan.facts)
    machine.apply(fact);
  for (const RunPlan::Call& call : plan.calls) {
    for (const Fact& fact : call.facts)
      machine.apply(fact);
    machine.call(call.address);
    if (const Stop stop = machine.run(plan.cycleLimit); stop != Stop::Returned)
      return stop;
  }
  return Stop::Returned;
}

void runOnce(const Program& program, const RunPlan& plan, Machine& machine, RunOutcome& result) {
  result.stop = makeCalls(program, plan, machine);
  result.bursts = machine.takeBursts();
  result.cycles = machine.cycles();
  result.registers = machine.registers();
  result.diskKind = plan.config.disk ? plan.config.disk->kind() : DiskKind::FiveInch;
  result.position = machine.position();
  for (const Burst& burst : result.bursts)
    llvm::append_range(result.nibbles, burst.nibbles);
  result.output = machine.output();
  for (const Range& range : plan.dumps) {
    const auto first = static_cast<uint16_t>(range.first);
    result.dumps.push_back({first, readMemory(machine, first, range.last - first + 1)});
  }
  explainRun(program, plan.config.kind, machine, result);
  if (result.stop != Stop::Returned)
    return;
  for (const Expectation& expectation : plan.expectations)
    if (std::string fault = expectation.test({plan.config, machine, result}); !fault.empty())
      result.findings.push_back(
          runFinding(result, Severity::Error, placeOf(expectation.setting), std::move(fault)));
}

llvm::Error save(Disk disk, const RunPlan& plan, const Setting& name, std::vector<RunOutcome>& results) {
  RunOutcome& first = results.front();
  const auto note = [&](const std::string& message) {
    const Place place = name.file.empty() ? Place{plan.savePath} : placeOf(name);
    first.findings.push_back(runFinding(first, Severity::Note, place, message));
  };
  if (!llvm::all_of(results, std::mem_fn(&RunOutcome::passed))) {
    note("the disk is not saved, because the run failed");
    return llvm::Error::success();
  }
  disk.writeProtected = plan.protectedBefore;
  Omissions omissions;
  llvm::Error error = saveDisk(disk, plan.savePath, &omissions);
  if (!error && plan.replacesImage)
    note("the saved disk replaces the image that was in this file");
  for (const std::string& omission : omissions)
    note("the saved image leaves out " + omission);
  return RunSettings::blame(std::move(error), name);
}

} // namespace

llvm::Expected<std::vector<RunOutcome>> executeRun(const Program& program, const RunRequest& request,
                                                   const AccessObserver& observer) {
  llvm::Expected<RunPlan> plan = planRun(program, request);
  if (!plan)
    return plan.takeError();
  std::string name = request.name.text;
  if (name.empty())
    for (const RunPlan::Call& call : plan->calls)
      name += (name.empty() ? "" : ", ") + call.name;

  std::vector<RunOutcome> results;
  std::optional<Disk> toSave;
  for (Cpu cpu : plan->cpus) {
    plan->config.cpu = cpu;
    Machine machine(plan->config);
    machine.observe(observer);
    runOnce(program, *plan, machine, results.emplace_back(RunOutcome{name, cpu}));
    if (request.saveDisk && !toSave)
      toSave = *machine.disk();
  }
  if (toSave && request.saveDisk)
    if (llvm::Error error = save(std::move(*toSave), *plan, *request.saveDisk, results))
      return error;
  return results;
}

bool RunOutcome::passed() const {
  return llvm::none_of(findings, [](const Finding& finding) { return finding.severity == Severity::Error; });
}

} // namespace nibproof::run
