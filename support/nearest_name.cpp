#include "support/nearest_name.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <array>

namespace nibproof {
namespace {

constexpr size_t kLongestName = 80;
constexpr size_t kMostSlips = 3;

/// Insertions, deletions, replacements and swaps of neighbours. LLVM's edit distance has no swaps.
size_t slipsBetween(const std::string& a, const std::string& b) {
  std::array<std::array<size_t, kLongestName + 1>, 3> rows{};
  for (size_t i = 0; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    const auto& twoAbove = rows[(i + 1) % 3];
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], twoAbove[j - 2] + 1);
    }
  }
  return rows[a.size() % 3][b.size()];
}

} // namespace

NearestName::NearestName(std::string_view wrong)
    : wrong_(llvm::StringRef(wrong).lower()), slipsToBeat_(std::min((wrong.size() + 1) / 3, kMostSlips) + 1) {
}

void NearestName::consider(std::string_view candidate) {
  const size_t longer = std::max(candidate.size(), wrong_.size());
  if (longer > kLongestName || longer - std::min(candidate.size(), wrong_.size()) >= slipsToBeat_)
    return;
  const size_t slips = slipsBetween(wrong_, llvm::StringRef(candidate).lower());
  if (slips < slipsToBeat_) {
    slipsToBeat_ = slips;
    best_ = candidate;
  }
}

std::string NearestName::hint() const { return best_.empty() ? "" : "; did you mean '" + best_ + "'?"; }

} // namespace nibproof
