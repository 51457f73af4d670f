// What the readers of a RunRequest share: a list of the mistakes found so far, and its files.
#pragma once

#include "support/files.h"
#include "verifier/media/disk.h"
#include "verifier/spec/run_request.h"

namespace nibproof::run {

class RunSettings : public ErrorList {
public:
  explicit RunSettings(const spec::RunRequest& request) : folder_(request.folder) {}

  using ErrorList::keep;
  /// For an error that has no place of its own.
  template <typename T>
  std::optional<T> keep(llvm::Expected<T> value, const spec::Setting& about) {
    return value ? keep(std::move(value)) : keep<T>(blame(value.takeError(), about));
  }

  /// A flag's error is left as it is, since it names its file.
  static llvm::Error blame(llvm::Error error, const spec::Setting& about);

  std::string path(llvm::StringRef name) const { return joinPath(folder_, name); }
  std::optional<std::vector<uint8_t>> readFile(const spec::Setting& name);

private:
  std::string folder_;
};

/// A stretch of a setting's text, trimmed, with its own column.
spec::Setting part(const spec::Setting& whole, size_t first, size_t end = std::string::npos);

/// A head position from "17", or on a 5.25 disk "17.25".
llvm::Expected<unsigned> parseTrack(const spec::Setting& text, media::DiskKind kind);

} // namespace nibproof::run
