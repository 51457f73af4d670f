// A floppy disk: a bit track, or nothing, at each place the head can stand.
//
//   Disk disk(DiskKind::FiveInch);                           // blank, and cheap: tracks appear when written
//   const BitTrack* bits = disk.track(fiveInchPosition(17)); // null: no flux, so the drive reads noise
//   disk.trackForWriting(fiveInchPosition(17)).set(0, true);
//
// As in a WOZ file, several positions may show one track: the head is wider than a quarter track.
#pragma once

#include "verifier/media/bit_track.h"

#include <array>
#include <optional>
#include <string>

namespace nibproof::media {

enum class DiskKind : uint8_t { FiveInch, ThreeInch };

/// A head position is a quarter track on a 5.25 disk, and track * 2 + side on a 3.5 disk.
constexpr unsigned kPositions = 160;
constexpr unsigned kQuartersPerTrack = 4;
constexpr unsigned fiveInchPosition(unsigned track) { return track * kQuartersPerTrack; }
constexpr unsigned threeInchPosition(unsigned track, unsigned side) { return track * 2 + side; }

constexpr unsigned kFiveInchTracks = 35;
constexpr unsigned kThreeInchTracks = 80;
/// A 3.5 disk turns faster in each zone of 16 tracks, and holds one sector fewer.
constexpr unsigned threeInchZone(unsigned track) { return track / 16; }
constexpr unsigned threeInchSectors(unsigned track) { return 12 - threeInchZone(track); }

/// The cells that a drive at its nominal speed writes in one turn.
size_t nominalCells(DiskKind kind, unsigned position);

/// 4 or 2 microseconds, in units of 125 ns.
constexpr uint8_t nominalCellTime(DiskKind kind) { return kind == DiskKind::FiveInch ? 32 : 16; }

/// "track 17", "track 17.25" or "track 17 side 1".
std::string positionName(DiskKind kind, unsigned position);
/// The position of a 5.25 track written as "17", "$11" or "17.25".
std::optional<unsigned> parseQuarterTrack(std::string_view text);

/// A track, and what its image file held beyond the bits, which is saved again until the track is written.
struct TrackRecord {
  BitTrack bits;
  std::vector<uint8_t> flux;    ///< WOZ flux intervals.
  std::vector<uint8_t> nibbles; ///< The bytes of a .nib track.
  bool written = false;
};

/// What a file named .dsk proved to be.
enum class DskFormat : uint8_t { DosOrder, ProDosOrder, D13 };

/// What an image file said besides its tracks, so that saving loses none of it.
struct ImageNotes {
  struct Chunk {
    std::string id;
    std::vector<uint8_t> data;
  };
  std::vector<uint8_t> wozInfo;      ///< The INFO chunk.
  std::vector<Chunk> wozChunks;      ///< META, WRIT and unknown chunks.
  std::vector<uint8_t> twoImgHeader; ///< The header of a .2mg file.
  std::vector<uint8_t> twoImgComment;
  std::vector<uint8_t> twoImgCreatorData;
  unsigned blankSides = 2; ///< Of a 3.5 disk that has no track to tell by.
  DskFormat dskFormat = DskFormat::DosOrder;
};

class Disk {
public:
  /// A disk with no flux on it.
  explicit Disk(DiskKind kind = DiskKind::FiveInch) : cellTime(nominalCellTime(kind)), kind_(kind) {
    map_.fill(kUnmapped);
  }

  DiskKind kind() const { return kind_; }

  /// The track under the head, never of length 0, or null where there is no flux.
  /// Pointers and references to tracks last until the next trackForWriting, setTrack or addRecord.
  const BitTrack* track(unsigned position) const {
    const std::optional<unsigned> index = recordAt(position);
    return index ? &records_[*index].bits : nullptr;
  }

  /// The track that a write at `position` changes. A track that several positions show changes for them
  /// all. Where there is none, an empty one of nominal length appears, on a 5.25 disk also at each
  /// neighbouring quarter track that had none. Write protection is the drive's business, not checked here.
  BitTrack& trackForWriting(unsigned position);

  /// Replaces the track at `position`, by the same rules.
  void setTrack(unsigned position, BitTrack bits) { trackForWriting(position) = std::move(bits); }

  /// For image formats: the tracks themselves, and which one each position shows.
  std::span<const TrackRecord> records() const { return records_; }
  std::optional<unsigned> recordAt(unsigned position) const {
    if (position >= kPositions || map_[position] == kUnmapped)
      return std::nullopt;
    return map_[position];
  }
  TrackRecord& record(unsigned index) { return records_[index]; }
  unsigned addRecord(TrackRecord record);
  void map(unsigned position, unsigned record) { map_[position] = record; }
  /// Maps the position, and on a 5.25 disk each unmapped neighbour.
  void mapWithNeighbours(unsigned position, unsigned record);

  bool writeProtected = false;
  uint8_t cellTime; ///< The length of a cell as the image gives it, in units of 125 ns.
  ImageNotes notes;

private:
  static constexpr uint16_t kUnmapped = 0xFFFF;

  DiskKind kind_;
  std::array<uint16_t, kPositions> map_;
  std::vector<TrackRecord> records_;
};

} // namespace nibproof::media
