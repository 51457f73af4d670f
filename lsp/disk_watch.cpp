#include "lsp/disk_watch.h"

#include "support/files.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>

namespace nibproof::lsp {

DiskWatch::Stamp DiskWatch::stampOf(const std::string& path) {
  llvm::sys::fs::file_status status;
  return llvm::sys::fs::status(path, status)
             ? Stamp()
             : Stamp(status.getLastModificationTime().time_since_epoch().count(), status.getSize());
}

void DiskWatch::add(const std::string& path) {
  const std::string file = hostFileOf(path);
  const std::chrono::nanoseconds written(stamps_.emplace(file, stampOf(file)).first->second.first);
  unsettled_ |= std::chrono::abs(std::chrono::system_clock::now().time_since_epoch() - written) <
                std::chrono::seconds(1);
}

bool DiskWatch::changed() const {
  return llvm::any_of(stamps_, [](const auto& file) { return stampOf(file.first) != file.second; });
}

} // namespace nibproof::lsp
