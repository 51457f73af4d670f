#include "lsp/view.h"
#include "verifier/report/line_cycles.h"

namespace nibproof::lsp {

Json inlayHints(const View& view, const Json& params) {
  std::map<uint32_t, report::LineCycles> lines;
  for (const Reading& reading : view.readings)
    for (auto& [number, line] :
         report::cyclesByLine(*reading.program, reading.file, reading.cpu(), reading.timings.lines))
      if (const std::optional<uint32_t> now = reading.shift.toNow(number - 1); now && !line.counts.empty()) {
        line.end.proved &= view.doubt.empty() && (reading.timings.allProved || !line.end.totals.empty());
        lines[*now].merge(line);
      }
  const uint32_t first = view.text.spanAt(field(params, "range.start")).line;
  const uint32_t last =
      field(params, "range").is_object() ? view.text.spanAt(field(params, "range.end")).line : UINT32_MAX;
  Json hints = Json::array();
  for (const auto& [number, line] : lines) {
    if (number < first || number > last || !view.text.hasLine(number))
      continue;
    const std::string total = line.total();
    Json hint = {{"position", view.text.endOf(number)},
                 {"label", line.cycles() + (total.empty() ? "" : " → " + total)},
                 {"paddingLeft", true}};
    if (!total.empty())
      hint["tooltip"] =
          "Cycles since the last store, " + (!view.doubt.empty()    ? "not proved: " + view.doubt
                                             : total.ends_with('?') ? "in a routine that is not proved"
                                                                    : "on every path");
    hints.push_back(std::move(hint));
  }
  return hints;
}

} // namespace nibproof::lsp
