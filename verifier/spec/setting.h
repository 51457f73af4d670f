// A value that the user wrote in a flag, in nibproof.toml or in a `;@` comment, kept with its place
// so that an error can point into it.
#pragma once

#include "support/error.h"

namespace nibproof::spec {

/// A value as written (a TOML number in decimal), and where. `file` is empty for a flag.
struct Setting {
  std::string text;
  std::string file;
  uint32_t line = 0;
  uint32_t column = 0; ///< Of `text` in `sourceLine`, from 1.
  std::string sourceLine;
  std::string flag; ///< "--assume"

  /// An error that names the flag, or has its caret `offset` bytes into the text.
  llvm::Error error(const llvm::Twine& message, size_t offset = 0) const;
};

inline Setting flagSetting(std::string flag, std::string text) {
  return {.text = std::move(text), .flag = std::move(flag)};
}

} // namespace nibproof::spec
