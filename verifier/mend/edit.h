// A change to source text, made to the file's own bytes so that its encoding, its line ends and
// everything outside the change stay as they are.
#pragma once

#include "verifier/model/results.h"

namespace nibproof::mend {

struct Edit {
  /// Lines count from 1 and columns from 0. What stands before the column is ASCII.
  struct Point {
    uint32_t line = 0;
    uint32_t column = 0;
  };

  std::string description;
  uint32_t file = 0; ///< Index into Program::files.
  Point from;
  Point to;
  std::string text; ///< ASCII, with LF line ends.
  int bytes = 0;    ///< How much longer the code gets.
};

/// Gives nothing for a file whose form cannot be edited in place, such as tokenised S-C.
std::optional<std::string> applyEdit(const Edit& edit, const std::string& raw);

/// The edit as whole lines of the decoded text.
Fix describeEdit(const Edit& edit, const std::string& path, const std::string& decoded);

} // namespace nibproof::mend
