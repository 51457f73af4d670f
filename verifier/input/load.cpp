#include "verifier/input/load.h"

#include "verifier/input/load_file.h"

namespace nibproof::input {

Assembly load(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options) {
  return loadFile(path, origin, options);
}

} // namespace nibproof::input
