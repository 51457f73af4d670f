// Spares the second pass most of its work. The first pass notes each stretch of plain instructions
// whose bytes are already final, and how much every other line emits. For as long as the second pass
// keeps in step with those notes, nothing above has moved, and it copies the stretches unread.
#pragma once

#include "asm/core/emitter.h"
#include "asm/core/reader.h"

namespace nibproof::assembler {

class Replay {
public:
  /// Room that is never used costs nothing, while growing would touch each page twice.
  void reserve(size_t sourceSize) {
    steps_.reserve(sourceSize / 16);
    bytes_.reserve(sourceSize / 8);
  }

  // The first pass calls one of these after each line.
  void noteFinal(size_t textSize, std::span<const uint8_t> bytes) {
    if (steps_.empty() || steps_.back().lines == 0)
      steps_.emplace_back();
    Step& stretch = steps_.back();
    ++stretch.lines;
    stretch.textSize += static_cast<uint32_t>(textSize);
    stretch.size += static_cast<uint32_t>(bytes.size());
    for (uint8_t byte : bytes)
      bytes_.push_back(byte);
  }
  void noteOther(size_t size) { steps_.push_back({0, 0, static_cast<uint32_t>(size)}); }

  /// If a stretch comes next, emits its bytes, takes its lines from `rest`, and gives true.
  bool copyStretch(Passage& rest, Emitter& out) {
    if (next_ == steps_.size() || steps_[next_].lines == 0)
      return false;
    const Step& stretch = steps_[next_++];
    rest.linesAbove += stretch.lines;
    rest.text = rest.text.substr(stretch.textSize);
    out.putAll({bytes_.data() + nextByte_, stretch.size});
    nextByte_ += stretch.size;
    return true;
  }
  /// Whether the line just assembled emitted as much as it did in the first pass.
  bool inStep(size_t size) { return next_ < steps_.size() && steps_[next_++].size == size; }

private:
  struct Step {
    uint32_t lines = 0; ///< Of a stretch; 0 for any other line.
    uint32_t textSize = 0;
    uint32_t size = 0;
  };

  std::vector<Step> steps_;
  std::vector<uint8_t> bytes_;
  size_t next_ = 0;
  size_t nextByte_ = 0;
};

} // namespace nibproof::assembler
