// Hex as the Monitor takes it (900:AD 2D) or prints it (0900- AD 2D), its `L` listings, and the
// EXEC files and terminal sessions that hold them.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// Nothing if most lines of the decoded text are not those of a dump. Else the others are errors.
std::optional<Assembly> readMonitorDump(const std::string& path, std::string_view text);

/// As memory takes it: over an earlier byte at that address, else at the end of the last segment or in a new
/// one.
void storeByte(std::vector<Segment>& segments, uint32_t address, uint8_t byte);

} // namespace nibproof::input
