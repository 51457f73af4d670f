// Lets Files read IMAGE:PATH, and keeps other output off disk images.
#pragma once

#include "support/files.h"

namespace nibproof::media {

/// The same files, and those inside images. The result reads each image once, and is for one thread.
Files withImages(Files files = {});

/// The load address of IMAGE:PATH, if that is a binary in an image.
std::optional<uint16_t> catalogAddress(const std::string& path);

/// Fails if `path` is a disk image and `content`, which is to replace it, is none.
llvm::Error refuseToReplaceImage(const std::string& path, std::string_view content);

} // namespace nibproof::media
