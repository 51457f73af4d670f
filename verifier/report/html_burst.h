// The two pictures of a burst on the HTML page.
#pragma once

#include "verifier/report/report.h"

namespace nibproof::report {

/// A row for each store, with its strobe and the next store against the 4-cycle grid. Nothing for
/// an asynchronous burst, which has no grid.
void writeTimeline(llvm::raw_ostream& out, const BurstTrace& burst);

/// The bits that reached the disk, cut into nibbles and fields, with the wrong ones in red.
void writeTrack(llvm::raw_ostream& out, const BurstTrace& burst);

} // namespace nibproof::report
