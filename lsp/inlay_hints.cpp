#include "lsp/view.h"
#include "verifier/report/line_cycles.h"

namespace nibproof::lsp {

Json inlayHints(const View& view, const Json& params) {
  const Program& program = view.assembly.program;
  llvm::SmallVector<llvm::StringRef, 0> texts;
  llvm::StringRef(program.files[view.file].text).split(texts, '\n');
  const uint32_t first = numberOf(field(params, "range.start.line"));
  const uint32_t last =
      field(params, "range").is_object() ? numberOf(field(params, "range.end.line")) : UINT32_MAX;
  Json hints = Json::array();
  for (const auto& [number, line] : report::cyclesByLine(program, view.file, view.cpu(), view.timings)) {
    const std::optional<uint32_t> shown = view.shift.toNow(number - 1);
    if (!shown || *shown < first || *shown > last || line.cycles.empty() || number > texts.size())
      continue;
    Json hint = {{"position", positionAt(*shown, unitsIn(texts[number - 1]))},
                 {"label", line.cycles + (line.total.empty() ? "" : " → " + line.total)},
                 {"paddingLeft", true}};
    if (!line.total.empty())
      hint["tooltip"] = line.total.ends_with('?')
                            ? "Cycles since the last store, in a routine that is not proved"
                            : "Cycles since the last store, on every path";
    hints.push_back(std::move(hint));
  }
  return hints;
}

} // namespace nibproof::lsp
