// What `disk put` makes of a file: its content, type and load address on the volume.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/media/fs/volume.h"

namespace nibproof::input {

struct StorableFile {
  media::TypedFile file;
  std::string name; ///< For a destination that gives none.
};

struct StoreOptions {
  media::VolumeKind volume;
  std::optional<uint8_t> type;
  std::optional<uint32_t> origin;
  AssembleOptions assemble;
};

/// Assembles a source, unwraps a binary, or gives text the volume's line ends. Nothing after an error, which
/// is in `diagnostics` with any warnings.
std::optional<StorableFile> loadStorable(const std::string& path, const StoreOptions& options,
                                         std::vector<Diagnostic>& diagnostics);

} // namespace nibproof::input
