// Hands out lines one by one, through includes, macro calls and loops, and knows where each came from.
#pragma once

#include "asm/core/syntax.h"
#include "asm/source/file_set.h"

#include <cstring>
#include <deque>

namespace nibproof::assembler {

/// Lines of one file.
struct Passage {
  uint32_t file = 0;
  uint32_t linesAbove = 0;
  StringRef text;
};

struct Frame {
  struct Loop {
    Passage body; ///< And all that follows it.
    uint32_t turnsLeft = 0;
  };

  Passage rest;          ///< What is still to be read, so `linesAbove` is the current line's number.
  Line line;             ///< The current one, with a macro's arguments put in.
  uint32_t call = 0;     ///< The number of the macro call, from 1; 0 for a file.
  bool repeated = false; ///< Its lines count against the limit on expansion.
  StringRef macroName;
  std::vector<std::string> arguments;
  std::vector<Loop> loops;
  std::string expandedLine;
};

class Reader {
public:
  Reader(const Syntax& syntax, const FileSet& files) : syntax_(syntax), files_(files) {}

  /// Moves to the next line of the innermost frame; false at the frame's end.
  bool nextInFrame() {
    Frame& frame = *top_;
    StringRef& rest = frame.rest.text;
    if (rest.empty())
      return false;
    const auto* end = static_cast<const char*>(std::memchr(rest.data(), '\n', rest.size()));
    StringRef text = end != nullptr ? between(rest.data(), end) : rest;
    rest = rest.substr(text.size() + 1);
    ++frame.rest.linesAbove;
    if (frame.repeated)
      text = expand(text);
    frame.line = splitLine(text, syntax_.lineNumbers);
    return true;
  }

  /// The frames must not be at their limit: see includeDepth and macroDepth.
  void enterFile(uint32_t file);
  void enterMacro(StringRef name, Passage body, std::vector<std::string> arguments);
  /// False when the outermost frame has been left.
  bool leave();
  /// Drops the rest of the innermost file, or of them all.
  void endFile();
  void endAll();

  void beginLoop(uint32_t turns);
  /// Goes back if turns are left. False if no loop is open here.
  bool endLoop();
  bool inLoop() const { return !loopFrames_.empty(); }
  /// Of the innermost loop in any frame, this turn included.
  uint32_t turnsLeft() const { return frames_[loopFrames_.back()].loops.back().turnsLeft; }

  Frame& top() const { return *top_; }
  size_t depth() const { return depth_; }
  /// 0 is the main file.
  const Frame& frame(size_t index) const { return frames_[index]; }
  /// The outermost macro call within the innermost file, or that file's current line.
  const Frame& visibleFrame() const;

  bool hasRead(uint32_t file) const { return file < filesRead_.size() && filesRead_[file]; }
  size_t includeDepth() const { return depth_ - calls_.size(); }
  /// The numbers of the calls under way, outermost first.
  std::span<const uint32_t> calls() const { return calls_; }
  /// Whether macros, loops and repeated includes have made more text than the limits allow.
  bool overExpanded() const { return overExpanded_; }
  size_t expandedBytes() const { return expandedBytes_; }

private:
  Frame& push(Passage passage);
  StringRef expand(StringRef text);

  const Syntax& syntax_;
  const FileSet& files_;
  std::deque<Frame> frames_; ///< Those past depth_ are kept for their buffers.
  size_t depth_ = 0;
  Frame* top_ = nullptr;
  std::vector<uint32_t> calls_;
  std::vector<size_t> fileFrames_;
  std::vector<size_t> loopFrames_; ///< One entry an open loop.
  std::vector<bool> filesRead_;
  uint32_t callCount_ = 0;
  size_t expandedLines_ = 0;
  size_t expandedBytes_ = 0;
  bool overExpanded_ = false;
};

} // namespace nibproof::assembler
