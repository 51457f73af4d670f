// What the prover knows at each instruction, for an editor, a listing or the HTML page.
#pragma once

#include "verifier/model/byte_set.h"

#include <map>
#include <set>
#include <string>

namespace nibproof {

struct LineTiming {
  /// In a burst: the cycles since the last store when the instruction ends. A store's is the interval that it
  /// ends, and a JSR's includes its subroutine.
  std::set<uint32_t> totals;
  std::array<ByteSet, 3> registers; ///< What A, X and Y may hold before it.
  bool proved = true;               ///< Else some path may have been cut short before it got here.
};

/// By address.
using LineTimings = std::map<uint16_t, LineTiming>;

/// "27", "23,31" or "12..40", with a `?` if it is not proved; empty outside a burst.
std::string describeTotals(const LineTiming& timing);

} // namespace nibproof
