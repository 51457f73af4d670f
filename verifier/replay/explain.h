// Turns a fault that a replay showed into a finding: the path with its cycle sums, the likely cause,
// the inputs, and the nibbles as stored and as read back.
#pragma once

#include "verifier/replay/replay.h"

namespace nibproof::replay {

/// A finding with the fault's place, message and help, and no evidence.
Finding findingFor(const AddressMap& map, const rules::Fault& fault);

/// The scenario as facts that `run --set` accepts, without the cells that the run never read.
std::vector<std::string> witnessFor(const AddressMap& map, Scenario scenario, const Replay& run);

/// `crossingIndexes` has the index values of the reads that the prover saw both cross a page and not.
Finding explain(const AddressMap& map, const Scenario& scenario, const Replay& run, const Observed& observed,
                const std::map<uint16_t, ByteSet>& crossingIndexes);

} // namespace nibproof::replay
