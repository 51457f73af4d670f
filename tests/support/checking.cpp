#include "tests/support/checking.h"

#include "asm/dialect/assemble.h"
#include "verifier/prover/prove_program.h"

#include <cstdlib>
#include <stdexcept>

namespace nibproof::test {

using namespace prover;
using namespace spec;

Program assembled(const std::string& text) {
  Assembly assembly = assembler::assembleText(text);
  if (!assembly.ok())
    throw std::runtime_error(formatDiagnostics(assembly.diagnostics));
  return std::move(assembly.program);
}

CheckResult checked(const Program& program, const CheckOptions& options) {
  llvm::Expected<CheckSpec> spec = buildCheckSpec(program, options);
  if (!spec)
    throw std::runtime_error(llvm::toString(spec.takeError()));
  return proveProgram(program, *spec);
}

std::string summary(const CheckResult& result) {
  std::string text;
  for (const Finding& finding : result.findings) {
    text += std::to_string(finding.place.line) + ": " + finding.message + " [" +
            std::string(ruleName(finding.rule)) + "]";
    for (const Remark& cause : finding.causes)
      text += " | " + cause.message;
    for (const auto* list : {&finding.help, &finding.witness, &finding.neededFacts})
      for (const std::string& item : *list)
        text += " | " + item;
    text += "\n";
  }
  return text;
}

uint64_t environmentNumber(const char* name, uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtoull(text, nullptr, 10) : otherwise;
}

} // namespace nibproof::test
