// AppleSingle (RFC 1740): one file that carries its ProDOS type and load address with it.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::output {

std::string toAppleSingle(const OutputFile& file);

bool isAppleSingle(std::string_view bytes);
/// Nothing if it is damaged, or lacks the data or the load address.
std::optional<OutputFile> fromAppleSingle(std::string_view bytes);

} // namespace nibproof::output
