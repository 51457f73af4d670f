// `nibproof check` on the stdlib and on every example, and what the examples' texts promise.
#include "asm/dialect/assemble.h"
#include "tests/stdlib/rig.h"
#include "tests/support/images.h"
#include "tests/support/paths.h"
#include "verifier/driver/job.h"
#include "verifier/media/format.h"
#include "verifier/media/sectors.h"
#include "verifier/spec/parse.h"

#include <re2/re2.h>

#include <filesystem>

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

namespace fs = std::filesystem;

Outcome check(const std::string& path) { return Sandbox().run({"check", path}); }

/// "FILE:LINE:" for the first line that holds `marker`.
std::string placeOf(const fs::path& file, const std::string& marker) {
  const std::string text = readFile(file);
  REQUIRE(contains(text, marker));
  const auto line = 1 + std::count(text.begin(), text.begin() + text.find(marker), '\n');
  return file.filename().string() + ":" + std::to_string(line) + ":";
}

} // namespace

TEST_CASE("the stdlib and every example pass their own checks") {
  std::vector<fs::path> folders = {projectPath("stdlib")};
  for (const auto& entry : fs::directory_iterator(projectPath("examples")))
    if (fs::exists(entry.path() / "nibproof.toml"))
      folders.push_back(entry.path());
  for (const fs::path& folder : folders) {
    const Outcome outcome = check(folder);
    INFO(folder.string() << "\n" << outcome.out << outcome.err);
    CHECK(outcome.status == 0);
    CHECK(!contains(outcome.out + outcome.err, "warning:"));
  }
}

TEST_CASE("no example and no routine of the stdlib gives an internal error on any machine") {
  std::vector<std::string> paths{projectPath("stdlib")};
  for (const auto& entry : fs::recursive_directory_iterator(projectPath("examples")))
    if (driver::isSourceName(entry.path().string()) &&
        fs::exists(entry.path().parent_path() / "nibproof.toml"))
      paths.push_back(entry.path());
  for (const std::string_view name : kMachineNames) {
    spec::CheckRequest flags;
    flags.options.machine =
        llvm::cantFail(spec::parseMachine(spec::flagSetting("--machine", std::string(name))));
    flags.options.cpus = {cpuOf(*flags.options.machine)};
    flags.options.budget = 3;
    driver::Plan plan = driver::makePlan(paths, flags);
    plan.runs.clear();
    const report::Report report = driver::carryOut(plan, [](const std::string&) {});
    CHECK(report.checks.size() >= paths.size());
    for (const report::CheckReport& check : report.checks)
      for (const Finding& finding : check.result.findings) {
        INFO(name << ": " << check.result.path << ": " << finding.message);
        CHECK(finding.rule != Rule::Internal);
      }
  }
}

TEST_CASE("the broken twin differs only in its origin, and its report leads to the table") {
  const std::string good = readFile(projectPath("examples/write-sector/write-sector.s"));
  const std::string path = projectPath("examples/write-sector/broken.s");
  std::string broken = readFile(path);
  RE2::Replace(&broken, R"(ORG \$0840)", "ORG $0800");
  CHECK((broken.substr(broken.find("\nQ6L")) == good.substr(good.find("\nQ6L"))));

  const Outcome outcome = check(path);
  const std::string report = outcome.out + outcome.err;
  INFO(report);
  CHECK(outcome.status == 1);
  CHECK(contains(report, "33 cycles"));
  CHECK(contains(report, placeOf(path, "LDA NIBBLES,Y")));
}

TEST_CASE("each bug of the gallery fails as its text says") {
  size_t bugs = 0;
  for (const auto& entry : fs::directory_iterator(projectPath("examples/bugs"))) {
    if (entry.path().extension() != ".s" || entry.path().filename() == "right.s")
      continue;
    ++bugs;
    const std::string text = readFile(entry.path());
    std::string rule;
    std::string words;
    REQUIRE(RE2::PartialMatch(text, R"(\* Rule: +(\S+)\n(?:\* Says: +(.+))?)", &rule, &words));
    const Outcome outcome = check(entry.path());
    const std::string report = outcome.out + outcome.err;
    INFO(report);
    CHECK(outcome.status == 1);
    CHECK(contains(report, "violated"));
    CHECK(RE2::PartialMatch(report, RE2::QuoteMeta(placeOf(entry.path(), "<- reported here")) +
                                        R"(\d+: error: .*)" + words + R"(.*\[)" + rule + R"(\])"));
  }
  CHECK(bugs == 4);
}

TEST_CASE("the tone's claim fails when a delay is off by one") {
  const Sandbox box;
  std::string text = readFile(projectPath("examples/cycles/tone.s"));
  REQUIRE(RE2::Replace(&text, "DELAYY 100", "DELAYY 101"));
  const Outcome outcome = check(box.write("tone.s", text));
  CHECK((outcome.status == 1 && contains(outcome.out + outcome.err, "[cycles]")));
}

TEST_CASE("the EXEC file is what its source assembles to") {
  const Sandbox box;
  REQUIRE(box.run({"asm", projectPath("examples/dump-3.5/dump.s"), "--format", "exec", "-o", "dump.exec"})
              .status == 0);
  CHECK(box.read("dump.exec") == readFile(projectPath("examples/dump-3.5/dump.exec")));
}

TEST_CASE("the 3.5 dump holds the track's blocks, in every zone and on both sides") {
  const Layout layout = Layout::threeInch();
  const std::string data = randomBytes(layout.diskBytes(), 5);
  MachineConfig config;
  config.kind = MachineKind::IIgs;
  config.disk = formattedDisk(layout, std::vector<uint8_t>(data.begin(), data.end()));
  Rig rig(assembler::assemble(projectPath("examples/dump-3.5/dump.s"), {}), std::move(config));

  size_t offset = 0;
  for (unsigned track = 0; track < layout.tracks; ++track) {
    for (unsigned side = 0; side < 2; ++side, offset += layout.sectors(track) * kBlockBytes) {
      if (track % 19 != 0)
        continue;
      CAPTURE(track, side);
      rig.put(rig.valueOf("TRACK"), {static_cast<char>(track), static_cast<char>(side)});
      REQUIRE(rig.call("DUMP") == 0);
      std::vector<Nibble> nibbles;
      for (char value : rig.get(rig.valueOf("BUFFER"), rig.valueOf("PAGES") * 256))
        nibbles.push_back({0, 8, static_cast<uint8_t>(value)});
      const std::vector<Sector> sectors = findSectors(nibbles, DiskKind::ThreeInch);
      for (unsigned number = 0; number < layout.sectors(track); ++number) {
        const Sector* sector = sectorNumbered(sectors, number);
        REQUIRE(sector != nullptr);
        CHECK((std::string(sector->data.begin(), sector->data.end()) ==
               data.substr(offset + number * kBlockBytes, kBlockBytes)));
      }
    }
  }
}
