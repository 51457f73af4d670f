// Programs in disk images: what the catalog makes of IMAGE:PATH, and what to say of an image named alone.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/media/fs/volume.h"

namespace nibproof::input {

/// Whether a file of a volume is text, by its type or, since DOS Merlin saves source as a binary, its
/// content.
bool holdsText(const media::TypedFile& file);

/// The refusal of a whole volume or folder, with a note for each source and binary in it.
Assembly offerFiles(const std::string& path, media::Volume& volume, const ImagePath& folder);

} // namespace nibproof::input
