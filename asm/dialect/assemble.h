// Merlin, EDASM or S-C source to a Program. No state is kept between calls, so threads may share it.
//
//   Assembly assembly = assemble("writer.s", {});
//   printDiagnostics(llvm::errs(), assembly.diagnostics);
//   if (assembly.ok()) use(assembly.program);
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::assembler {

Assembly assemble(const std::string& path, const AssembleOptions& options);

/// Assembles `text` as if it were the content of the file at `path`.
Assembly assembleText(std::string text, const AssembleOptions& options = {},
                      const std::string& path = "source.s");

} // namespace nibproof::assembler
