#include "lsp/view.h"

namespace nibproof::lsp {

LineShift::LineShift(llvm::StringRef built, llvm::StringRef now) {
  llvm::SmallVector<llvm::StringRef, 0> before;
  llvm::SmallVector<llvm::StringRef, 0> after;
  built.rtrim('\n').split(before, '\n');
  now.rtrim('\n').split(after, '\n');
  builtLines_ = before.size();
  nowLines_ = after.size();
  // ACME's report leaves the lines that include a file empty.
  const auto same = [&](uint32_t old, uint32_t line) {
    return before[old].empty() || before[old] == after[line];
  };
  const uint32_t most = std::min(builtLines_, nowLines_);
  while (sameAbove_ < most && same(sameAbove_, sameAbove_))
    ++sameAbove_;
  while (sameAbove_ + sameBelow_ < most && same(builtLines_ - 1 - sameBelow_, nowLines_ - 1 - sameBelow_))
    ++sameBelow_;
}

std::optional<uint32_t> LineShift::move(uint32_t line, uint32_t from, uint32_t to) const {
  if (line < sameAbove_ || from == to)
    return line;
  return line + sameBelow_ >= from ? std::optional(line + to - from) : std::nullopt;
}

Cpu View::cpu() const {
  const spec::CheckOptions& options = request.options;
  return options.cpus.empty() ? cpuOf(options.machine.value_or(MachineKind::IIe)) : options.cpus.front();
}

const Name* View::nameAt(const Json& params) const {
  const uint32_t line = numberOf(field(params, "position.line"));
  return names.at(file, line,
                  bytesFor(names.lineText(file, line), numberOf(field(params, "position.character"))));
}

Json View::locationOf(const Name& name) const {
  return {{"uri", workspace.uriOf(assembly.program.files[name.file].path)},
          {"range", rangeOf(name.span, names.lineText(name.file, name.span.line))}};
}

} // namespace nibproof::lsp
