// Reading a whole input file.
#pragma once

#include <llvm/Support/Error.h>

#include <string>

namespace nibproof {

/// The file's bytes; a pipe works too. Fails with "cannot read PATH: REASON", also when there are
/// more than `mostMebibytes`, so that an endless device is refused.
llvm::Expected<std::string> readWholeFile(const std::string& path, size_t mostMebibytes = 64);

} // namespace nibproof
