#include "asm/core/reporter.h"

#include "asm/source/limits.h"

namespace nibproof::assembler {
namespace {

using Level = Diagnostic::Level;

constexpr size_t kWidestText = 240;
/// A long chain shows this many of its links at each end.
constexpr size_t kChainEnds = 3;

std::string shortened(StringRef text) {
  return text.size() <= kWidestText ? text.str() : text.take_front(kWidestText).str() + "...";
}

} // namespace

Reporter::Place Reporter::place() const {
  const Passage& inner = reader_.top().rest;
  const Passage& outer = reader_.visibleFrame().rest;
  return {inner.file, inner.linesAbove, outer.file, outer.linesAbove};
}

Diagnostic Reporter::inFrame(const Frame& frame, Level level, const char* where, const Twine& message) const {
  const StringRef text = frame.line.text;
  const size_t offset = where >= text.begin() && where <= text.end() ? where - text.begin() : 0;
  return {level,
          shortened(message.str()),
          files_[frame.rest.file].path,
          frame.rest.linesAbove,
          static_cast<uint32_t>(std::min(offset, kWidestText) + 1),
          shortened(text)};
}

Diagnostic Reporter::make(Level level, const char* where, const Twine& message) const {
  Diagnostic diagnostic = inFrame(reader_.top(), level, where, message);
  const size_t links = reader_.depth() - 1;
  for (size_t index = links; index > 0; --index) {
    if (links - index == kChainEnds && index > kChainEnds + 1) {
      diagnostic.notes.push_back({Level::Note, "and " + std::to_string(index - kChainEnds) + " more levels"});
      index = kChainEnds;
    }
    const Frame& entered = reader_.frame(index);
    const Frame& from = reader_.frame(index - 1);
    diagnostic.notes.push_back(inFrame(
        from, Level::Note, from.line.op.begin(),
        entered.call != 0 ? "in macro " + entered.macroName.str() + ", called here" : "included here"));
  }
  return diagnostic;
}

Diagnostic Reporter::makeAt(Level level, SourceLoc loc, const Twine& message) const {
  if (loc.line == 0)
    return {level, message.str()};
  StringRef rest = files_[loc.file].text;
  for (uint32_t line = 1; line < loc.line; ++line)
    rest = rest.split('\n').second;
  return {level,
          shortened(message.str()),
          files_[loc.file].path,
          loc.line,
          std::min<uint32_t>(loc.column, kWidestText),
          shortened(rest.split('\n').first)};
}

void Reporter::add(Diagnostic diagnostic) {
  errors_ += diagnostic.level == Level::Error ? 1 : 0;
  diagnostics_.push_back(std::move(diagnostic));
}

bool Reporter::wantsError() {
  attempted_ = true;
  return !quiet_ && !hushed() && !dropped_ && !stopped_ && !errorPlaces_.contains(place());
}

Diagnostic* Reporter::error(const char* where, const Twine& message) {
  if (!wantsError())
    return nullptr;
  if (errors_ >= limits::kErrors) {
    dropped_ = true;
    return nullptr;
  }
  errorPlaces_.insert(place());
  add(make(Level::Error, where, message));
  return &diagnostics_.back();
}

Diagnostic* Reporter::warning(const char* where, const Twine& message) {
  if (!wantsError() || warningPlaces_.size() >= limits::kWarnings || !warningPlaces_.insert(place()).second)
    return nullptr;
  add(make(Level::Warning, where, message));
  return &diagnostics_.back();
}

void Reporter::stop(const char* where, const Twine& message) {
  if (stopped_)
    return;
  // What went before may only be the effect of the lines that were never reached.
  diagnostics_.clear();
  dropped_ = false;
  add(make(Level::Error, where, message));
  stopped_ = true;
  reader_.endAll();
}

std::vector<Diagnostic> Reporter::take() {
  if (dropped_)
    diagnostics_.push_back(
        {Level::Note, "only the first " + std::to_string(limits::kErrors) + " errors are shown"});
  return std::move(diagnostics_);
}

} // namespace nibproof::assembler
