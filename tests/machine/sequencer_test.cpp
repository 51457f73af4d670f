// The sequencer's write and read windows. The expected bits come from a separate model of the same state
// table.
#include "tests/machine/helpers.h"
#include "verifier/machine/disk/disk2.h"
#include "verifier/media/nibbles.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/CRC.h>

#include <random>

namespace nibproof::test {

using namespace machine;
using namespace media;

namespace {

const std::string kFirstStore = " LDA $C08D,X; LDA $C08E,X; LDA #$D5; STA $C08F,X; ORA $C08C,X";

std::string cellsWritten(const std::string& text, Cpu cpu = Cpu::Nmos6502) {
  return bitsOf(ran(text, {.cpu = cpu}).bursts().at(0).cells);
}

TEST_CASE("the state table is the P6 PROM's") { CHECK(llvm::crc32(kSequencerProm) == 0xB72A2C70); }

TEST_CASE("load to load: only a multiple of 4 cycles stores the byte") {
  struct Row {
    unsigned interval;
    const char* indexed;
    const char* absolute;
  };
  // The cells that follow the first seven of $D5, when $97 is stored next.
  const Row row = GENERATE(values<Row>({{28, "10010111", "10010111"},
                                        {29, "11100000", "11100000"},
                                        {30, "110001100", "111101100"},
                                        {31, "100011101", "100001101"},
                                        {32, "110010111", "110010111"},
                                        {33, "111100000", "101100000"},
                                        {34, "1010001100", "1011101100"},
                                        {35, "1000011101", "1000001101"},
                                        {36, "1010010111", "1010010111"},
                                        {37, "1011100000", "1001100000"},
                                        {38, "10010001100", "10011101100"},
                                        {39, "10000011101", "10000001101"},
                                        {40, "10010010111", "10010010111"},
                                        {41, "10011100000", "10001100000"},
                                        {42, "100010001100", "100011101100"},
                                        {43, "100000011101", "100000001101"},
                                        {44, "100010010111", "100010010111"}}));
  CAPTURE(row.interval);
  const std::string tail = delay(25) + "; LDA $C08E,X";
  for (Cpu cpu : {Cpu::Nmos6502, Cpu::Cmos65C02, Cpu::W65816}) {
    CHECK(cellsWritten(kFirstStore + delay(row.interval - 11) + "; LDA #$97; STA $C08D,X; ORA $C08C,X" + tail,
                       cpu) == "1101010" + std::string(row.indexed));
    CHECK(cellsWritten(kFirstStore + delay(row.interval - 10) + "; LDA #$97; STA $C0ED; ORA $C0EC" + tail,
                       cpu) == "1101010" + std::string(row.absolute));
  }
}

/// The cells of $97 when the strobe's address comes `distance` cycles after the store. No instruction fits
/// some of these distances, so the cycles are fed to the controller one by one.
std::string strobedAfter(unsigned distance, std::array<uint8_t, 3> strobe) {
  DiskII controller({});
  controller.read(0xD, {0});
  controller.read(0xF, {4});
  constexpr unsigned kStore = 5;
  controller.write(0xF, 0x97, {kStore});
  for (unsigned since = 1; since < distance; ++since)
    controller.overhear(since + 3 >= distance ? strobe.at(since + 3 - distance) : 0xEA, {kStore + since});
  controller.read(0xC, {kStore + distance});
  controller.read(0xE, {kStore + 32});
  return bitsOf(controller.bursts().at(0).cells);
}

TEST_CASE("load to shift: the strobe has four cycles") {
  const std::vector<std::string> indexed = {"10010111", "10010111", "10010111", "11100000",
                                            "11000110", "10001110", "11110101", "11110000",
                                            "11100011", "11000111", "11111010"};
  const std::vector<std::string> absolute = {"10010111", "10010111", "10010111", "11100000",
                                             "11110110", "10000110", "11110101", "11110000",
                                             "11111011", "11000011", "11111010"};
  for (unsigned distance = 2; distance <= 12; ++distance) {
    CAPTURE(distance);
    CHECK(strobedAfter(distance, {0x1D, 0x8C, 0xC0}) == indexed[distance - 2]);
    CHECK(strobedAfter(distance, {0x0D, 0xEC, 0xC0}) == absolute[distance - 2]);
  }
}

TEST_CASE("Q7 off: a whole nibble needs 31 cycles") {
  for (unsigned distance = 11; distance <= 42; ++distance) {
    CAPTURE(distance);
    const Machine machine = ran(kFirstStore + delay(distance - 8) + "; LDA $C08E,X");
    const Burst& burst = machine.bursts().at(0);
    CHECK(burst.end - burst.stores.at(0).cycle == distance);
    CHECK(bitsOf(burst.cells) == std::string("1101010100").substr(0, (distance + 1) / 4));
    CHECK(hexBytes(burst.nibbles) == (distance >= 31 ? "D5" : ""));
  }
}

TEST_CASE("an absolute first store loads the next opcode") {
  CHECK(cellsWritten(" LDA $C0ED; LDA $C0EE; LDA #$D5; STA $C0EF; ORA $C0EC" + delay(24) + "; LDA $C0EE") ==
        "00001101");
}

TEST_CASE("without the sense, the outcome depends on the disk") {
  unsigned right = 0;
  for (uint64_t seed = 1; seed <= 40; ++seed) {
    const Machine machine =
        ran(delay(40) + "; LDA $C08F,X; LDA #$D5; STA $C08D,X; ORA $C08C,X" + delay(40) + "; LDA $C08E,X",
            {.seed = seed});
    right += bitsOf(machine.bursts().at(0).cells).find("11010101") != std::string::npos ? 1 : 0;
  }
  CHECK(right > 0);
  CHECK(right < 30);
}

std::vector<uint8_t> randomNibbles(size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<uint8_t> nibbles;
  while (nibbles.size() < count)
    if (const uint8_t value = random() | 0x80; (~value & ~value >> 1 & 0xFF) == 0)
      nibbles.push_back(value);
  return nibbles;
}

TEST_CASE("cells read through the sequencer give their nibbles, whatever zeros follow each") {
  std::vector<bool> cells;
  std::vector<uint8_t> nibbles;
  for (unsigned zeros = 0; zeros <= 4; ++zeros)
    for (unsigned value = 0x80; value <= 0xFF; ++value) {
      nibbles.push_back(value);
      for (unsigned bit = 0; bit < 8 + zeros; ++bit)
        cells.push_back((value << bit & 0x80) != 0);
    }
  CHECK(readThroughSequencer(cells) == nibbles);
  CHECK(readThroughSequencer(cells, 8 * 3) == std::vector<uint8_t>(nibbles.begin() + 3, nibbles.end()));
}

/// Whether 200 nibbles come back in order, with so many cycles between polls and after each nibble.
bool readsCleanly(unsigned poll, unsigned gap, double speed) {
  const std::vector<uint8_t> nibbles = randomNibbles(400, 1);
  BitTrack track;
  for (unsigned sync = 0; sync < 6; ++sync)
    track.append(kSyncNibble << 2, 10);
  for (uint8_t nibble : nibbles)
    track.append(nibble, 8);
  Disk disk;
  disk.setTrack(0, track);
  const std::string wait = poll == 7 ? "" : delay(poll - 7);
  Machine machine = ran(delay(250) + ";POLL LDA $C08C,X" + wait + "; BPL POLL; STA $1000,Y" +
                            delay(gap - 16 - (poll - 7)) + "; INY; BNE POLL",
                        {.disk = disk, .speedPercent = speed});
  return hexBytes(nibbles).find(hexBytes(memoryOf(machine, 0x1010, 200))) != std::string::npos;
}

TEST_CASE("reading needs a poll every 7 cycles, and the next within 31") {
  for (double speed : {-3.0, 0.0, 3.0}) {
    CAPTURE(speed);
    CHECK(readsCleanly(7, 16, speed));
    CHECK(readsCleanly(7, 31, speed));
    CHECK_FALSE(readsCleanly(7, 34, speed));
    CHECK_FALSE(readsCleanly(9, 18, speed));
  }
  CHECK(readsCleanly(7, 32, 0));
  CHECK_FALSE(readsCleanly(7, 32, 3));
}

/// Accesses to every switch, at random times, with what each read gave kept in memory.
std::string randomAccesses(std::mt19937& random, bool iigs) {
  std::string text;
  for (unsigned step = 0; step < 300; ++step) {
    const unsigned offset = random() % 3 == 0 ? random() % 16 : 12 + random() % 4;
    const std::string operand =
        random() % 2 == 0 ? hexWord(0xC080 + offset) + ",X" : hexWord(0xC0E0 + offset);
    const unsigned kind = random() % 40;
    if (kind == 0)
      text += "; LDA #" + std::to_string(1 + random() % 40) + "; JSR $FCA8";
    else if (kind == 1 && iigs)
      text += "; LDA #" + hexByte(random()) + (random() % 2 == 0 ? "; STA $C031" : "; STA $C036");
    else if (kind < 10)
      text += "; LDA #" + hexByte(random()) + "; STA " + operand;
    else if (kind < 20)
      text += delay(2 + random() % 20);
    else
      text += "; LDA " + operand + "; STA " + hexWord(0x4000 + step);
  }
  return text;
}

TEST_CASE("the fast paths equal the machine run tick by tick, and run equals step") {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    MachineConfig config{.kind = seed % 2 == 0 ? MachineKind::IIgs : MachineKind::IIe,
                         .disk = Disk(seed % 4 == 0 ? DiskKind::ThreeInch : DiskKind::FiveInch),
                         .speedPercent = static_cast<double>(seed % 7) - 3,
                         .seed = seed};
    BitTrack track;
    for (uint8_t nibble : randomNibbles(300, seed))
      track.append(nibble, 8);
    config.disk->setTrack(0, track);
    const std::string text = randomAccesses(random, seed % 2 == 0);
    Machine fast = ran(text, config);
    config.tickByTick = true;
    Machine slow = machineFor(text + "; RTS", config);
    while (slow.step().stop == Stop::None) {
    }
    slow.finish();
    CHECK(fast.cycles() == slow.cycles());
    CHECK(fast.position() == slow.position());
    CHECK(memoryOf(fast, 0x4000, 300) == memoryOf(slow, 0x4000, 300));
    CHECK((fast.bursts() == slow.bursts()));
    CHECK_FALSE(fast.bursts().empty());
    REQUIRE(fast.disk()->records().size() == slow.disk()->records().size());
    for (size_t record = 0; record < fast.disk()->records().size(); ++record)
      CHECK((fast.disk()->records()[record].bits == slow.disk()->records()[record].bits));
  }
}

} // namespace
} // namespace nibproof::test
