// Work is spread over the cores, and nothing but the time may show it.
#include "support/parallel.h"
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <algorithm>
#include <atomic>
#include <vector>

namespace nibproof::test {
namespace {

bool allOnce(const std::vector<std::atomic<int>>& calls) {
  return std::all_of(calls.begin(), calls.end(), [](const std::atomic<int>& count) { return count == 1; });
}

TEST_CASE("each index is worked on once") {
  forEachInParallel(0, [](size_t) { FAIL("there is no index"); });
  for (size_t count : {1, 2, 3, 10'000}) {
    std::vector<std::atomic<int>> calls(count);
    forEachInParallel(count, [&](size_t index) { ++calls.at(index); });
    CHECK(allOnce(calls));
  }
}

TEST_CASE("calls nest, and each returns only when its own work is done") {
  constexpr size_t kOuter = 40;
  std::vector<std::atomic<int>> finished(kOuter);
  forEachInParallel(kOuter, [&](size_t outer) {
    std::vector<std::atomic<int>> calls(outer * 50);
    forEachInParallel(calls.size(), [&](size_t inner) { ++calls.at(inner); });
    finished.at(outer) += allOnce(calls);
  });
  CHECK(allOnce(finished));
}

TEST_CASE("check says the same on one core as on all") {
  const Sandbox box;
  if (box.shell("taskset -c 0 true").status != 0) {
    WARN("skipped: taskset cannot confine a command to core 0");
    return;
  }
  // The slow inputs go first, so that they finish out of order.
  std::string command = shellWord(commandPath()) + " check --cpu 6502,65c02";
  for (const char* input : {"seek/tour.s", "write-sector", "write-sector/broken.s", "bugs/missing-sense.s",
                            "absent.s", "edasm", "bugs/right.s"})
    command += " " + shellWord(projectPath(std::string("examples/") + input));
  for (const char* format : {" --report text", " --report json"}) {
    const Outcome one = box.shell("taskset -c 0 " + command + format);
    const Outcome all = box.shell(command + format);
    CHECK((contains(one.out, "proved") && contains(one.out, "violated") && contains(one.err, "absent.s")));
    CHECK(all.out == one.out);
    CHECK(all.err == one.err);
    CHECK(all.status == one.status);
  }
}

TEST_CASE("a disk that one [[run]] saves is seen by the next, and not by the one before") {
  const Sandbox box;
  box.write("slow.s", " ORG $300\nLOOP DEY\n BNE LOOP\n DEX\n BNE LOOP\n RTS\n");
  box.write("quick.s", " ORG $300\n RTS\n");
  const auto reading = [](const std::string& source, const std::string& bytes) {
    return "[[run]]\nsource = '" + source + "'\ndisk = 'work.dsk'\nexpect.sectors = { '0/0' = '" + bytes +
           "' }\n";
  };
  const std::string saving = "[[run]]\nsource = 'slow.s'\nformatted = true\n";
  const auto checked = [&](const std::string& key) {
    box.write("work.dsk", std::string(size_t{35} * 16 * 256, '\x11'));
    box.write("nibproof.toml", reading("slow.s", "11 11") + saving + key + reading("quick.s", "00 00"));
    return box.run({"check"});
  };
  const Outcome saved = checked("save-disk = 'work.dsk'\n");
  INFO(saved.out << saved.err);
  CHECK(saved.status == 0);
  CHECK(contains(saved.out, "3 runs passed"));
  CHECK(checked("").status == 1);
}

} // namespace
} // namespace nibproof::test
