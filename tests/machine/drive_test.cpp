// The 5.25 drive, and the IWM with its 3.5 drive.
#include "tests/machine/helpers.h"
#include "verifier/machine/disk/sequencer.h"
#include "verifier/media/nibbles.h"

namespace nibproof::test {

using namespace machine;
using namespace media;

namespace {

const std::vector<uint8_t> kPrologue = {0xD5, 0xAA, 0x96};
const std::string kPause = "; LDA #$30; JSR $FCA8";
const std::string kOneSecond = "; LDY #7;SECOND LDA #$F0; JSR $FCA8; DEY; BNE SECOND";

/// "1+ . 1-" turns phase 1 on, pauses and turns it off.
std::string phases(const std::string& script) {
  std::string text;
  for (size_t i = 0; i < script.size(); ++i)
    if (script[i] == '.')
      text += kPause;
    else if (script[i] == '+' || script[i] == '-')
      text += "; LDA " + hexWord(0xC080 + (script[i - 1] - '0') * 2 + (script[i] == '+' ? 1 : 0)) + ",X";
  return text;
}

std::vector<Hazard::Kind> hazardsOf(const Machine& machine) {
  std::vector<Hazard::Kind> kinds;
  for (const Hazard& hazard : machine.hazards())
    kinds.push_back(hazard.kind);
  return kinds;
}

TEST_CASE("the head follows the phases") {
  struct Row {
    unsigned from;
    const char* script;
    unsigned to;
  };
  for (const Row& row : std::vector<Row>{{8, "1+ . 1- 2+ . 2-", 12},
                                         {8, "3+ . 3- 2+ . 2-", 4},
                                         {8, "0+ 1+ . 0- 1-", 9},
                                         {8, "0+ 1+ 2+ .", 10},
                                         {8, "2+ . 2-", 8},
                                         {8, "1+ 3+ .", 8},
                                         {8, "1+", 10},
                                         {0, "3+ . 3- 2+ . 2-", 0},
                                         {158, "0+ . 0-", 159}}) {
    CAPTURE(row.script);
    const Machine machine = ran(phases(row.script), {.position = row.from});
    CHECK(machine.position() == row.to);
    CHECK(machine.hazards().empty());
  }
}

TEST_CASE("steps that come too fast are lost") {
  const Machine machine = ran(phases("1+") + delay(100) + phases("1- 2+") + delay(100) + phases("2-"));
  CHECK(machine.position() == 0);
  CHECK(hazardsOf(machine) == std::vector{Hazard::Kind::ShortStep});
}

TEST_CASE("only the enabled drive steps and writes") {
  const Machine second = ran(" LDA $C08B,X" + phases("1+ . 1-") + writing(kPrologue));
  CHECK(second.position() == 0);
  CHECK(second.disk()->records().empty());
  CHECK(second.bursts().at(0).position == 2);
  CHECK(hazardsOf(second) == std::vector{Hazard::Kind::EarlyWrite});
  CHECK(ran(" LDA $C08B,X" + phases("1+ . 1-"), {.drive = 1}).position() == 2);
}

TEST_CASE("the motor runs on for a second") {
  const std::string work = phases("1+ . 1-") + writing(kPrologue);
  const Machine soon = ran(" LDA $C088,X" + work);
  CHECK(soon.position() == 2);
  CHECK(soon.bursts().at(0).nibbles == kPrologue);
  const Machine late = ran(" LDA $C088,X" + kOneSecond + work);
  CHECK(late.position() == 0);
  CHECK(late.bursts().empty());
  CHECK(ran(" LDA $C088,X; LDA $C089,X" + kOneSecond + work).position() == 2);
}

TEST_CASE("the controller answers in its own slot only") {
  for (unsigned slot = 1; slot <= 7; ++slot) {
    CHECK(ran(writing(kPrologue), {.slot = slot}).bursts().at(0).nibbles == kPrologue);
    CHECK(ran(" LDX #$50" + writing(kPrologue), {.slot = slot}).bursts().empty() == (slot != 5));
  }
}

TEST_CASE("protection and phase 1 show in the sense, and block a write") {
  const std::string sense = "; LDA $C08D,X; LDA $C08E,X; STA $00";
  MachineConfig locked{.disk = Disk()};
  locked.disk->writeProtected = true;
  for (const Machine& machine :
       {ran(sense + writing(kPrologue), locked), ran(phases("1+") + sense + writing(kPrologue))}) {
    CHECK(machine.peek(0) >= 0x80);
    CHECK(machine.bursts().at(0).blocked);
    CHECK(machine.bursts().at(0).nibbles.empty());
    CHECK(machine.disk()->records().empty());
  }
  CHECK(ran(sense).peek(0) < 0x80);
}

TEST_CASE("where there is no flux the drive reads seeded noise") {
  const auto read = [](uint64_t seed) {
    return memoryOf(ran("POLL LDA $C08C,X; BPL POLL; STA $1000,Y; INY; BNE POLL", {.seed = seed}), 0x1000,
                    256);
  };
  CHECK(read(1) == read(1));
  CHECK(read(1) != read(2));
}

TEST_CASE("a burst longer than a turn overwrites its start, and a fast drive fits fewer cells") {
  const std::string text = " LDA #30; STA $00; LDA $C08D,X; LDA $C08E,X; LDA #$FF; STA $C08F,X; ORA $C08C,X" +
                           delay(7) + ";NEXT" + delay(4).substr(1) + "; INY; BEQ PAGE" + delay(5) +
                           "; JMP SAME;PAGE DEC $00; BEQ END" + ";SAME LDA #$FF; STA $C08D,X; ORA $C08C,X" +
                           delay(2) + "; JMP NEXT;END LDA $C08E,X";
  for (const auto& [speed, cells] : {std::pair{0.0, 51024U}, {2.0, 50023U}}) {
    const Machine machine = ran(text, {.speedPercent = speed});
    const Burst& burst = machine.bursts().at(0);
    CHECK(machine.disk()->track(0)->size() == cells);
    CHECK(burst.firstCell == burst.cells.size() - cells);
    CHECK(burst.nibbles == readThroughSequencer(burst.cells, burst.firstCell));
    CHECK(burst.nibbles.size() > 6000);
  }
}

TEST_CASE("a burst that is still going is marked, and finish ends it") {
  const Machine machine = ran(" LDA $C08D,X; LDA $C08E,X; LDA #$D5; STA $C08F,X; ORA $C08C,X" + delay(30));
  CHECK(machine.q7());
  CHECK(machine.bursts().at(0).unfinished);
  CHECK(hexBytes(machine.bursts().at(0).nibbles) == "D5");
}

MachineConfig threeInch(bool writeProtected = false) {
  MachineConfig config{.kind = MachineKind::IIgs, .disk = Disk(DiskKind::ThreeInch)};
  config.disk->writeProtected = writeProtected;
  return config;
}

/// Sets the lines to a selector, in an order that passes neither head's.
std::string select(unsigned selector) {
  const auto line = [&](unsigned address, unsigned bit) {
    return "; BIT " + hexWord(address + (selector >> bit & 1));
  };
  return "; BIT $C0E3" + line(0xC0E0, 2) + line(0xC0E4, 0) +
         ((selector & 2) != 0 ? "; LDA #$C0" : "; LDA #$40") + "; STA $C031" + line(0xC0E2, 3);
}
std::string command(unsigned selector) { return select(selector) + "; BIT $C0E7; BIT $C0E6"; }

bool statusAfter(const std::string& text, unsigned selector, MachineConfig config = threeInch()) {
  return ran(text + select(selector) + "; BIT $C0ED; LDA $C0EE", std::move(config)).registers().a >= 0x80;
}

TEST_CASE("the 3.5 drive's commands show in its status bits") {
  const std::string settle = "; LDA #$50; JSR $FCA8";
  struct Row {
    std::string text;
    unsigned selector;
    bool value;
  };
  for (const Row& row :
       std::vector<Row>{{"", 0x0, false},
                        {command(1), 0x0, true},
                        {command(1) + command(0), 0x0, false},
                        {"", 0x2, false},
                        {command(0xD), 0x2, true},
                        {command(4), 0x4, false},
                        {command(4) + settle, 0x4, true},
                        {"", 0x5, false},
                        {"", 0x6, true},
                        {"", 0x8, false},
                        {command(9), 0x8, true},
                        {"", 0x9, true},
                        {"", 0xA, false},
                        {command(4), 0xA, true},
                        {command(4) + settle + command(1) + command(4) + settle + command(4), 0xA, false},
                        {"", 0xB, false},
                        {command(9) + command(8), 0xB, true},
                        {command(9) + command(8) + kOneSecond, 0xB, false},
                        {"", 0xC, false},
                        {command(0xD), 0xC, true},
                        {command(0xD) + command(3), 0xC, false},
                        {"", 0xD, false},
                        {"", 0xF, false}}) {
    CAPTURE(row.text, row.selector);
    CHECK(statusAfter(row.text, row.selector) == row.value);
  }
  CHECK_FALSE(statusAfter("", 0x6, threeInch(true)));
  CHECK(ran(command(4) + select(3), threeInch()).position() == threeInchPosition(1, 1));
}

TEST_CASE("the tachometer gives 60 pulses a turn, at each zone's speed") {
  const std::array<double, 5> rpm = {394, 429, 472, 525, 590};
  for (unsigned zone = 0; zone < rpm.size(); ++zone) {
    MachineConfig config = threeInch();
    config.position = threeInchPosition(zone * 16, 0);
    const Machine machine = ran(
        select(0xE) + "; BIT $C0ED; LDY #120;LOW BIT $C0EE; BPL LOW;HIGH BIT $C0EE; BMI HIGH; DEY; BNE LOW",
        config);
    CHECK(std::abs(2 * 60 * 1020484.0 / machine.cycles() - rpm[zone]) < 1);
  }
}

TEST_CASE("the mode register takes a store only while no drive is enabled") {
  const std::string store = "; BIT $C0ED; LDA #$07; STA $C0EF; LDA $C0EE; AND #$3F";
  const MachineConfig iigs{.kind = MachineKind::IIgs};
  CHECK(ran(store, iigs).registers().a == 0x20);
  Machine runningOn = ran(" BIT $C0E8" + store, iigs);
  CHECK(runningOn.registers().a == 0x20);
  CHECK(runningOn.bursts().empty());
  CHECK(ran(" BIT $C0E8" + kOneSecond + store, iigs).registers().a == 0x07);
  CHECK(ran(" BIT $C0E8" + store, threeInch()).registers().a == 0x07);
  CHECK(ran(" LDA #$40; STA $C02D" + writing(kPrologue), iigs).bursts().empty());
}

TEST_CASE("an IWM writes by the handshake, and stops when its buffer runs empty") {
  const auto write = [](const std::string& beforeLast, MachineConfig config = threeInch(),
                        const std::string& first = "") {
    return ran(first +
                   "; BIT $C0ED; BIT $C0EE; LDA #$D5; STA $C0EF; LDA #$AA;ONE BIT $C0EC; BPL ONE; STA $C0ED; "
                   "LDA #$96" +
                   beforeLast + "; STA $C0ED;END BIT $C0EC; BVS END; BIT $C0EE",
               std::move(config));
  };
  const std::string poll = ";TWO BIT $C0EC; BPL TWO";
  const Machine good = write(poll);
  CHECK(good.bursts().at(0).nibbles == kPrologue);
  CHECK(good.bursts().at(0).underrunAfter == 3U);
  CHECK_FALSE(good.bursts().at(0).firstOverrun);
  CHECK(readNibbles(*good.disk()->track(0)).size() == 3);

  const Burst late = write(poll + delay(20)).bursts().at(0);
  CHECK(hexBytes(late.nibbles) == "D5AA");
  CHECK(late.underrunAfter == 2U);

  const std::string fast = " LDA #$80; STA $C036";
  const Burst early = write("", threeInch(), fast).bursts().at(0);
  CHECK(hexBytes(early.nibbles) == "D596");
  CHECK(early.firstOverrun == 2U);
  CHECK(write(poll + delay(20), threeInch(), fast).bursts().at(0).nibbles == kPrologue);

  CHECK(write(poll, threeInch(true)).bursts().at(0).blocked);
  CHECK(write(poll, threeInch(), command(9)).bursts().at(0).blocked);
  const Machine wrongDrive = write(poll, threeInch(), " STZ $C031");
  CHECK(wrongDrive.bursts().at(0).nibbles.empty());
  CHECK(hazardsOf(wrongDrive).front() == Hazard::Kind::WrongCellTime);
}

TEST_CASE("CYAREG's motor detector keeps a fast IIgs at the speed that a 5.25 write needs") {
  const MachineConfig iigs{.kind = MachineKind::IIgs};
  CHECK(ran(" LDA #$84; STA $C036" + writing(kPrologue), iigs).bursts().at(0).nibbles == kPrologue);
  CHECK(ran(" LDA #$80; STA $C036" + writing(kPrologue), iigs).bursts().at(0).cells.size() < 14);
}

} // namespace
} // namespace nibproof::test
