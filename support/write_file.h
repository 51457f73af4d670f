// The one way that nibproof writes a file.
#pragma once

#include <llvm/Support/Error.h>

#include <span>
#include <string>
#include <string_view>

namespace nibproof {

/// Writes all of `content` or leaves the old file as it was. "-" is standard output. A device or a
/// pipe is written in place. A symbolic link is followed and stays a link; permissions are kept.
/// IMAGE:PATH is refused.
llvm::Error writeFile(const std::string& path, std::string_view content);
llvm::Error writeFile(const std::string& path, std::span<const uint8_t> content);

/// Fails if `output` is one of `inputs`, under any name, or the image that holds one.
llvm::Error refuseToOverwrite(const std::string& output, std::span<const std::string> inputs);

} // namespace nibproof
