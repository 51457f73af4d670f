#include "asm/core/reader.h"

#include "asm/source/limits.h"

namespace nibproof::assembler {

Frame& Reader::push(Passage passage) {
  if (depth_ == frames_.size())
    frames_.emplace_back();
  top_ = &frames_[depth_++];
  top_->rest = passage;
  top_->line = {};
  top_->call = 0;
  top_->loops.clear();
  return *top_;
}

void Reader::enterFile(uint32_t file) {
  const StringRef whole = files_[file].text;
  const StringRef source = syntax_.sourcePart != nullptr ? syntax_.sourcePart(whole) : whole;
  const auto linesAbove = static_cast<uint32_t>(between(whole.begin(), source.begin()).count('\n'));
  filesRead_.resize(files_.size());
  fileFrames_.push_back(depth_);
  push({file, linesAbove, source}).repeated = filesRead_[file];
  filesRead_[file] = true;
}

void Reader::enterMacro(StringRef name, Passage body, std::vector<std::string> arguments) {
  Frame& frame = push(body);
  frame.call = ++callCount_;
  frame.repeated = true;
  frame.macroName = name;
  frame.arguments = std::move(arguments);
  calls_.push_back(frame.call);
}

bool Reader::leave() {
  if (top_->call != 0)
    calls_.pop_back();
  else
    fileFrames_.pop_back();
  loopFrames_.resize(loopFrames_.size() - top_->loops.size());
  if (--depth_ == 0)
    return false;
  top_ = &frames_[depth_ - 1];
  return true;
}

void Reader::endFile() {
  for (size_t index = fileFrames_.back(); index < depth_; ++index)
    frames_[index].rest.text = {};
}

void Reader::endAll() {
  for (size_t index = 0; index < depth_; ++index)
    frames_[index].rest.text = {};
}

void Reader::beginLoop(uint32_t turns) {
  top_->loops.push_back({top_->rest, turns});
  loopFrames_.push_back(depth_ - 1);
}

bool Reader::endLoop() {
  if (top_->loops.empty())
    return false;
  if (Frame::Loop& innermost = top_->loops.back(); --innermost.turnsLeft > 0) {
    top_->rest = innermost.body;
    top_->repeated = true;
  } else {
    top_->loops.pop_back();
    loopFrames_.pop_back();
    if (depth_ == 1 && top_->loops.empty())
      top_->repeated = false;
  }
  return true;
}

const Frame& Reader::visibleFrame() const { return frames_[fileFrames_.back()]; }

StringRef Reader::expand(StringRef text) {
  constexpr size_t kMostBytes = limits::kExpandedMebibytes << 20;
  if (top_->call != 0) {
    // Checked beforehand, since one line can ask for a long argument many times over.
    size_t longest = 0;
    for (const std::string& argument : top_->arguments)
      longest = std::max(longest, argument.size());
    overExpanded_ |= text.size() * longest > 2 * kMostBytes;
    if (!overExpanded_) {
      top_->expandedLine.clear();
      syntax_.substitute(text, top_->arguments, top_->call, top_->expandedLine);
      expandedBytes_ += std::max(text.size(), top_->expandedLine.size()) - top_->expandedLine.size();
      text = top_->expandedLine;
    }
  }
  expandedBytes_ += text.size() + 1;
  overExpanded_ |= ++expandedLines_ > limits::kExpandedLines || expandedBytes_ > kMostBytes;
  return text;
}

} // namespace nibproof::assembler
