#include "verifier/model/line_timing.h"

namespace nibproof {

std::string describeTotals(const LineTiming& timing) {
  constexpr size_t kMostListed = 4;
  std::string text;
  if (timing.totals.size() > kMostListed)
    text = std::to_string(*timing.totals.begin()) + ".." + std::to_string(*timing.totals.rbegin());
  else
    for (uint32_t total : timing.totals)
      text += (text.empty() ? "" : ",") + std::to_string(total);
  return text + (timing.proved || text.empty() ? "" : "?");
}

} // namespace nibproof
