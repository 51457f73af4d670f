// Origins and dummy sections: where the bytes go, and whether any are lost.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

class Origins {
public:
  explicit Origins(Context& context) : context_(context) {}

  /// Sets the origin that holds until the source gives one.
  void begin();
  /// An origin outside a dummy section gets the shift that the options ask for.
  void set(Value origin);
  void beginDummy(uint32_t origin);
  void endDummy();
  /// Due after each handler; `madeBytes` tells whether it emitted any.
  void endLine(bool madeBytes) {
    if (!context_.out.dummy())
      firstLostInstruction_.line = 0;
    if (madeBytes)
      checkOutput();
  }
  /// More than reserved space lies under the present origin.
  void noteUsed() { originUsed_ = true; }
  /// Tells the next pass which origins were used.
  void finish();
  void reportLostCode() const;

private:
  void checkOutput();
  // Out of line, so that the check after every line need not make room for a message.
  [[gnu::noinline]] void reportOverflow() const;
  [[gnu::noinline]] void reportTooLarge() const;

  Context& context_;
  bool awaitingOrigin_ = false; ///< The dialect has no default origin, and the source has given none yet.
  std::optional<uint32_t> resumeAwaitingAt_; ///< Set in a dummy section that comes before any origin.
  bool originUsed_ = false;
  std::vector<bool> originsUsed_;
  SourceLoc firstLostInstruction_; ///< In the dummy section that is open, or before any origin.
};

} // namespace nibproof::assembler
