#include "verifier/spec/setting.h"

namespace nibproof::spec {
llvm::Error Setting::error(const llvm::Twine& message, size_t offset) const {
  if (file.empty())
    return toError({.message = (flag.empty() ? "'" : flag + " '") + text + "': " + message.str()});
  return toError({.message = message.str(),
                  .path = file,
                  .line = line,
                  .column = column + static_cast<uint32_t>(offset),
                  .lineText = sourceLine});
}

} // namespace nibproof::spec
