// The source on the HTML page: each line with its address and cycles, and the failing paths marked.
#pragma once

#include "verifier/report/report.h"

namespace nibproof::report {

/// Writes each file that holds a routine or a finding. `number` is the check's, for anchors.
void writeSources(llvm::raw_ostream& out, const CheckReport& check, size_t number);

/// The anchor of a place's line; empty where there is no source.
std::string lineAnchor(const CheckReport& check, size_t number, const Place& place);

} // namespace nibproof::report
