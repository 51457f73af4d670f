// The readers of other assemblers' debug files. An input is three texts with form feeds between them: the
// binary w.bin in hex, its debug file, and the source w.s.
#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <cstdlib>

using namespace nibproof;

namespace {

bool isSound(const Program& program) {
  return !program.segments.empty() && llvm::all_of(program.statements, [&](const Statement& statement) {
    return statement.loc.file < program.files.size();
  });
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const auto [digits, rest] = llvm::toStringRef(llvm::makeArrayRef(data, size)).split('\f');
  const auto [debug, source] = rest.split('\f');
  std::string binary;
  if (!llvm::tryGetFromHex(digits, binary))
    return 0;

  AssembleOptions options{.debugFiles = {"w.dbg"}};
  options.files.overlay = {{"w.bin", binary}, {"w.dbg", debug.str()}, {"w.s", source.str()}};
  options.files.overlayOnly = true;
  const Assembly assembly = input::load("w.bin", std::nullopt, options);
  formatDiagnostics(assembly.diagnostics);
  if (assembly.ok() && !(isSound(assembly.program) && llvm::all_of(assembly.otherLayouts, isSound)))
    std::abort();
  return 0;
}
