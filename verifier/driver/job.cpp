#include "verifier/driver/job.h"

#include "support/parallel.h"
#include "verifier/driver/check.h"

namespace nibproof::driver {

using namespace report;
using namespace spec;

Report carryOut(const Plan& plan, llvm::function_ref<void(const std::string&)> begin) {
  std::vector<Report> parts(plan.checks.size() + plan.runs.size());
  const auto carryOutPart = [&](size_t index) {
    if (index < plan.checks.size()) {
      begin("checking " + plan.checks[index].input.path);
      return runCheck(plan.checks[index], parts[index]);
    }
    const ProjectRun& table = plan.runs[index - plan.checks.size()];
    begin("running " + (table.request.name.text.empty() ? table.input.path : table.request.name.text));
    runTable(table, parts[index]);
  };
  const auto writesFiles = [&](size_t index) {
    return index < plan.checks.size() ? plan.checks[index].fix
                                      : plan.runs[index - plan.checks.size()].request.saveDisk.has_value();
  };
  // A part that writes a file runs alone: the ones before it may read the old file, and those after the new.
  for (size_t first = 0, end = 0; first < parts.size(); first = end) {
    for (end = first + 1; end < parts.size() && !writesFiles(first) && !writesFiles(end);)
      ++end;
    forEachInParallel(end - first, [&](size_t index) { carryOutPart(first + index); });
  }

  Report report{.inputs = plan.projectFiles, .diagnostics = plan.diagnostics};
  for (Report& part : parts)
    report.append(std::move(part));
  return report;
}

} // namespace nibproof::driver
