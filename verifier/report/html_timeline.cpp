#include "support/hex.h"
#include "verifier/model/apple2.h"
#include "verifier/report/html_burst.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

using Kind = BurstEvent::Kind;

constexpr int kLoadPeriod = kCellCycles;
/// A row shows these cycles, counted from the load cycle at or before its store.
constexpr int kFirstCycle = -3;
constexpr int kLastCycle = 43;
constexpr size_t kMostRows = 24;

/// A store and what follows it, up to and including the next store or the end of the burst.
struct Row {
  std::span<const BurstEvent> events;
  uint32_t start = 0;
  uint8_t value = 0;

  uint32_t length() const { return events.back().cycle - start; }
  bool faulty() const {
    return llvm::any_of(events, [&](const BurstEvent& event) {
      return event.faulty && (event.cycle != start || event.cycle <= kLoadPeriod);
    });
  }
};

std::vector<Row> rowsOf(std::span<const BurstEvent> events) {
  std::vector<Row> rows;
  for (size_t store = 0; store < events.size(); ++store) {
    if (events[store].kind != Kind::Store)
      continue;
    size_t last = store;
    while (last + 1 < events.size() && (last == store || events[last].kind != Kind::Store))
      ++last;
    const size_t first = rows.empty() ? 0 : store;
    rows.push_back({events.subspan(first, last - first + 1), events[store].cycle, events[store].value});
  }
  return rows;
}

auto percent(int64_t cycle) {
  const int64_t shown = std::clamp<int64_t>(cycle, kFirstCycle, kLastCycle - 1);
  return llvm::format("%.2f%%",
                      100.0 * static_cast<double>(shown - kFirstCycle) / (kLastCycle - kFirstCycle));
}

void writeLine(llvm::raw_ostream& out, const char* style, int64_t from, int64_t to, int top, int bottom) {
  out << "<line class='" << style << "' x1='" << percent(from) << "' x2='" << percent(to) << "' y1='" << top
      << "' y2='" << bottom << "'/>";
}

void writeRow(llvm::raw_ostream& out, const Row& row, size_t number) {
  // The load cycles are 1, 5, 9 and so on.
  const int64_t load = (int64_t{row.start} + kLoadPeriod - 1) / kLoadPeriod * kLoadPeriod - (kLoadPeriod - 1);
  const int64_t origin = std::max<int64_t>(load, 1);
  out << (row.faulty() ? "<tr class='bad'>" : "<tr>") << "<td>" << number << "<td><b>"
      << hexDigits(row.value, 2) << "</b><td class='plot'><svg height='24' aria-hidden='true'>";
  for (int cycle = 0; cycle < kLastCycle; cycle += kLoadPeriod)
    writeLine(out, "grid", cycle, cycle, 0, 24);
  writeLine(out, "span", row.start - origin, row.events.back().cycle - origin, 12, 12);
  for (const BurstEvent& event : row.events) {
    const int64_t cycle = event.cycle - origin;
    const bool offGrid = event.kind == Kind::Store && event.cycle % kLoadPeriod != 1;
    const char* damage = event.faulty || offGrid ? " wrong" : "";
    if (event.kind == Kind::Store || event.kind == Kind::Strobe)
      out << "<circle class='" << (event.kind == Kind::Store ? "store" : "strobe") << damage << "' cx='"
          << percent(cycle) << "' cy='12' r='" << (event.kind == Kind::Store ? 5 : 4) << "'/>";
    else
      writeLine(out, event.faulty ? "edge wrong" : "edge", cycle, cycle, 3, 21);
  }
  out << "</svg><td>" << row.length() << '\n';
}

void writeGap(llvm::raw_ostream& out, std::span<const Row> rows) {
  if (rows.empty())
    return;
  const bool even = llvm::all_of(rows, [&](const Row& row) { return row.length() == rows[0].length(); });
  out << "<tr><td colspan='4' class='gap'>" << rows.size() << " more";
  if (even)
    out << ", of " << rows[0].length() << " cycles";
  out << '\n';
}

} // namespace

void writeTimeline(llvm::raw_ostream& out, const BurstTrace& burst) {
  const std::vector<Row> rows = rowsOf(burst.events);
  if (rows.empty() || burst.asynchronous)
    return;
  out << "<h4>Stores and strobes</h4>\n<p class='legend'><span><i class='store'></i> store</span> "
         "<span><i class='strobe'></i> strobe</span> <span><i class='edge'></i> write mode on or off</span> "
         "<span><i class='grid'></i> a load cycle, one in 4: the latch loads only then</span></p>\n"
         "<table class='timeline'><tr><th>#<th>nibble<th class='plot'><svg height='16' aria-hidden='true'>";
  for (int cycle = 0; cycle < kLastCycle; cycle += 2 * kLoadPeriod)
    out << "<text x='" << percent(cycle) << "' y='12'>" << cycle << "</text>";
  out << "</svg><th>cycles\n";
  // Shown are the ends, each change of pace, and the first fault with its neighbours.
  const size_t fault = llvm::find_if(rows, [](const Row& row) { return row.faulty(); }) - rows.begin();
  size_t shown = 0;
  size_t hiddenFrom = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const bool needed = i < 2 || i + 2 >= rows.size() || (i + 2 >= fault && i <= fault + 2);
    const bool changes =
        !needed && (rows[i].length() != rows[i - 1].length() || rows[i + 1].length() != rows[i].length());
    if (!needed && rows.size() > kMostRows / 2 && !(changes && i < fault && shown < kMostRows))
      continue;
    writeGap(out, std::span(rows).subspan(hiddenFrom, i - hiddenFrom));
    writeRow(out, rows[i], i + 1);
    hiddenFrom = i + 1;
    ++shown;
  }
  out << "</table>\n";
}

} // namespace nibproof::report
