// Conditional assembly: which lines are skipped.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

class Conditions {
public:
  explicit Conditions(Context& context) : context_(context) {}

  bool skipping() const { return skipping_; }
  bool anyOpen() const { return !open_.empty(); }
  /// Whether the innermost condition lies within one that is false.
  bool withinFalse() const { return anyOpen() && open_.back().outerSkipping; }
  void begin(bool holds);
  void invert();
  /// Assembles the rest of the innermost condition, whatever those round it say.
  void resume() { skipping_ = false; }
  void end();
  /// Warns if the pass ends while lines are being skipped.
  void finish() const;

private:
  struct Open {
    bool outerSkipping;
    SourceLoc loc;
  };

  Context& context_;
  bool skipping_ = false;
  std::vector<Open> open_;
};

} // namespace nibproof::assembler
