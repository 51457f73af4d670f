// The three front ends, the decoder and the dump reader. The last byte picks the options; text
// after a form feed is a second file, which the first may include as B or call as an EDASM macro.
#include "asm/output/formats.h"
#include "verifier/input/load.h"

#include <cstdlib>

using namespace nibproof;
using namespace nibproof::input;
using namespace nibproof::output;

namespace {

void require(bool holds) {
  if (!holds)
    std::abort();
}

std::string bytesOf(const Assembly& assembly) {
  return llvm::cantFail(formatOutput(OutputFormat::Binary, assembly.outputs));
}

void checkResult(Assembly& assembly) {
  require(assembly.diagnostics.empty() == formatDiagnostics(assembly.diagnostics).empty());
  if (!assembly.ok())
    return;
  size_t inFiles = 0;
  size_t inSegments = 0;
  for (const Segment& segment : assembly.program.segments)
    inSegments += segment.bytes.size();
  nameOutputs(assembly.outputs, "a", ".bin");
  for (const OutputFile& file : assembly.outputs) {
    inFiles += file.bytes.size();
    require(file.name.find('/') == std::string::npos && file.name[0] != '.');
  }
  require(inFiles == inSegments);
  for (const Statement& statement : assembly.program.statements)
    require(statement.loc.file < assembly.program.files.size() && statement.loc.line != 0);
  formatSymbols(assembly.program);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0)
    return 0;
  setenv("SOURCE_DATE_EPOCH", "0", 0); // For EDASM's DATE and TIME.
  const unsigned choice = data[size - 1];
  const std::string text(data, data + size - 1);
  const size_t split = std::min(text.find('\f'), text.size());

  AssembleOptions options;
  options.files.overlay = {{"a.s", text.substr(0, split)}, {"b.s", text.substr(split)}};
  options.files.overlayOnly = true;
  if (choice % 4 != 2) // A line end leaves the dialect to be recognised.
    options.dialect = choice % 4 == 0 ? Dialect::Merlin : choice % 4 == 1 ? Dialect::Edasm : Dialect::Sc;
  options.listing = (choice & 8) != 0;
  options.originShift = choice & 16 ? choice : 0;
  Assembly assembly = load("a.s", std::nullopt, options);
  // Without descriptions, the second pass takes short cuts.
  options.describe = options.listing = false;
  const Assembly quick = load("a.s", std::nullopt, options);
  require(formatDiagnostics(quick.diagnostics) == formatDiagnostics(assembly.diagnostics));
  require(!quick.ok() || bytesOf(quick) == bytesOf(assembly));
  checkResult(assembly);
  return 0;
}
