// Notices that files and folders change, appear or go, by looking at them. Not every editor can tell.
#pragma once

#include <map>
#include <string>

namespace nibproof::lsp {

class DiskWatch {
public:
  /// The path need not exist. A folder changes when a name in it comes or goes.
  void add(const std::string& path);
  bool changed() const;
  /// Whether one was written so lately that it may have been read half done, or changed again unseen.
  bool isUnsettled() const { return unsettled_; }

private:
  using Stamp = std::pair<int64_t, uint64_t>;
  static Stamp stampOf(const std::string& path);

  std::map<std::string, Stamp> stamps_;
  bool unsettled_ = false;
};

} // namespace nibproof::lsp
