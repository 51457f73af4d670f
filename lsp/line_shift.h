// Follows lines through the edits made since a text was built or proved.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <optional>
#include <vector>

namespace nibproof::lsp {

/// Lines count from 0.
class LineShift {
public:
  /// Every line stays where it is.
  LineShift() = default;
  /// Both texts are decoded.
  LineShift(llvm::StringRef then, llvm::StringRef now);

  bool isEdited() const { return edited_; }
  /// Nothing for a line that has been changed or removed.
  std::optional<uint32_t> toNow(uint32_t line) const;
  /// Nothing for a line that has been changed or added.
  std::optional<uint32_t> toThen(uint32_t line) const;
  /// Where the line is, or else what follows the last unchanged line above it.
  uint32_t nearestNow(uint32_t line) const;

private:
  bool edited_ = false;
  std::vector<std::pair<uint32_t, uint32_t>> kept_; ///< Each unchanged line, then and now, in order.
};

} // namespace nibproof::lsp
