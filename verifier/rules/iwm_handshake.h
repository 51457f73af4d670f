// iwm-handshake: in asynchronous mode the IWM times the bits itself and holds one byte in a buffer,
// which a store overwrites whether or not it has gone out.
#pragma once

#include "verifier/rules/event.h"

#include <utility>

namespace nibproof::rules {

class IwmHandshake {
public:
  void read() { awaitsTest_ = true; }

  /// A branch has narrowed the last read of the handshake register to `value`.
  void tested(const ByteSet& value) {
    constexpr ByteSet kBufferFree = ByteSet::range(0x80, 0xFF);
    /// With no more stores, the register soon says that the buffer is free and has run empty.
    constexpr ByteSet kAtRest = ByteSet::range(0x80, 0xBF);
    free_ |= value.subsetOf(kBufferFree);
    waited_ |= (value & kAtRest).empty();
  }

  /// The buffer is free for the store that starts the write.
  void store(RuleContext& context) {
    context.seen.handshakes = true;
    if (!free_)
      context.derail(Rule::IwmHandshake, "no handshake read has found the buffer free since the last store")
          .help = "wait for bit 7 of $C0nC before each store: LDA $C0EC, BPL back";
    *this = {};
    free_ = false;
  }

  bool awaitsTest() const { return awaitsTest_; }
  /// Whether, since the last call, the code went by a state of the register that cannot last without stores.
  bool takeWaited() {
    // What an old read says cannot end a later turn.
    awaitsTest_ &= !waited_;
    return std::exchange(waited_, false);
  }
  bool operator==(const IwmHandshake&) const = default;

private:
  bool free_ = true;
  bool awaitsTest_ = false;
  bool waited_ = false;
};

} // namespace nibproof::rules
