// The language server: from sending an edit to having its diagnostics.
#include "tests/bench/bench.h"
#include "tests/support/lsp_client.h"
#include "tests/support/paths.h"

#include <chrono>

namespace nibproof::bench {
namespace {

/// The median over that many edits, each of which adds a comment line at the top or takes it away again.
double millisecondsAnEdit(test::LspClient& client, const std::string& path, unsigned edits) {
  std::vector<double> times;
  for (unsigned edit = 0; edit < edits; ++edit) {
    const auto start = std::chrono::steady_clock::now();
    client.change(path, {{"range", {{"start", lsp::positionAt(0, 0)}, {"end", lsp::positionAt(edit % 2, 0)}}},
                         {"text", edit % 2 == 0 ? "*\n" : ""}});
    client.diagnostics(path);
    times.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

const Case sectorEdits("lsp/sector-writer", [](Bench& bench) {
  const std::string text = test::readFile(test::projectPath("examples/write-sector/write-sector.s"));
  const std::string path = bench.write("writer.s", text);
  test::LspClient client(bench.path(""));
  client.open(path, text);
  millisecondsAnEdit(client, path, 20);
  const double before = client.residentMegabytes();
  bench.report("from an edit to its diagnostics", millisecondsAnEdit(client, path, 1000), "ms", AtMost{50});
  bench.report("memory", before, "MB");
  bench.report("its growth over 1,000 edits", client.residentMegabytes() - before, "MB", AtMost{1});
});

const Case longEdits("lsp/5000-lines", [](Bench& bench) {
  std::string text = " ORG $800\n";
  for (unsigned index = 0; index < 1000; ++index)
    text += "L" + std::to_string(index) + " LDA $1000,X\n BEQ :SKIP\n JSR L" +
            std::to_string(index * 7 % 1010) + "\n:SKIP DEX\n RTS\n";
  const std::string path = bench.write("long.s", text);
  test::LspClient client(bench.path(""));
  client.open(path, text);
  if (client.diagnostics(path).empty())
    throw std::runtime_error("its unknown labels were not reported");
  bench.report("from an edit to its errors", millisecondsAnEdit(client, path, 100), "ms", AtMost{100});
});

} // namespace
} // namespace nibproof::bench
