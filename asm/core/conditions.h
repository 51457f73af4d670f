// Conditional assembly: which lines are skipped.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

class Conditions {
public:
  explicit Conditions(Context& context) : context_(context) {}

  bool skipping() const { return skipping_; }
  bool anyOpen() const { return !open_.empty(); }
  void begin(bool holds);
  void invert();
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
