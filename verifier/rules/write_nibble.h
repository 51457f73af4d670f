// write-nibble: a nibble reads back only if bit 7 is set and it makes no three zeros in a row.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules::write_nibble {

/// The store may be of one of these unreadable values.
Fault& mayStore(RuleContext& context, const ByteSet& bad);

/// `last` is the nibble whose time this store ends.
void store(RuleContext& context, const BurstClock& burst, const ByteSet& last, const ByteSet& value);

} // namespace nibproof::rules::write_nibble
