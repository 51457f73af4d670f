// Several modules to one program: each is assembled where the one before it ends.
#pragma once

#include "asm/core/session.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace nibproof::assembler {

struct Module {
  Assembly assembly;
  std::vector<Symbol> entries; ///< Its ENT labels.
};

/// Assembles module `index`, 0 for the main one, with these options and these values for its EXT labels.
using ModuleAssembler = llvm::function_ref<Module(size_t index, const AssembleOptions& options,
                                                  const llvm::StringMap<uint32_t>& imports)>;

/// The main module and those of `options.modules`, as one assembly.
Assembly linkModules(const AssembleOptions& options, ModuleAssembler assembleModule);

} // namespace nibproof::assembler
