// A binary together with what its own assembler wrote about it.
#pragma once

#include "asm/program/assembly.h"

namespace nibproof::input {

/// As load(), for the binary at `path` and `options.debugFiles`.
Assembly loadDescribed(const std::string& path, std::optional<uint32_t> origin,
                       const AssembleOptions& options);

struct BuiltProgram {
  std::string binary;
  std::vector<std::string> debugFiles;
};

/// The binaries among `paths`, or named by them, that a debug file among them describes.
std::vector<BuiltProgram> findBuiltPrograms(const std::vector<std::string>& paths);

} // namespace nibproof::input
