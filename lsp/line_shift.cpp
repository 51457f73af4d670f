#include "lsp/line_shift.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>

namespace nibproof::lsp {
namespace {

using TextLines = llvm::SmallVector<llvm::StringRef, 0>;

TextLines trimmedLines(llvm::StringRef text) {
  TextLines lines;
  text.rtrim().split(lines, '\n');
  for (llvm::StringRef& line : lines)
    line = line.rtrim();
  return lines;
}

} // namespace

LineShift::LineShift(llvm::StringRef then, llvm::StringRef now) {
  // Beyond this, all between the first edit and the last counts as changed.
  constexpr size_t kMostComparisons = 1'000'000;
  if (then == now)
    return;
  const TextLines before = trimmedLines(then);
  const TextLines after = trimmedLines(now);
  const auto same = [&](size_t old, size_t line) { return before[old] == after[line]; };
  const size_t most = std::min(before.size(), after.size());
  size_t above = 0;
  for (; above < most && same(above, above); ++above)
    kept_.emplace_back(above, above);
  size_t below = 0;
  while (above + below < most && same(before.size() - 1 - below, after.size() - 1 - below))
    ++below;
  const size_t rows = before.size() - above - below;
  const size_t columns = after.size() - above - below;
  edited_ = rows + columns != 0;

  // The longest common subsequence of what lies between.
  if (rows * columns <= kMostComparisons) {
    std::vector<uint16_t> table((rows + 1) * (columns + 1));
    const auto common = [&](size_t row, size_t column) -> uint16_t& {
      return table[row * (columns + 1) + column];
    };
    for (size_t row = rows; row-- > 0;)
      for (size_t column = columns; column-- > 0;)
        common(row, column) = same(above + row, above + column)
                                  ? common(row + 1, column + 1) + 1
                                  : std::max(common(row + 1, column), common(row, column + 1));
    for (size_t row = 0, column = 0; row < rows && column < columns;)
      if (same(above + row, above + column))
        kept_.emplace_back(above + row++, above + column++);
      else
        ++(common(row + 1, column) >= common(row, column + 1) ? row : column);
  }
  for (; below > 0; --below)
    kept_.emplace_back(before.size() - below, after.size() - below);
}

std::optional<uint32_t> LineShift::toNow(uint32_t line) const {
  if (!edited_)
    return line;
  const auto found = llvm::partition_point(kept_, [&](const auto& each) { return each.first < line; });
  return found != kept_.end() && found->first == line ? std::optional(found->second) : std::nullopt;
}

std::optional<uint32_t> LineShift::toThen(uint32_t line) const {
  if (!edited_)
    return line;
  const auto found = llvm::partition_point(kept_, [&](const auto& each) { return each.second < line; });
  return found != kept_.end() && found->second == line ? std::optional(found->first) : std::nullopt;
}

uint32_t LineShift::nearestNow(uint32_t line) const {
  const auto next = llvm::partition_point(kept_, [&](const auto& each) { return each.first < line; });
  return toNow(line).value_or(next != kept_.begin() ? std::prev(next)->second + 1 : 0);
}

} // namespace nibproof::lsp
