// `nibproof run` and [[run]] tables, as a user meets them.
#include "asm/dialect/assemble.h"
#include "tests/machine/helpers.h"
#include "tests/support/images.h"
#include "tests/support/paths.h"
#include "verifier/media/image.h"
#include "verifier/media/sectors.h"
#include "verifier/run/run.h"
#include "verifier/spec/project_file.h"

#include <llvm/ADT/StringExtras.h>
#include <re2/re2.h>

namespace nibproof::test {

using namespace machine;
using namespace media;
using namespace run;
using namespace spec;

namespace {

using Arguments = std::vector<std::string>;

struct Json {
  std::string document;

  /// The number or string under a key of the outermost object, or of one inside it.
  std::string text(const std::string& key, const std::string& indent = "  ") const {
    std::string value;
    REQUIRE(RE2::PartialMatch(document, "\n" + indent + '"' + key + R"(": "?([^",\n]*))", &value));
    return value;
  }
  double number(const char* key) const { return std::stod(text(key)); }
  std::string memory(unsigned first) const { return llvm::fromHex(text(std::to_string(first), "    ")); }
};

Json runJson(const Sandbox& box, Arguments arguments) {
  arguments.insert(arguments.begin(), {"run", "--report", "json"});
  const Outcome outcome = box.run(arguments);
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return {outcome.out};
}

std::string source(std::string text) {
  std::replace(text.begin(), text.end(), ';', '\n');
  return " ORG $800\n" + text + "\n";
}

TEST_CASE("the published 5.25 routines do what their articles say") {
  const std::optional<std::string> folder = sharedPath("listings");
  if (!folder)
    return;
  const Sandbox box;
  CHECK(runJson(box, {*folder + "/write-sample.s"}).text("nibbles") == "D5AA96");

  const Json moved = runJson(box, {*folder + "/trkmove.s", "--entry", "TRKMOVE", "--set", "A = 17"});
  CHECK(moved.number("track") == 17);
  CHECK(moved.number("cycles") == 670197);

  const Json sought = runJson(box, {*folder + "/seekabs.s", "--set", "A = 34", "--set", "[$478] = 0"});
  CHECK(sought.number("track") == 17);
  CHECK(sought.number("cycles") == 256723);

  for (unsigned track : {0, 1, 2, 17, 34}) {
    const std::string move = "MOVE.ARM with [DESTINATION.TRACK] = " + std::to_string(track);
    CHECK(runJson(box, {*folder + "/arm-mover.s", "--track", "23", "--entry", "RESET.ARM", "--entry", move})
              .number("track") == track);
  }

  const Program program = assembler::assemble(*folder + "/trkmove.s", {}).program;
  for (unsigned position = 0; position < kPositions; ++position) {
    Machine machine({.position = position});
    machine.load(program);
    machine.call(program.findSymbol("RECAL")->value);
    runToReturn(machine);
    CHECK(machine.position() == 0);
  }
}

TEST_CASE("DUMP3.5 fills memory with the nibbles of the track asked for") {
  const std::optional<std::string> listing = sharedPath("listings/dump35.s");
  if (!listing)
    return;
  const Sandbox box;
  const std::string blocks = randomBytes(1600 * kBlockBytes, 35);
  box.write("data.po", blocks);
  Arguments images = {"data.po"};
  if (haveFloptool() && !floptool(box, "apple_gcr", "woz", "data.po", "mame.woz").empty())
    images.emplace_back("mame.woz");
  for (unsigned track : {0, 31, 32, 63, 79})
    for (unsigned side : {0, 1}) {
      const std::string& image = images[(track + side) % images.size()];
      CAPTURE(image, track, side);
      const std::string dump = runJson(box, {*listing, "--machine", "iigs", "--disk", image, "--track", "30",
                                             "--set", "[6] = " + std::to_string(track), "--set",
                                             "[7] = " + std::to_string(side), "--dump", "$1000..$7FFF"})
                                   .memory(0x1000);
      std::vector<Nibble> nibbles;
      for (char value : dump)
        nibbles.push_back({.value = static_cast<uint8_t>(value)});
      const std::vector<Sector> sectors = findSectors(nibbles, DiskKind::ThreeInch);
      unsigned block = side * threeInchSectors(track);
      for (unsigned earlier = 0; earlier < track; ++earlier)
        block += 2 * threeInchSectors(earlier);
      for (unsigned number = 0; number < threeInchSectors(track); ++number) {
        const Sector* sector = sectorNumbered(sectors, number);
        REQUIRE(sector != nullptr);
        CHECK(sector->fault().empty());
        CHECK(std::string(sector->data.begin(), sector->data.end()) ==
              blocks.substr((block + number) * kBlockBytes, kBlockBytes));
      }
    }

  const Json empty = runJson(box, {*listing, "--machine", "iigs", "--no-disk", "--dump", "$1000..$7FFF"});
  CHECK(empty.number("cycles") < 1000);
  CHECK(empty.memory(0x1000) == std::string(0x7000, '\0'));
  CHECK(contains(box.run({"run", *listing}).out, "needs --machine iigs"));
}

/// Finds sector 5 and writes a data field after it: 206 nibbles from $2000, six of them syncs, and 149 from
/// $2100.
std::string sectorWriter() {
  const auto poll = [](const std::string& label) { return ";" + label + " LDA $C08C,X; BPL " + label; };
  // Leaving one loop and entering the next takes as long as going round.
  const auto loop = [](const std::string& label, const std::string& from, const std::string& count,
                       unsigned cycles) {
    return "; LDY #0;" + label + delay(cycles - 22).substr(1) + "; LDA " + from +
           ",Y; STA $C08D,X; ORA $C08C,X; INY; CPY #" + count + "; BEQ *+5; JMP " + label;
  };
  return poll("FIND") + "; CMP #$D5; BNE FIND" + poll("P2") + "; CMP #$AA; BNE FIND" + poll("P3") +
         "; CMP #$96; BNE FIND; LDY #5" + poll("SKIP") + "; DEY; BNE SKIP; CMP #$AA; BNE FIND" +
         poll("NUMBER") + "; CMP #$AF; BNE FIND; LDY #4" + poll("REST") + "; DEY; BNE REST" + delay(30) +
         "; LDA $C08D,X; LDA $C08E,X; LDA #$FF; STA $C08F,X; ORA $C08C,X" + delay(7) +
         loop("SYNC", "$2000", "6", 40) + loop("LOW", "$2006", "200", 32) + loop("HIGH", "$2100", "149", 32) +
         delay(20) + "; LDA $C08E,X; RTS";
}

TEST_CASE(
    "a sector that 6502 code wrote is read back by floptool, and the other sectors and the input are kept") {
  const Sandbox box;
  const std::string before = randomBytes(35 * 16 * kSectorBytes, 1);
  const std::string data = randomBytes(kSectorBytes, 2);
  const std::vector<uint8_t> encoded =
      encodeData(Encoding::SixAndTwo, std::vector<uint8_t>(data.begin(), data.end()));
  const std::string field =
      "\xFF\xFF\xFF\xFF\xFF\xFF\xD5\xAA\xAD" + std::string(encoded.begin(), encoded.end()) + "\xDE\xAA\xEB";
  box.write("low.bin", field.substr(0, 206));
  box.write("high.bin", field.substr(206));
  box.write("in.dsk", before);
  box.write("w.s", source(sectorWriter()));
  // Physical sector 5 is DOS's sector 5.
  const std::string after = std::string(before).replace((17 * 16 + 5) * kSectorBytes, kSectorBytes, data);
  const auto write = [&](const std::string& in, const std::string& out) {
    runJson(box, {"w.s", "--disk", in, "--save-disk", out, "--track", "17", "--load", "low.bin@$2000",
                  "--load", "high.bin@$2100"});
  };
  write("in.dsk", "out.dsk");
  CHECK((box.read("out.dsk") == after));
  CHECK((box.read("in.dsk") == before));
  if (!haveFloptool())
    return;
  floptool(box, "a2_16sect_dos", "woz", "in.dsk", "mame.woz");
  for (const char* image : {"in.dsk", "mame.woz"}) {
    write(image, "out.woz");
    CHECK((floptool(box, "woz", "a2_16sect_dos", "out.woz", "back.dsk") == after));
  }
}

TEST_CASE("the text report has the trace, the output, the state and the dumps") {
  const Sandbox box;
  box.write("w.s", source("GO LDA #\"A\"; JSR $FDED" + writing({0xD5, 0xAA}) + "; RTS"));
  const Outcome outcome =
      box.run({"run", "w.s", "--trace", "--slot", "5", "--track", "2.25", "--dump", "GO..GO+1"});
  CHECK(outcome.status == 0);
  for (const char* part :
       {"        28        1  write $C0DF $D5 Q7 on        $080D w.s:7: STA $C08F,X\n",
        "\nA\nGO returned after 99 cycles on the 6502\n", " X=$50 ", "the head is on track 2.25\n",
        "wrote 2 nibbles on track 2.25: D5 AA\n", "0800:A9 C1\n"}) {
    INFO(outcome.out);
    CHECK(contains(outcome.out, part));
  }
}

TEST_CASE("a run that stops names the place and the cause, and saves nothing") {
  const Sandbox box;
  for (const auto& [text, message] :
       {std::pair{" NOP; JSR $FB39", "s.s:3:2: error: control went to $FB39"},
        {" NOP; DFB $02", "s.s:3:2: error: $02 is not a documented opcode of the 6502"},
        {"L JMP L", "s.s:2:3: error: still running here after 1002 cycles"},
        {" JSR $3D9", "s.s:2:2: note: the last call was made here"}}) {
    box.write("s.s", source(text));
    const Outcome outcome = box.run({"run", "s.s", "--max-cycles", "1000", "--save-disk", "out.woz"});
    INFO(outcome.out);
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.out, message));
    CHECK(box.shell("test -e out.woz").status == 1);
  }
}

TEST_CASE("bad settings are refused by name") {
  const Sandbox box;
  box.write("s.s", source("GO RTS"));
  box.write("short.dsk", "x");
  for (const auto& [arguments, message] : std::vector<std::pair<Arguments, const char*>>{
           {{"--entry", "OG"}, "did you mean 'GO'"},
           {{"--entry", "GO with A = 256"}, "--entry"},
           {{"--slot", "8"}, "--slot '8'"},
           {{"--slot", "5", "--set", "slot = 6"}, "the run is in slot 5"},
           {{"--track", "17.1"}, "in steps of 0.25"},
           {{"--speed", "nan"}, "expected a percentage"},
           {{"--disk", "short.dsk"}, "short.dsk"},
           {{"--disk", "none.woz"}, "none.woz"},
           {{"--save-disk", "s.s"}, "s.s"},
           {{"--no-disk", "--save-disk", "a.woz"}, "does not go with"},
           {{"--blank", "3.5", "--machine", "iie"}, "only the iigs"},
           {{"--load", "s.s@$BFFF"}, "into the I/O page"},
           {{"--load", "s.s"}, "expected FILE@ADDRESS"},
           {{"--cpu", "6502,65c02"}, "one CPU"}}) {
    Arguments line = {"run", "s.s"};
    line.insert(line.end(), arguments.begin(), arguments.end());
    const Outcome outcome = box.run(line);
    INFO(outcome.err);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.err, message));
  }
}

/// The messages that a [[run]] table gives, each after its line in the table.
std::string faultsOf(const std::string& code, const std::string& table) {
  const Sandbox box;
  box.write("s.s", "");
  box.write("zeros.bin", std::string(5000, '\0'));
  const Project project =
      llvm::cantFail(readProject(box.write("nibproof.toml", "[[run]]\nsource = 's.s'\n" + table + "\n")));
  llvm::Expected<std::vector<RunOutcome>> outcomes =
      executeRun(programOf(code + "; RTS"), project.runs.at(0).request);
  if (!outcomes)
    return "refused: " + toDiagnostics(outcomes.takeError()).at(0).message;
  std::string text;
  for (const RunOutcome& outcome : *outcomes)
    for (const Finding& finding : outcome.findings)
      if (finding.severity == Severity::Error)
        text += std::to_string(finding.place.line - 2) + ": " + finding.message;
  return text;
}

TEST_CASE("each expectation passes when it holds, and says what it found when not") {
  const std::string write = writing({0xD5, 0xAA, 0x96});
  const std::vector<std::array<std::string, 3>> rows = {
      {" NOP", "expect.cycles = 8", ""},
      {" NOP", "expect.cycles = '9..12'", "1: the run took 8 cycles, expected 9..12"},
      {" SED; ADC #1", "cpu = ['6502', '65c02']\nexpect.cycles = 10",
       "2: the run took 11 cycles, expected 10"},
      {" LDA $C083,X", "expect.track = 0.5", ""},
      {" NOP", "track = 3\nexpect.track = 4", "2: the head ended on track 3, expected track 4"},
      {" SEC",
       "slot = 4\nset = 'Y in 3..9'\nexpect.registers = { X = 'slot*16', Y = '3..9', C = 1, Q7 = 0, MOTOR = "
       "1 }",
       ""},
      {" LDA #$10", "expect.registers = { A = '$FF' }", "1: A is $10, expected $FF"},
      {"GO INY; LDX #0",
       "entry = ['GO', 'GO', 'GO with A = 4; C = 1']\nexpect.registers = { Y = 3, A = 4, C = 1 }", ""},
      {"GO NOP", "expect.memory = { GO = 'EA 60', '$10' = '[$20..$2F]', '$2000' = '@zeros.bin' }", ""},
      {"GO NOP", "expect.memory = { GO = 'EA6100FF' }",
       "1: [GO+1] is $60, expected $61; 2 of 4 bytes differ"},
      {"GO NOP", "load = 'zeros.bin@GO+2'\nset = '[GO+3] = 7'\nexpect.memory = { 'GO+2' = '00 07' }", ""},
      {" NOP", "expect.memory = { 0 = 'EAG' }",
       R"(refused: expected pairs of hex digits ("D5 AA 96"), "@FILE" or "[FROM..TO]")"},
      {" NOP", "formatted = true\nexpect.sectors = { '3/9' = '@zeros.bin' }", ""},
      {" NOP", "formatted = true\nexpect.sectors = { '34/0' = '@zeros.bin' }",
       "2: track 35 sector 0 is not on the disk"},
      {" NOP", "formatted = true\nexpect.sectors = { '3/9' = '0001' }",
       "2: byte 1 of track 3 sector 9 is $00, expected $01"},
      {" NOP", "formatted = true\nblank = 3.5\nexpect.sectors = { 1590 = '@zeros.bin' }", ""},
      {" NOP", "formatted = true\nblank = 3.5\nexpect.sectors = { 1591 = '@zeros.bin' }",
       "3: block 1600 is not on the disk"},
      {write, "expect.nibbles = '^d5 (..){2}$'", ""},
      {write, "expect.nibbles = '5A'", "1: the 3 nibbles read back do not match: D5 AA 96"},
      {write, "expect.nibbles = '(D5'", "refused: bad pattern: missing ): (D5"},
      {" JSR $FF2D", "expect.output = '^ERR$'", ""},
      {" JSR $FF2D", "expect.output = 'DONE'", "1: the output does not match: ERR"},
      {write, "write-protect = true\nexpect.disk-unchanged = true", ""},
      {write, "track = 2\nexpect.disk-unchanged = true", "2: the disk changed on track 2"},
      {" NOP", "expect.disk-unchanged = false", "1: the disk did not change"}};
  for (const auto& [code, table, faults] : rows) {
    CAPTURE(table);
    CHECK(faultsOf(code, table) == faults);
  }
}

} // namespace
} // namespace nibproof::test
