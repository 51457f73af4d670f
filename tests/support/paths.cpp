#include "tests/support/paths.h"

#include <cstdio>
#include <filesystem>

namespace nibproof::test {

std::string projectPath(const std::string& relative) { return NIBPROOF_SOURCE_DIR "/" + relative; }

std::string buildPath(const std::string& relative) { return NIBPROOF_BINARY_DIR "/" + relative; }

std::string commandPath() { return buildPath("nibproof"); }

std::optional<std::string> sharedPath(const std::string& relative) {
  std::string path = projectPath("../shared/" + relative);
  if (std::filesystem::exists(path))
    return path;
  std::printf("skipped: %s is absent\n", path.c_str());
  return std::nullopt;
}

} // namespace nibproof::test
