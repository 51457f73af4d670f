// The file systems, on volumes laid out here byte by byte from their published formats.
#include "support/random.h"
#include "tests/fuzz/volume_exercise.h"
#include "tests/media/helpers.h"

using namespace nibproof;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

void poke(std::string& image, size_t offset, std::initializer_list<int> bytes) {
  for (const int byte : bytes)
    image[offset++] = static_cast<char>(byte);
}

constexpr size_t sectorAt(size_t track, size_t sector) { return (track * 16 + sector) * 256; }
constexpr size_t blockAt(size_t block) { return block * 512; }
constexpr size_t kDosEntry = sectorAt(17, 15) + 0x0B;
constexpr size_t proDosEntry(size_t block, size_t index) { return blockAt(block) + 4 + index * 0x27; }

/// CODE, a locked binary; a deleted file; and HOLES, text with a hole. Track 20 is free.
std::string dosByHand() {
  std::string image(143360, 0);
  poke(image, sectorAt(17, 0), {0, 17, 15, 3, 0, 0, 99});
  poke(image, sectorAt(17, 0) + 0x34, {35, 16, 0, 1});
  poke(image, sectorAt(17, 0) + 0x38 + size_t{4} * 20, {0xFF, 0xFF});
  const auto entry = [&](size_t index, std::initializer_list<int> start, std::string name) {
    poke(image, kDosEntry + 35 * index, start);
    name.resize(30, ' ');
    for (size_t i = 0; i < name.size(); ++i)
      poke(image, kDosEntry + 35 * index + 3 + i, {name[i] | 0x80});
  };
  entry(0, {18, 1, 0x84}, "CODE");
  entry(1, {0xFF, 0, 0x04}, "GONE");
  entry(2, {19, 3, 0x00}, "HO\aLES");
  poke(image, sectorAt(18, 1) + 0x0C, {18, 2});
  poke(image, sectorAt(18, 2), {0x00, 0x03, 3, 0, 0xA9, 0x01, 0x60, 0xEE});
  poke(image, sectorAt(19, 3) + 0x0C, {19, 4, 0, 0, 19, 5});
  poke(image, sectorAt(19, 4), {0xC1});
  poke(image, sectorAt(19, 5), {0xC2, 0x8D});
  return image;
}

/// 100 blocks: Seed, Sub/TREE with holes, and FORKS. Blocks 32 to 39 are free.
std::string proDosByHand() {
  std::string image(blockAt(100), 0);
  const auto entry = [&](size_t at, int storage, const std::string& name, std::initializer_list<int> from16) {
    poke(image, at, {storage << 4 | static_cast<int>(name.size())});
    image.replace(at + 1, name.size(), name);
    poke(image, at + 0x10, from16);
    poke(image, at + 0x1E, {0xC3});
  };
  entry(proDosEntry(2, 0), 0xF, "HAND", {});
  poke(image, proDosEntry(2, 0) + 0x1F, {0x27, 13, 3, 0, 6, 0, 100, 0});
  poke(image, blockAt(6) + 4, {0xFF});
  entry(proDosEntry(2, 1), 1, "SEED", {0xFF, 10, 0, 1, 0, 2, 0, 0});
  poke(image, proDosEntry(2, 1) + 0x1C, {0x00, 0xB8});
  poke(image, blockAt(10), {0xEA, 0x60, 0xEE});
  entry(proDosEntry(2, 2), 0xD, "SUB", {0x0F, 11, 0, 1, 0, 0, 2, 0});
  entry(proDosEntry(11, 0), 0xE, "SUB", {0x75});
  entry(proDosEntry(11, 1), 3, "TREE", {0x06, 12, 0, 3, 0, 0x01, 0x02, 0x02});
  poke(image, blockAt(12), {0, 13});
  poke(image, blockAt(13), {0, 14});
  poke(image, blockAt(14), {'T', 'X'});
  entry(proDosEntry(2, 4), 5, "FORKS", {0xB0, 15, 0, 3, 0, 0, 2, 0});
  poke(image, blockAt(15), {1, 16, 0, 1, 0, 1, 0, 0});
  poke(image, blockAt(15) + 256, {1, 17, 0, 1, 0, 1, 0, 0});
  poke(image, blockAt(16), {'D'});
  poke(image, blockAt(17), {'R'});
  return image;
}

std::string namesOf(Volume& volume) {
  std::string names;
  for (const CatalogEntry& entry : valueOf(volume.walk("")))
    names += entry.name + (entry.locked ? "* " : " ");
  return names;
}

llvm::Expected<Bytes> putInto(const std::string& image, const std::string& name, const std::string& path,
                              const std::string& bytes, bool replace = false) {
  return valueOf(Volume::parse(image, name)).put(path, {kBinaryType, 0x1234, bytes}, replace);
}

std::string emptyImage(VolumeKind kind, const Layout& layout, const std::string& name) {
  return textOf(valueOf(serializeImage(valueOf(emptyVolume(kind, layout, "V")), name)));
}

} // namespace

TEST_CASE("a DOS volume reads alike in every image format, and in either order as .dsk") {
  const Disk disk = valueOf(parseImage(bytesOf(dosByHand()), "a.do"));
  const std::pair<const char*, const char*> names[] = {{"a.do", "a.dsk"}, {"a.po", "a.dsk"},
                                                       {"a.po", "a.po"},  {"a.nib", "a.nib"},
                                                       {"a.woz", "a"},    {"a.2mg", "a.2mg"}};
  for (const auto& [written, read] : names) {
    CAPTURE(written, read);
    Volume volume = valueOf(Volume::parse(textOf(valueOf(serializeImage(disk, written))), read));
    CHECK(valueOf(volume.summary()) == "DOS 3.3 volume 99, 4096 bytes free");
    CHECK(namesOf(volume) == "CODE* HO^GLES ");
    const TypedFile code = valueOf(volume.read("code"));
    CHECK((code.type == 6 && code.auxType == 0x300 && code.bytes == "\xA9\x01\x60"));
    CHECK(valueOf(volume.read("HO^GLES")).bytes == "\xC1" + std::string(511, 0) + "\xC2\x8D");
  }
}

TEST_CASE("a ProDOS volume gives seedlings, sparse trees, data forks and lower case") {
  Volume volume = valueOf(Volume::parse(proDosByHand(), "a.hdv"));
  CHECK(valueOf(volume.summary()) == "ProDOS volume /HAND, 4096 bytes free");
  CHECK(namesOf(volume) == "Seed SUB SUB/TREE FORKS ");
  CHECK(valueOf(volume.read("/hand/SEED")).bytes == "\xEA\x60");
  CHECK(valueOf(volume.read("sub/../forks")).bytes == "D");
  CHECK((valueOf(volume.read("SUB/TREE")).bytes == std::string(0x20200, 0) + "T"));
  CHECK(errorOf(volume.read("SUB/TRE")) ==
        "cannot read a.hdv:SUB/TRE: the catalog has no TRE; did you mean 'TREE'?");
  CHECK(contains(errorOf(volume.read("SEED/X")), "Seed is not a folder"));
}

TEST_CASE("put writes what the formats prescribe") {
  const std::string dos = textOf(valueOf(putInto(dosByHand(), "a.do", "n", "xy")));
  std::string expected = dosByHand();
  expected.replace(kDosEntry + 35, 35, "\x14\x0F\x04\xCE" + std::string(29, '\xA0') + std::string("\2\0", 2));
  poke(expected, sectorAt(20, 15) + 0x0C, {20, 14});
  poke(expected, sectorAt(20, 14), {0x34, 0x12, 2, 0, 'x', 'y'});
  poke(expected, sectorAt(17, 0) + 0x38 + size_t{4} * 20, {0x3F});
  CHECK((dos == expected));

  const std::string proDos = textOf(valueOf(putInto(proDosByHand(), "a.po", "n", std::string(513, 'x'))));
  expected = proDosByHand();
  poke(expected, proDosEntry(2, 0) + 0x21, {4});
  poke(expected, proDosEntry(2, 3), {0x21, 'N'});
  poke(expected, proDosEntry(2, 3) + 0x10,
       {6, 32, 0, 3, 0, 1, 2, 0, 0, 0, 0, 0, 0, 0, 0xE3, 0x34, 0x12, 0, 0, 0, 0, 2});
  poke(expected, blockAt(32), {33, 34});
  expected.replace(blockAt(33), 513, std::string(513, 'x'));
  poke(expected, blockAt(6) + 4, {0x1F});
  CHECK((proDos == expected));
}

TEST_CASE("damage, a full disk and bad names are refused with the cause") {
  struct Case {
    bool isDos;
    size_t offset;
    std::initializer_list<int> bytes;
    const char* path;
    size_t size;
    const char* cause;
  };
  const Case cases[] = {
      {true, sectorAt(18, 1) + 1, {18, 1}, "N", 1, "the sector lists of CODE form a loop"},
      {true, sectorAt(18, 1) + 0x0C, {40, 0}, "N", 1, "CODE leads to track 40 sector 0"},
      {true, sectorAt(18, 1) + 0x0C, {20, 3}, "N", 1, "track 20 sector 3 belongs to CODE but is marked free"},
      {true, sectorAt(18, 1) + 0x0C, {19, 4}, "N", 1, "belongs to both CODE and HO^GLES"},
      {true, 0, {}, "N", 3837, "the disk is full: it needs 17 sectors and has 16 free"},
      {true, 0, {}, "CODE", 1, "it is locked; --force"},
      {true, 0, {}, "A,B", 1, "holds no comma"},
      {true, 0, {}, "N", 65536, "at most 65535 bytes"},
      {false, blockAt(11) + 2, {11}, "N", 1, "the blocks of the folder SUB form a loop"},
      {false, proDosEntry(2, 2) + 0x11, {2}, "N", 1, "block 2 belongs to both /HAND and SUB"},
      {false, blockAt(13), {100}, "N", 1, "TREE leads to block 100"},
      {false, blockAt(15) + 257, {33}, "N", 1, "block 33 belongs to FORKS but is marked free"},
      {false, 0, {}, "N", 3585, "the disk is full: it needs 9 blocks and has 8 free"},
      {false, 0, {}, "seed", 1, "it exists; --force"},
      {false, 0, {}, "SUB", 1, "it is a folder"},
      {false, 0, {}, "A_B", 1, "'A_B' is no ProDOS name"}};
  for (const Case& each : cases) {
    std::string image = each.isDos ? dosByHand() : proDosByHand();
    poke(image, each.offset, each.bytes);
    const std::string error =
        errorOf(putInto(image, each.isDos ? "a.do" : "a.po", each.path, std::string(each.size, 1)));
    CAPTURE(error);
    CHECK(contains(error, each.cause));
  }
}

TEST_CASE("catalogs that loop are errors") {
  std::string dos = dosByHand();
  poke(dos, sectorAt(17, 15) + 1, {17, 15});
  for (size_t index = 3; index < 7; ++index)
    poke(dos, kDosEntry + 35 * index, {0xFF});
  CHECK(contains(errorOf(valueOf(Volume::parse(dos, "a.do")).walk("")), "form a loop"));
  std::string proDos = proDosByHand();
  poke(proDos, proDosEntry(2, 2) + 0x11, {2});
  CHECK(contains(errorOf(valueOf(Volume::parse(proDos, "a.po")).walk("")), "the folder SUB leads back"));
}

TEST_CASE("replacing a file frees its space, and only the volume's own folder fills up") {
  std::string image = textOf(valueOf(putInto(proDosByHand(), "a.po", "FORKS", "new", true)));
  CHECK(contains(valueOf(valueOf(Volume::parse(image, "a.po")).summary()), ", 5120 bytes free"));
  image = emptyImage(VolumeKind::ProDos, Layout::threeInch(), "a.po");
  for (int i = 0; i < 50; ++i)
    for (const std::string folder : {"", "D/"})
      image = textOf(valueOf(putInto(image, "a.po", folder + "F" + std::to_string(i), std::to_string(i))));
  CHECK(valueOf(valueOf(Volume::parse(image, "a.po")).read("D/F49")).bytes == "49");
  CHECK(contains(errorOf(putInto(image, "a.po", "MORE", "")), "own folder is full"));
}

TEST_CASE("on .woz and .nib, put changes nothing outside the data fields concerned") {
  for (const std::string name : {"a.woz", "a.nib"}) {
    for (const Encoding encoding : {Encoding::SixAndTwo, Encoding::FiveAndThree}) {
      Disk disk = valueOf(emptyVolume(VolumeKind::Dos, {encoding}, ""));
      putNibble(disk, fiveInchPosition(18), 3, true, 9, 0xAA);
      if (encoding == Encoding::FiveAndThree) // No data field, as after DOS 3.2's INIT.
        putNibble(disk, fiveInchPosition(18), 11, true, 0, 0xFF);
      const Bytes before = valueOf(serializeImage(disk, name));
      const Bytes after = valueOf(putInto(textOf(before), name, "N", randomBytes(200, 1)));
      REQUIRE(after.size() == before.size());
      size_t changed = 0;
      for (size_t i = 0; i < after.size(); ++i)
        changed += after[i] != before[i] ? 1 : 0;
      CHECK(changed <
            600); // One sector of data, and a few nibbles each in its list, the catalog and the VTOC.
      CHECK(valueOf(valueOf(Volume::parse(textOf(after), name)).read("N")).bytes == randomBytes(200, 1));
      CHECK(contains(errorOf(putInto(textOf(before), name, "N", std::string(4000, 1))),
                     "track 18, physical sector 3: invalid data nibble"));
    }
  }
}

TEST_CASE("no mutation of a volume makes put harm a file") {
  uint64_t state = 13;
  for (const bool isDos : {true, false}) {
    const std::string sample =
        isDos ? sampleVolume(VolumeKind::Dos, {}, "a.do") : sampleVolume(VolumeKind::ProDos, {}, "a.po");
    // A byte that differs from the one before is in a structure: the files hold one letter each.
    std::vector<size_t> places;
    for (size_t i = 1; i < sample.size(); ++i)
      if (sample[i] != sample[i - 1])
        places.push_back(i);
    std::map<VolumeOutcome, int> outcomes;
    for (int trial = 0; trial < (isDos ? 200 : 1000); ++trial) {
      std::string image = sample;
      for (int edit = 0; edit <= trial % 3; ++edit)
        image[places[nextRandom(state) % places.size()]] =
            static_cast<char>(nextRandom(state) % (edit % 2 == 0 ? 36 : 256));
      ++outcomes[exerciseVolume(image, isDos ? "a.do" : "a.hdv")];
    }
    CHECK(outcomes[VolumeOutcome::Harmed] == 0);
    CHECK(outcomes[VolumeOutcome::Refused] > 10);
    CHECK(outcomes[VolumeOutcome::Written] > 10);
  }
}
