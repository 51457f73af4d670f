#include "asm/core/expansion.h"

#include "asm/source/limits.h"

namespace nibproof::assembler {

const Macro* findMacro(const Context& context, StringRef name, bool ahead) {
  const auto entry =
      context.session.macros.find(context.session.symbols.caseSensitive ? name : StringRef(name.upper()));
  return entry != context.session.macros.end() && entry->second.pass + (ahead ? 1 : 0) >= context.session.pass
             ? &entry->second
             : nullptr;
}

void defineMacro(Context& context, StringRef name, bool skipping) {
  Frame& frame = context.reader.top();
  // In Merlin, a MAC within a body starts a second macro, and one end serves both.
  if (frame.call != 0 && context.syntax.macroLabelsArePrivate)
    return;
  struct Start {
    std::string name;
    Passage body;
    SourceLoc loc;
  };
  std::vector<Start> starts = {{name.str(), frame.rest, context.locationOf(name.begin())}};
  const Line first = *context.line;
  const uint32_t call = std::exchange(frame.call, 0); // Leaves the body's own parameters alone.
  bool ended = false;
  while (!ended && context.reader.nextInFrame()) {
    const Keyword* found = context.syntax.keywords.find(context.line->op);
    if (found == nullptr && !context.syntax.macroLabelsArePrivate)
      found = context.syntax.keywords.find(context.line->op.take_front(3));
    ended = found != nullptr && found->role == Keyword::Role::EndMacro;
    if (found != nullptr && found->role == Keyword::Role::Macro && context.syntax.macroLabelsArePrivate &&
        !context.line->label.empty())
      starts.push_back(
          {context.line->label.str(), frame.rest, context.locationOf(context.line->label.begin())});
  }
  frame.call = call;
  const char* end = context.line->text.end();
  *context.line = first;
  context.result.linesTaken = frame.rest.linesAbove - starts[0].loc.line;
  if (!ended) {
    frame.rest.linesAbove = starts[0].loc.line;
    if (!skipping)
      context.report.stop(name.begin(), "macro " + name + " has no end");
    context.result.linesTaken = 0;
    return;
  }
  for (Start& start : starts) {
    Macro& macro =
        context.session
            .macros[context.session.symbols.caseSensitive ? start.name : StringRef(start.name).upper()];
    if (macro.pass == context.session.pass && (skipping || !macro.skipped)) {
      const bool again = macro.loc.file == start.loc.file && macro.loc.line == start.loc.line;
      if (!skipping && !again && context.session.pass > 1 && !context.report.failed()) {
        Diagnostic error = context.report.makeAt(Diagnostic::Level::Error, start.loc,
                                                 "macro " + start.name + " is already defined");
        error.notes.push_back(
            context.report.makeAt(Diagnostic::Level::Note, macro.loc, "the first definition is here"));
        context.report.add(std::move(error));
      }
      continue;
    }
    start.body.text = between(start.body.text.begin(), end);
    macro = {start.body, start.loc, context.session.pass, skipping};
  }
}

void callMacro(Context& context, StringRef name, Passage body, std::vector<std::string> arguments) {
  if (context.reader.calls().size() >= limits::kMacroDepth)
    return context.report.stop(context.line->op.begin(), "macro calls nest deeper than the limit of " +
                                                             Twine(limits::kMacroDepth) + "; does " + name +
                                                             " call itself without end?");
  context.reader.enterMacro(name, body, std::move(arguments));
}

std::optional<uint32_t> findFile(Context& context, StringRef name) {
  auto file = context.session.files.find(name, context.reader.top().rest.file, context.syntax.includeNames);
  if (file)
    return *file;
  context.report.stop(context.line->operand, llvm::toString(file.takeError()));
  return std::nullopt;
}

void enterFile(Context& context, uint32_t file) {
  if (context.reader.includeDepth() >= limits::kIncludeDepth)
    return context.report.stop(context.line->operand,
                               "includes nest deeper than the limit of " + Twine(limits::kIncludeDepth) +
                                   "; does " + context.session.files[file].path + " include itself?");
  context.reader.enterFile(file);
}

void skipLoop(Context& context) {
  Frame& frame = context.reader.top();
  const uint32_t start = frame.rest.linesAbove;
  // The current line may lie in the buffer that the next ones are expanded into.
  const uint32_t call = std::exchange(frame.call, 0);
  const Line first = *context.line;
  size_t depth = 1;
  while (depth > 0 && context.reader.nextInFrame()) {
    if (const Keyword* found = context.syntax.keywords.find(context.line->op)) {
      depth += found->role == Keyword::Role::Loop ? 1 : 0;
      depth -= found->role == Keyword::Role::EndLoop ? 1 : 0;
    }
  }
  frame.call = call;
  *context.line = first;
  if (depth == 0) {
    context.result.linesTaken = frame.rest.linesAbove - start;
    return;
  }
  frame.rest.linesAbove = start;
  context.report.stop(context.line->op.begin(), "this LUP has no --^");
}

} // namespace nibproof::assembler
