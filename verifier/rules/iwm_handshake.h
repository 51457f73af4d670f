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
    constexpr ByteSet kRunEmpty = ByteSet::range(0x00, 0x3F) | kAtRest;
    sending_ &= !value.subsetOf(kRunEmpty);
  }

  /// The buffer is free for the store that starts the write.
  void store(RuleContext& context) {
    context.seen.handshakes = true;
    if (!free_)
      context.derail(Rule::IwmHandshake, "no handshake read has found the buffer free since the last store")
          .help = "wait for bit 7 of $C0nC before each store: LDA $C0EC, BPL back";
    *this = {};
    free_ = false;
    sending_ = true;
  }

  /// Q7 goes off. Drivers pad their fields for this, or wait in other ways, so it is only a note.
  void end(RuleContext& context) const {
    if (sending_)
      context.report(
          Rule::WriteTail, Severity::Note, context.at,
          "Q7 goes off with no wait for bit 6 of the handshake, so the last two nibbles may be lost");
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
  bool sending_ = false; ///< Nothing has shown that the last store has gone out.
  bool awaitsTest_ = false;
  bool waited_ = false;
};

} // namespace nibproof::rules
