#include "verifier/mend/trial.h"

#include "verifier/input/load.h"
#include "verifier/prover/prove_program.h"

namespace nibproof::mend {

using namespace input;
using namespace prover;
using namespace spec;

Trial runTrial(const CheckRequest& request) {
  Trial trial{load(request.input.path, request.input.origin, request.input.assemble)};
  if (!trial.assembly.ok())
    return trial;
  llvm::Expected<CheckSpec> spec = buildCheckSpec(trial.assembly.program, request.options);
  if (!spec) {
    trial.assembly.diagnostics = toDiagnostics(spec.takeError());
    return trial;
  }
  spec->advise = false;
  trial.result = proveProgram(trial.assembly.program, *spec);
  return trial;
}

const Finding* firstError(const CheckResult& result) {
  for (const Finding& finding : result.findings)
    if (finding.severity == Severity::Error)
      return &finding;
  return nullptr;
}

} // namespace nibproof::mend
