// writes: the nibbles of a burst match each pattern that is claimed for it, in content and in length.
#pragma once

#include "verifier/rules/event.h"

#include <llvm/ADT/SmallVector.h>

namespace nibproof::rules {

class WritePattern {
public:
  /// Any write to the controller during a burst, whether or not it stores a nibble.
  void write(RuleContext& context) const;
  void store(RuleContext& context, const ByteSet& value);
  /// Q7 goes off.
  void end(RuleContext& context) const;

  /// Whether a pattern is in a stretch of fixed length, where the turns of a loop have to be counted.
  bool counts(const spec::CheckSpec& spec) const;
  bool operator==(const WritePattern&) const = default;

private:
  struct Position {
    uint16_t claim = 0;
    uint16_t state = 0;
    bool operator==(const Position&) const = default;
    bool operator<(const Position& other) const {
      return claim != other.claim ? claim < other.claim : state < other.state;
    }
  };

  /// Where the stores so far may have led each pattern. A store of one of several values may lead to several.
  llvm::SmallVector<Position, 2> positions_;
  llvm::SmallVector<uint16_t, 2> claims_; ///< Those that its first store came under.
  bool begun_ = false;
  uint32_t stores_ = 0; ///< Counted only in a replay.
};

} // namespace nibproof::rules
