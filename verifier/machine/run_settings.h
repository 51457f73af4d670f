// What the readers of a RunRequest share: a list of the mistakes found so far, and its files.
#pragma once

#include "verifier/media/disk.h"
#include "verifier/spec/run_request.h"

namespace nibproof {

class RunSettings {
public:
  explicit RunSettings(const RunRequest& request) : folder_(request.folder) {}

  void keep(llvm::Error error) { errors_ = llvm::joinErrors(std::move(errors_), std::move(error)); }
  template <typename T>
  std::optional<T> keep(llvm::Expected<T> value) {
    if (value)
      return std::move(*value);
    keep(value.takeError());
    return std::nullopt;
  }
  /// For an error that has no place of its own.
  template <typename T>
  std::optional<T> keep(llvm::Expected<T> value, const Setting& about) {
    return value ? keep(std::move(value)) : keep<T>(blame(value.takeError(), about));
  }
  llvm::Error takeErrors() { return std::move(errors_); }

  /// A flag's error is left as it is, since it names its file.
  static llvm::Error blame(llvm::Error error, const Setting& about);

  std::string path(llvm::StringRef name) const { return joinPath(folder_, name); }
  std::optional<std::vector<uint8_t>> readFile(const Setting& name);

private:
  std::string folder_;
  llvm::Error errors_ = llvm::Error::success();
};

/// A stretch of a setting's text, trimmed, with its own column.
Setting part(const Setting& whole, size_t first, size_t end = std::string::npos);

/// A head position from "17", or on a 5.25 disk "17.25".
llvm::Expected<unsigned> parseTrack(const Setting& text, DiskKind kind);

} // namespace nibproof
