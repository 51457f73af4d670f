// iwm-handshake: in asynchronous mode the IWM times the bits itself and holds one byte in a buffer,
// which a store overwrites whether or not it has gone out.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class IwmHandshake {
public:
  void read() { awaitsTest_ = true; }

  /// A branch has narrowed the last read of the handshake register to `value`.
  void tested(const ByteSet& value) {
    constexpr ByteSet kBufferFree = ByteSet::range(0x80, 0xFF);
    if (value.subsetOf(kBufferFree))
      *this = {};
  }

  /// The buffer is free for the store that starts the write.
  void store(RuleContext& context) {
    context.seen.handshakes = true;
    if (!free_)
      context.derail(Rule::IwmHandshake, "no handshake read has found the buffer free since the last store")
          .help = "wait for bit 7 of $C0nC before each store: LDA $C0EC, BPL back";
    free_ = false;
    awaitsTest_ = false;
  }

  bool awaitsTest() const { return awaitsTest_; }
  bool operator==(const IwmHandshake&) const = default;

private:
  bool free_ = true;
  bool awaitsTest_ = false;
};

} // namespace nibproof::rules
