// Finds the standard sectors on a track, damaged ones too.
//
//   for (const Sector& sector : findSectors(disk, fiveInchPosition(17)))
//     if (sector.fault().empty())
//       use(sector.number, sector.data);
#pragma once

#include "verifier/media/disk.h"
#include "verifier/media/gcr.h"
#include "verifier/media/nibbles.h"

namespace nibproof::media {

/// An address or data field, prologue and epilogue included, as a stretch of a track's nibbles.
struct Field {
  size_t first = 0;
  size_t count = 0; ///< It may run on past the last nibble to the first.
  bool checksumGood = false;
  bool epilogueGood = false;
  std::optional<size_t> firstInvalid; ///< A nibble that the code lacks, counted from after the prologue.
};

struct Sector {
  Encoding encoding = Encoding::SixAndTwo;
  unsigned volume = 0; ///< On a 3.5 disk, the format value.
  unsigned track = 0;
  unsigned side = 0;
  unsigned number = 0; ///< As the address field has it: the physical sector.
  Field address;
  std::optional<Field> dataField;
  bool dataNumberGood = true; ///< A 3.5 data field repeats the sector's number.
  std::vector<uint8_t> data;  ///< 256 or 512 bytes, whatever the checksum says; empty with no data field.
  std::vector<uint8_t> tags;  ///< 3.5 only.

  /// What would stop an operating system from reading it, such as "bad data checksum"; empty if nothing.
  std::string fault() const;
  /// DOS 3.2 formats a disk with address fields alone.
  bool neverWritten() const {
    return encoding == Encoding::FiveAndThree && !dataField && address.checksumGood;
  }
};

/// In the order in which they pass the head.
std::vector<Sector> findSectors(std::span<const Nibble> nibbles, DiskKind kind);
std::vector<Sector> findSectors(const Disk& disk, unsigned position);

/// The first sector with that number and no fault, else the first with that number, else null.
const Sector* sectorNumbered(std::span<const Sector> sectors, unsigned number);

} // namespace nibproof::media
