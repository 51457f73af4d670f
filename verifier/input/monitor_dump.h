// Hex as the Monitor takes it (900:AD 2D) or prints it (0900- AD 2D), and EXEC files that hold it.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// Nothing if most lines of the decoded text are not those of a dump. Else the others are errors.
std::optional<Assembly> readMonitorDump(const std::string& path, std::string_view text);

} // namespace nibproof::input
