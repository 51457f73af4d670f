// Source for an assembler whose syntax we do not read. Its build's debug file is what to check.
#pragma once

#include "support/diagnostic.h"

#include <llvm/ADT/StringRef.h>

#include <optional>

namespace nibproof::input {

/// One error that names the assembler and the commands to run, if the text shows the marks of one. It is for
/// a source that gave `errors`, since a mark may be a mere label in one that does.
std::optional<Diagnostic> recogniseForeignSource(const std::string& path, llvm::StringRef text,
                                                 std::span<const Diagnostic> errors);

} // namespace nibproof::input
