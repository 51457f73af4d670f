// The 5.25 routines on whole disks, with floptool to make and judge the images.
#include "asm/dialect/assemble.h"
#include "tests/stdlib/rig.h"
#include "tests/support/images.h"
#include "tests/support/paths.h"
#include "verifier/media/format.h"
#include "verifier/media/image.h"

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

constexpr size_t kDskBytes = 143360;
/// Not on a page boundary, which the routines must not need.
constexpr uint16_t kBuffer = 0x4081;

Rig libraryWith(Disk disk, double speedPercent = 0) {
  static const Assembly assembly = assembler::assemble(projectPath("stdlib/selftest/floppy.s"), {});
  MachineConfig config;
  config.disk = std::move(disk);
  config.speedPercent = speedPercent;
  Rig rig(assembly, std::move(config));
  rig.put(rig.valueOf("BUFPTR"), {static_cast<char>(kBuffer & 0xFF), kBuffer >> 8});
  return rig;
}

/// Calls `visit` with each track, physical sector and offset in a file, by the library's own skew table.
template <typename Visit>
void forEachSector(const Rig& rig, const std::string& skewTable, Visit visit) {
  const std::string skew = rig.get(rig.valueOf(skewTable), 16);
  for (unsigned track = 0; track < kFiveInchTracks; ++track)
    for (unsigned step = 0; step < 16; ++step) {
      const unsigned physical = step * 3 % 16;
      visit(track, physical, (track * 16 + skew.find(static_cast<char>(physical))) * kSectorBytes);
    }
}

void writeAll(Rig& rig, const std::string& data) {
  forEachSector(rig, "DOSSKEW", [&](unsigned track, unsigned sector, size_t offset) {
    rig.put(kBuffer, data.substr(offset, kSectorBytes));
    REQUIRE(rig.call("WRITESECT", track, sector) == 0);
  });
}

std::string asFloptoolReadsIt(const Rig& rig) {
  const Sandbox box;
  REQUIRE(llvm::toString(saveDisk(*rig.machine.disk(), box.path("a.woz"))).empty());
  return floptool(box, "woz", "a2_16sect_dos", "a.woz", "a.dsk");
}

Disk madeByFloptool(const std::string& data, const std::string& format) {
  const Sandbox box;
  box.write("a.dsk", data);
  floptool(box, format, "woz", "a.dsk", "a.woz");
  return llvm::cantFail(loadDisk(box.path("a.woz")));
}

std::vector<uint8_t> wozOf(const Disk& disk) { return llvm::cantFail(serializeImage(disk, "a.woz")); }

} // namespace

TEST_CASE("a blank disk is formatted and filled, and floptool reads the data") {
  if (!haveFloptool())
    return;
  Rig rig = libraryWith(Disk());
  for (unsigned track = 0; track < kFiveInchTracks; ++track) {
    rig.call("SEEK", track);
    REQUIRE(rig.call("FMTTRACK", track, kDefaultVolume) == 0);
  }
  const std::string data = randomBytes(kDskBytes, 1);
  writeAll(rig, data);
  CHECK((asFloptoolReadsIt(rig) == data));
  CHECK(rig.machine.hazards().empty());
}

TEST_CASE("floptool's image is read and rewritten with the drive 2% fast and 2% slow") {
  if (!haveFloptool())
    return;
  const double speed = GENERATE(2.0, -2.0);
  const bool proDos = speed < 0;
  const std::string data = randomBytes(kDskBytes, 2);
  Rig rig = libraryWith(madeByFloptool(data, proDos ? "a2_16sect_prodos" : "a2_16sect_dos"), speed);
  std::string found(kDskBytes, 0);
  forEachSector(rig, proDos ? "PROSKEW" : "DOSSKEW", [&](unsigned track, unsigned sector, size_t offset) {
    REQUIRE(rig.call("READSECT", track, sector) == 0);
    found.replace(offset, kSectorBytes, rig.get(kBuffer, kSectorBytes));
  });
  CHECK((found == data));

  const std::string other = randomBytes(kDskBytes, 3);
  writeAll(rig, other);
  CHECK((asFloptoolReadsIt(rig) == other));
}

TEST_CASE("a failure returns its error and changes neither the disk nor the buffer") {
  Disk locked = formattedDisk({});
  locked.writeProtected = true;
  // A sector of zeros is all $96. This makes one nibble of sector 0 a $97.
  Disk damaged = formattedDisk({});
  damaged.trackForWriting(fiveInchPosition(2)).set(1212 + 100 * 8 + 7, true);
  const struct {
    Disk disk;
    const char* routine;
    const char* error;
  } cases[] = {{locked, "WRITESECT", "ERRPROT"},   {locked, "FMTTRACK", "ERRPROT"},
               {locked, "WRADDR", "ERRPROT"},      {locked, "WRDATA", "ERRPROT"},
               {Disk(), "WRITESECT", "ERRNOADDR"}, {Disk(), "READSECT", "ERRNOADDR"},
               {damaged, "READSECT", "ERRCHECK"}};
  for (const auto& [disk, routine, error] : cases) {
    const std::string name = routine;
    CAPTURE(name);
    Rig rig = libraryWith(disk);
    const std::string data = randomBytes(kSectorBytes, 4);
    rig.put(kBuffer, data);
    CHECK(rig.call(routine, 2, 0) == rig.valueOf(error));
    rig.machine.finish();
    CHECK((wozOf(*rig.machine.disk()) == wozOf(disk)));
    CHECK((rig.get(kBuffer, kSectorBytes) == data));
    CHECK(!rig.machine.q7());
  }
}

TEST_CASE("both seeks reach every distance, and RECAL track 0 from anywhere") {
  for (const char* seek : {"HALFMOVE", "SEEKHALF"}) {
    Rig rig = libraryWith(Disk());
    for (unsigned distance : {1, 2, 3, 4, 7, 14, 15, 16, 17, 68}) {
      for (unsigned halfTrack : {distance, 0U}) {
        rig.call(seek, halfTrack);
        CHECK(rig.machine.position() == halfTrack * 2);
      }
    }
    CHECK(rig.machine.hazards().empty());
  }
  const Assembly assembly = assembler::assemble(projectPath("stdlib/selftest/floppy.s"), {});
  for (unsigned position : {0, 1, 2, 3, 4, 5, 6, 7, 136, 153, 154, 155, 156, 157, 158, 159}) {
    MachineConfig config;
    config.position = position;
    Rig rig(assembly, config);
    rig.call("RECAL");
    CHECK(rig.machine.position() == 0);
  }
}
