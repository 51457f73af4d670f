// Reading and writing image files: what is kept, what is refused, and damaged files.
#include "tests/media/helpers.h"

using namespace nibproof;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

constexpr size_t kDskBytes = 143360;

std::string littleEndian(size_t value, size_t width) {
  std::string text;
  for (; text.size() < width; value >>= 8)
    text += static_cast<char>(value);
  return text;
}

std::string chunk(const std::string& id, const std::string& data) {
  return id + littleEndian(data.size(), 4) + data;
}

std::string padded(std::string text, size_t size, char filler = 0) {
  text.resize(size, filler);
  return text;
}

/// With a CRC of 0, which stands for none.
std::string woz(char version, const std::string& chunks) {
  return padded(std::string("WOZ") + version + "\xFF\n\r\n", 12) + chunks;
}

std::string mapOf(size_t slot, char record) {
  return padded(std::string(slot, '\xFF') + record, 160, '\xFF');
}

Disk parsed(const std::string& file, const std::string& name) {
  return valueOf(parseImage(bytesOf(file), name));
}
std::string saved(const Disk& disk, const std::string& name) {
  return textOf(valueOf(serializeImage(disk, name)));
}

std::string patched(std::string file, size_t offset, const std::string& bytes) {
  return file.replace(offset, bytes.size(), bytes);
}

std::string twoImg(unsigned format, uint32_t flags, const std::string& data, const std::string& comment) {
  return padded("2IMGtest" + littleEndian(64, 2) + littleEndian(1, 2) + littleEndian(format, 4) +
                    littleEndian(flags, 4) + littleEndian(format == 1 ? data.size() / 512 : 0, 4) +
                    littleEndian(64, 4) + littleEndian(data.size(), 4) +
                    littleEndian(comment.empty() ? 0 : 64 + data.size(), 4) + littleEndian(comment.size(), 4),
                64) +
         data + comment;
}

} // namespace

TEST_CASE("sector images survive every format that can hold them") {
  struct Trip {
    const char* name;
    size_t size;
    std::vector<const char*> through;
  };
  const Trip trips[] = {{"a.dsk", kDskBytes, {"b.woz", "b.po", "b.do", "b.nib", "b.2mg"}},
                        {"A.DO", 40 * 4096, {"b.woz", "b.nib"}},
                        {"a.d13", 116480, {"b.woz", "b.nib"}},
                        {"a.po", 819200, {"b.woz", "b.2mg"}},
                        {"a.po", 409600, {"b.woz"}}};
  for (const Trip& trip : trips) {
    const std::string file = randomBytes(trip.size, 1);
    const Disk disk = parsed(file, trip.name);
    for (const char* middle : trip.through) {
      CAPTURE(trip.name, trip.size, middle);
      CHECK((saved(parsed(saved(disk, middle), middle), trip.name) == file));
    }
  }
}

TEST_CASE("a .dsk in ProDOS order is known by its directory, and saved in that order") {
  std::string proDos(kDskBytes, 0);
  for (size_t block = 2; block <= 5; ++block)
    proDos =
        patched(proDos, block * 512,
                littleEndian(block == 2 ? 0 : block - 1, 2) + littleEndian(block == 5 ? 0 : block + 1, 2));
  std::string dos(kDskBytes, 0);
  for (size_t sector = 2; sector <= 15; ++sector)
    dos = patched(dos, (17 * 16 + sector) * 256 + 1, {17, static_cast<char>(sector - 1)});

  for (const Disk& disk : {parsed(proDos, "a.po"), parsed(dos, "a.do")}) {
    for (const char* order : {"a.do", "a.po"}) {
      const Disk reloaded = parsed(saved(disk, order), "a.dsk");
      CHECK((*reloaded.track(0) == *disk.track(0) && *reloaded.track(68) == *disk.track(68)));
      CHECK((saved(reloaded, "a.dsk") == saved(disk, order)));
    }
  }
}

TEST_CASE("WOZ1 tracks land on the right positions") {
  const std::string record =
      padded(padded("\xD5\xAA\x96", 6646) + littleEndian(3, 2) + littleEndian(23, 2), 6656);
  for (const auto& [type, slot, position] : {std::array<unsigned, 3>{1, 69, 69}, {2, 83, 7}}) {
    const Disk disk = parsed(woz('1', chunk("INFO", padded({1, static_cast<char>(type), 1}, 60)) +
                                          chunk("TMAP", mapOf(slot, 0)) + chunk("TRKS", record)),
                             "misnamed.dsk");
    for (const Disk& each : {disk, parsed(saved(disk, "b.woz"), "b.woz")}) {
      CHECK(each.writeProtected);
      REQUIRE(each.track(position) != nullptr);
      CHECK(*each.track(position) == BitTrack(Bytes{0xD5, 0xAA, 0x96}, 23));
      CHECK(each.track(position + 1) == nullptr);
    }
  }
}

TEST_CASE("flux is read as bits, and stays flux until it is written") {
  const std::string flux = "\x20\x41\x5E\xFF\x21";
  const std::string info =
      patched(padded("\3\1", 60), 39, "\x20" + std::string(6, 0) + littleEndian(4, 2) + littleEndian(1, 2));
  const std::string file = woz(
      '2',
      chunk("INFO", info) + chunk("TMAP", std::string(160, '\xFF')) +
          chunk("TRKS", padded(littleEndian(3, 2) + littleEndian(1, 2) + littleEndian(flux.size(), 4), 1280) +
                            padded(flux, 512)) +
          chunk("FLUX", mapOf(4, 0)));
  Disk disk = parsed(file, "a.woz");
  CHECK(*disk.track(4) == BitTrack(Bytes{0b10100100, 0b00000010}, 15));
  CHECK((saved(disk, "a.woz").substr(1536) == file.substr(1536)));
  disk.trackForWriting(4).set(1, true);
  CHECK(!contains(saved(disk, "a.woz"), "FLUX"));
  CHECK(parsed(saved(disk, "a.woz"), "a.woz").track(4)->get(1));
}

TEST_CASE("saving a WOZ changes only the written track and the CRC") {
  const std::string extras = chunk("META", "title\tOnly copy\n") + chunk("ZZZZ", "anything");
  std::string file = patched(saved(randomDisk({}, 2), "a.woz"), 8, std::string(4, 0)) + extras;
  file = patched(file, 25, "Applesauce");
  Disk disk = parsed(file, "a.woz");
  disk.trackForWriting(fiveInchPosition(2)).set(800, !disk.track(fiveInchPosition(2))->get(800));
  file[1536 + 2 * 13 * 512 + 100] ^= static_cast<char>(0x80);
  CHECK((saved(disk, "a.woz").substr(12) == file.substr(12)));
}

TEST_CASE("a .nib keeps its other tracks byte for byte, and a .2mg its header and comment") {
  std::string nib = saved(randomDisk({}, 3), "a.nib");
  nib = patched(nib, 0, randomBytes(6656, 4));
  Disk disk = parsed(nib, "a.nib");
  disk.setTrack(fiveInchPosition(34), formatTrack({}, 34, 0, Bytes(4096, 7)));
  const std::string after = saved(disk, "a.nib");
  CHECK((after.substr(0, 34 * 6656) == nib.substr(0, 34 * 6656)));
  CHECK(findSectors(parsed(after, "a.nib"), fiveInchPosition(34)).at(5).data == Bytes(256, 7));

  for (const std::string& file :
       {twoImg(0, 0x80000107, randomBytes(kDskBytes, 5), "a comment"),
        twoImg(1, 0x80000107, randomBytes(kDskBytes, 5), ""), twoImg(2, 0x80000000, nib, "x")}) {
    disk = parsed(file, "a.2mg");
    CHECK(disk.writeProtected);
    CHECK(findSectors(disk, fiveInchPosition(1)).at(0).volume == (file[12] == 2 ? 254U : 7U));
    CHECK((saved(disk, "a.2mg") == file));
  }
}

TEST_CASE("a format that cannot hold the disk is refused with the reason") {
  const Disk good = formattedDisk({});
  const auto refusal = [&](const std::string& name, auto change) {
    Disk disk = good;
    change(disk);
    return errorOf(serializeImage(disk, name));
  };
  CHECK(refusal("a.dsk", [](Disk& disk) { putNibble(disk, 68, 3, true, 9, 0x97); }) ==
        "cannot write a.dsk: track 17 sector 3: bad data checksum; a .woz file holds any disk");
  CHECK(contains(refusal("a.po", [](Disk& disk) { putNibble(disk, 4, 9, false, 2, 0x97); }),
                 "track 1 has no sector 9"));
  CHECK(contains(refusal("a.2mg", [&](Disk& disk) { disk.setTrack(4, *good.track(8)); }),
                 "track 1 sector 0 says that it is on track 2"));
  CHECK(contains(refusal("a.dsk", [](Disk& disk) { disk = Disk(); }), "track 0 is blank"));
  CHECK(contains(refusal("a.d13", [](Disk&) {}), "track 0 is in 16-sector format"));
  CHECK(
      contains(refusal("a.dsk", [](Disk& disk) { disk = formattedDisk({Encoding::FiveAndThree}); }), ".d13"));
  CHECK(contains(refusal("a.nib", [](Disk& disk) { disk = Disk(DiskKind::ThreeInch); }),
                 "holds only 5.25 disks"));
  CHECK(contains(refusal("a.img", [](Disk&) {}), "must end in .woz"));
  for (const char* name : {"a.dsk", "a.nib"})
    CHECK(contains(refusal(name, [](Disk& disk) { disk.trackForWriting(10); }),
                   "no place for the data on track 2.5"));
  CHECK(contains(refusal("a.nib", [](Disk& disk) { disk.setTrack(0, BitTrack(Bytes(6000, 0xAA), 48000)); }),
                 "track 0 has no gap of syncs"));
}

TEST_CASE("details that a format drops are reported") {
  Disk disk = formattedDisk({Encoding::SixAndTwo, 35, 1, 9});
  disk.writeProtected = true;
  disk.map(fiveInchPosition(35), disk.addRecord({BitTrack(100)}));
  Omissions omissions;
  valueOf(serializeImage(disk, "a.dsk", &omissions));
  CHECK(omissions == Omissions{"the write protection", "flux with no standard sectors on track 35",
                               "the volume number, 9"});
}

TEST_CASE("a damaged image gets an error that names the file and the cause") {
  const std::string good = saved(formattedDisk({Encoding::SixAndTwo, 1}), "a.woz");
  const std::string unchecked = patched(good, 8, std::string(4, 0));
  const std::string mg = twoImg(1, 0, std::string(kDskBytes, 0), "comment");
  const std::array<std::string, 3> cases[] = {
      {"a.woz", "", "the file is empty"},
      {"a.woz", good.substr(0, 7), "truncated"},
      {"a.woz", good.substr(0, 83), "truncated"},
      {"a.woz", good.substr(0, good.size() - 1),
       "truncated: the TRKS chunk needs 7936 bytes and 7935 are left"},
      {"a.woz", good.substr(0, 248), "bad CRC"},
      {"a.woz", patched(good, 2000, "?"), "bad CRC"},
      {"a.woz", patched(good, 4, "\x7F"), "7-bit transfer"},
      {"a.woz", patched(good, 3, "9"), "not a WOZ file"},
      {"a.woz", unchecked.substr(0, 248), "no TRKS chunk"},
      {"a.woz", unchecked + unchecked.substr(80, 168), "two TMAP chunks"},
      {"a.woz", patched(unchecked, 21, "\3"), "disk type is 3"},
      {"a.woz", patched(unchecked, 92, "\xA0"), "track 1 is mapped to track record 160"},
      {"a.woz", patched(unchecked, 256, "\x04"), "track record 0 lies outside the file"},
      {"a.woz", patched(unchecked, 263, "\xFF"), "more bits than it has room for"},
      {"a.dsk", std::string(kDskBytes - 1, 0), "wrong size: 143359 bytes"},
      {"a.dsk", "\x1F\x8B\x08 and so on", "gunzip"},
      {"a.do", std::string(819200, 0), "wrong size"},
      {"a.d13", std::string(kDskBytes, 0), "116480"},
      {"a.nib", std::string(kDskBytes, 0), "232960"},
      {"a.2mg", mg.substr(0, 40), "truncated"},
      {"a.2mg", mg.substr(0, 4000), "truncated: its disk data"},
      {"a.2mg", mg.substr(0, mg.size() - 1), "truncated: its comment"},
      {"a.2mg", patched(mg, 12, "\7"), "image format is 7"},
      {"a.2mg", std::string(kDskBytes, 0), "does not start with 2IMG"},
      {"a.txt", "hello", "must end in"}};
  for (const auto& [name, file, cause] : cases) {
    const std::string error = errorOf(parseImage(bytesOf(file), name));
    CAPTURE(error, cause);
    CHECK((error.rfind(name + ": ", 0) == 0 && contains(error, cause)));
  }
}
