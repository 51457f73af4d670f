// Spreads independent pieces of work over the cores.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstddef>

namespace nibproof {

/// Calls `work` with each index below `count`, in any order and from several threads, and returns when all
/// are done. Calls may nest: between them they use no more threads than there are cores.
void forEachInParallel(size_t count, llvm::function_ref<void(size_t)> work);

} // namespace nibproof
