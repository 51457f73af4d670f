// Bit tracks, the map of head positions, the group codes, and finding sectors.
#include "support/hex.h"
#include "tests/media/helpers.h"
#include "verifier/media/describe.h"

using namespace nibproof;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

const Layout kLayouts[] = {{Encoding::SixAndTwo}, {Encoding::FiveAndThree}, Layout::threeInch()};

BitTrack rotated(const BitTrack& track, size_t by) {
  BitTrack result(track.size());
  for (size_t cell = 0; cell < track.size(); ++cell)
    result.set(cell, track.get((cell + by) % track.size()));
  return result;
}

} // namespace

TEST_CASE("bits are packed most significant first") {
  BitTrack track;
  track.append(0x3FC, 10);
  track.append(0xD5, 8);
  CHECK(track.size() == 18);
  CHECK(hexBytes(track.packed()) == "FF3540");
  track.set(0, false);
  track.set(16, true);
  CHECK(hexBytes(track.packed()) == "7F35C0");
  CHECK(BitTrack(Bytes{0x7F, 0x35, 0xFF}, 18) == track);
}

TEST_CASE("a write claims its quarter track and the free ones beside it") {
  Disk disk;
  CHECK(disk.track(8) == nullptr);
  disk.trackForWriting(8).set(5, true);
  CHECK(disk.track(8)->size() == 51024);
  CHECK((disk.track(7) == disk.track(8) && disk.track(9) == disk.track(8)));
  CHECK((disk.track(6) == nullptr && disk.track(10) == nullptr && disk.track(kPositions) == nullptr));

  disk.trackForWriting(9).set(6, true);
  CHECK(disk.track(7)->get(6));

  disk.trackForWriting(10).set(7, true);
  CHECK(disk.track(11)->get(7));
  CHECK((disk.track(9)->get(5) && !disk.track(9)->get(7)));

  Disk small(DiskKind::ThreeInch);
  CHECK(small.trackForWriting(threeInchPosition(64, 1)).size() == 52099);
  CHECK(small.track(threeInchPosition(64, 0)) == nullptr);
}

TEST_CASE("the codes give the nibbles worked out from their definitions") {
  CHECK(hexBytes(encodeFourAndFour(254)) == "FFFE");
  CHECK(hexBytes(encodeFourAndFour(17)) == "AABB");

  // $FD is top bits $3F and a low pair 01, which is stored swapped. Each value shows twice in the chain.
  Bytes sector(kSectorBytes);
  sector[0] = 0xFD;
  Bytes expected(343, 0x96);
  expected[0] = expected[1] = 0x9A;
  expected[86] = expected[87] = 0xFF;
  CHECK(encodeData(Encoding::SixAndTwo, sector) == expected);

  // In 5-and-3, byte 0 gives low value 50, written 103rd, and high value 50.
  expected.assign(411, 0xAB);
  expected[103] = expected[104] = 0xEB;
  expected[154 + 50] = expected[154 + 51] = 0xFF;
  CHECK(encodeData(Encoding::FiveAndThree, sector) == expected);
}

TEST_CASE("a formatted track reads back wherever the turn starts") {
  for (const Layout& layout : kLayouts) {
    for (unsigned track : {0U, 17U, layout.tracks - 1}) {
      const unsigned side = layout.sides - 1;
      const Bytes data = randomData(layout.sectors(track) * layout.sectorBytes(), track);
      const BitTrack bits = formatTrack(layout, track, side, data);
      CHECK(bits.size() == nominalCells(layout.kind(), layout.position(track, side)));
      for (size_t turn : {0, 1043, 2777, 30001}) {
        const std::vector<Sector> sectors = findSectors(readNibbles(rotated(bits, turn)), layout.kind());
        REQUIRE(sectors.size() == layout.sectors(track));
        for (const Sector& sector : sectors) {
          CHECK(sector.fault().empty());
          CHECK((sector.track == track && sector.side == side));
          CHECK(std::equal(sector.data.begin(), sector.data.end(),
                           &data[sector.number * layout.sectorBytes()]));
        }
      }
    }
  }
}

TEST_CASE("13-sector and 3.5 tracks are interleaved physically") {
  const auto order = [](const Layout& layout) {
    Bytes numbers;
    for (const Sector& sector : findSectors(formattedDisk(layout), 0))
      numbers.push_back(sector.number);
    return numbers;
  };
  CHECK(order({Encoding::FiveAndThree}) == Bytes{0, 10, 7, 4, 1, 11, 8, 5, 2, 12, 9, 6, 3});
  CHECK(order(Layout::threeInch()) == Bytes{0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11});
}

TEST_CASE("each kind of damage is named, on its own sector alone") {
  struct Damage {
    size_t layout;
    bool inData;
    size_t index;
    uint8_t value;
    const char* fault;
    const char* shown;
  };
  const Damage damages[] = {{0, false, 10, 0xAA, "bad address checksum", "sector 3, checksum bad"},
                            {0, false, 11, 0xDF, "bad address epilogue", "epilogue DF AA in place of DE AA"},
                            {0, true, 2, 0xAE, "no data field", "D5 AA AE 96"},
                            {0, true, 50, 0x97, "bad data checksum", "sector 3, checksum bad"},
                            {0, true, 50, 0x8F, "invalid data nibble", "three zeros in a row"},
                            {0, true, 347, 0xAB, "bad data epilogue", "epilogue DE AB"},
                            {1, true, 400, 0xAD, "bad data checksum", "checksum bad"},
                            {1, true, 400, 0x96, "invalid data nibble", "invalid nibble $96 at cell"},
                            {2, false, 7, 0xAA, "invalid address nibble", "invalid nibble $AA"},
                            {2, true, 3, 0x97, "data field of another sector", "another sector's number"},
                            {2, true, 300, 0x97, "bad data checksum", "checksum bad"}};
  for (const Damage& damage : damages) {
    CAPTURE(damage.layout, damage.index, damage.fault);
    Layout layout = kLayouts[damage.layout];
    layout.tracks = 1;
    Disk disk = formattedDisk(layout);
    putNibble(disk, 0, 3, damage.inData, damage.index, damage.value);
    for (const Sector& sector : findSectors(disk, 0))
      CHECK(sector.fault() == (sector.number == 3 ? damage.fault : ""));
    CHECK(contains(describeDisk(disk), damage.fault + std::string(": 3\n")));
    CHECK(contains(describeTrack(disk, 0), damage.shown));
  }
}

TEST_CASE("a track shorter than a nibble is read without harm") {
  for (size_t cells = 1; cells < 40; ++cells) {
    Disk disk;
    disk.setTrack(0, BitTrack(Bytes{0xD5, 0xAA, 0x96, 0xD5, 0xAA}, cells));
    CHECK(contains(describeTrack(disk, 0, true), "track 0: "));
  }
}
