// Conditionals, macros, loops and includes.
#include "asm/core/assembler.h"
#include "asm/source/limits.h"

namespace nibproof::assembler {

using Role = Keyword::Role;

void Assembler::beginIf(bool holds) {
  if (!syntax.conditionalsNest)
    conditions_.clear();
  else if (!conditions_.empty())
    dependsOnDialect(line->op.begin(), "conditions nest, but in EDASM the first FIN ends them all");
  conditions_.push_back({skipping_, locationOf(line->op.begin())});
  skipping_ = skipping_ || !holds;
}

void Assembler::invertIf() {
  if (conditions_.empty())
    beginIf(true);
  skipping_ = conditions_.back().outerSkipping || !skipping_;
}

void Assembler::endIf() {
  if (conditions_.empty())
    return;
  skipping_ = conditions_.back().outerSkipping;
  conditions_.pop_back();
}

const Macro* Assembler::findMacro(StringRef name, bool ahead) const {
  const auto entry = session.macros.find(symbols.caseSensitive ? name : StringRef(name.upper()));
  return entry != session.macros.end() && entry->second.pass + (ahead ? 1 : 0) >= session.pass
             ? &entry->second
             : nullptr;
}

void Assembler::defineMacro(StringRef name) {
  Frame& frame = reader.top();
  // In Merlin, a MAC within a body starts a second macro, and one end serves both.
  if (frame.call != 0 && syntax.macroLabelsArePrivate)
    return;
  struct Start {
    std::string name;
    Passage body;
    SourceLoc loc;
  };
  std::vector<Start> starts = {{name.str(), frame.rest, locationOf(name.begin())}};
  const Line first = *line;
  const uint32_t call = std::exchange(frame.call, 0); // Leaves the body's own parameters alone.
  bool ended = false;
  while (!ended && reader.nextInFrame()) {
    const Keyword* found = syntax.keywords.find(line->op);
    if (found == nullptr && !syntax.macroLabelsArePrivate)
      found = syntax.keywords.find(line->op.take_front(3));
    ended = found != nullptr && found->role == Role::EndMacro;
    if (found != nullptr && found->role == Role::Macro && syntax.macroLabelsArePrivate &&
        !line->label.empty())
      starts.push_back({line->label.str(), frame.rest, locationOf(line->label.begin())});
  }
  frame.call = call;
  const char* end = line->text.end();
  *line = first;
  result.linesTaken = frame.rest.linesAbove - starts[0].loc.line;
  if (!ended) {
    frame.rest.linesAbove = starts[0].loc.line;
    if (!skipping_)
      report.stop(name.begin(), "macro " + name + " has no end");
    result.linesTaken = 0;
    return;
  }
  for (Start& start : starts) {
    Macro& macro = session.macros[symbols.caseSensitive ? start.name : StringRef(start.name).upper()];
    if (macro.pass == session.pass && (skipping_ || !macro.skipped)) {
      const bool again = macro.loc.file == start.loc.file && macro.loc.line == start.loc.line;
      if (!skipping_ && !again && session.pass > 1 && !report.failed()) {
        Diagnostic error =
            report.makeAt(Diagnostic::Level::Error, start.loc, "macro " + start.name + " is already defined");
        error.notes.push_back(
            report.makeAt(Diagnostic::Level::Note, macro.loc, "the first definition is here"));
        report.add(std::move(error));
      }
      continue;
    }
    start.body.text = between(start.body.text.begin(), end);
    macro = {start.body, start.loc, session.pass, skipping_};
  }
}

void Assembler::callMacro(StringRef name, Passage body, std::vector<std::string> arguments) {
  if (reader.calls().size() >= limits::kMacroDepth)
    return report.stop(line->op.begin(), "macro calls nest deeper than the limit of " +
                                             Twine(limits::kMacroDepth) + "; does " + name +
                                             " call itself without end?");
  reader.enterMacro(name, body, std::move(arguments));
}

std::optional<uint32_t> Assembler::findFile(StringRef name) {
  auto file = session.files.find(name, reader.top().rest.file, syntax.includeNames);
  if (file)
    return *file;
  report.stop(line->operand, llvm::toString(file.takeError()));
  return std::nullopt;
}

void Assembler::enterFile(uint32_t file) {
  if (reader.includeDepth() >= limits::kIncludeDepth)
    return report.stop(line->operand, "includes nest deeper than the limit of " +
                                          Twine(limits::kIncludeDepth) + "; does " +
                                          session.files[file].path + " include itself?");
  reader.enterFile(file);
}

void Assembler::skipLoop() {
  Frame& frame = reader.top();
  const uint32_t start = frame.rest.linesAbove;
  // The current line may lie in the buffer that the next ones are expanded into.
  const uint32_t call = std::exchange(frame.call, 0);
  const Line first = *line;
  size_t depth = 1;
  while (depth > 0 && reader.nextInFrame()) {
    if (const Keyword* found = syntax.keywords.find(line->op)) {
      depth += found->role == Role::Loop ? 1 : 0;
      depth -= found->role == Role::EndLoop ? 1 : 0;
    }
  }
  frame.call = call;
  *line = first;
  if (depth == 0) {
    result.linesTaken = frame.rest.linesAbove - start;
    return;
  }
  frame.rest.linesAbove = start;
  report.stop(line->op.begin(), "this LUP has no --^");
}

} // namespace nibproof::assembler
