// One check as the user asked for it: the flags of `nibproof check`, or a [[check]] table.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/spec/check_options.h"

namespace nibproof::spec {

/// The arguments of `load`.
struct Input {
  std::string path;
  std::optional<uint32_t> origin;
  AssembleOptions assemble;
};

struct CheckRequest {
  std::string name; ///< Tells apart the checks of one source; may be empty.
  Input input;
  CheckOptions options;
  bool anyOrigin = false;
  bool fix = false;
  bool optional =
      false; ///< Left out of the report if it has nothing to check, as one of a folder's sources may.
};

} // namespace nibproof::spec
