#include "verifier/media/disk.h"

#include "support/number.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

namespace nibproof::media {

namespace {
constexpr std::array<const char*, kQuartersPerTrack> kFractions = {"", ".25", ".5", ".75"};
} // namespace

size_t nominalCells(DiskKind kind, unsigned position) {
  // 300 rpm, at four cycles of a 1,020,484 Hz clock a cell.
  constexpr size_t kFiveInchCells = 51024;
  // As counted on a disk that a IIgs formatted.
  constexpr std::array<size_t, 5> kZoneCells = {78387, 71576, 65089, 58460, 52099};
  return kind == DiskKind::FiveInch ? kFiveInchCells : kZoneCells[threeInchZone(position / 2)];
}

std::string positionName(DiskKind kind, unsigned position) {
  if (kind == DiskKind::ThreeInch)
    return "track " + std::to_string(position / 2) + " side " + std::to_string(position % 2);
  return "track " + std::to_string(position / kQuartersPerTrack) + kFractions[position % kQuartersPerTrack];
}

std::optional<unsigned> parseQuarterTrack(std::string_view text) {
  const llvm::StringRef whole =
      llvm::StringRef(text).take_until([](char character) { return character == '.'; });
  const llvm::StringRef fraction = llvm::StringRef(text).substr(whole.size()).rtrim('0');
  const unsigned quarter = fraction == "." ? 0 : llvm::find(kFractions, fraction) - kFractions.begin();
  const std::optional<uint64_t> track = parseUnsigned(whole);
  if (!track || *track >= kPositions / kQuartersPerTrack || quarter == kFractions.size())
    return std::nullopt;
  return fiveInchPosition(*track) + quarter;
}

BitTrack& Disk::trackForWriting(unsigned position) {
  if (map_[position] == kUnmapped)
    mapWithNeighbours(position, addRecord({BitTrack(nominalCells(kind_, position))}));
  TrackRecord& record = records_[map_[position]];
  record.flux.clear();
  record.nibbles.clear();
  record.written = true;
  return record.bits;
}

unsigned Disk::addRecord(TrackRecord record) {
  records_.push_back(std::move(record));
  return records_.size() - 1;
}

void Disk::mapWithNeighbours(unsigned position, unsigned record) {
  map(position, record);
  if (kind_ != DiskKind::FiveInch)
    return;
  for (unsigned neighbour : {position - 1, position + 1})
    if (neighbour < kPositions && map_[neighbour] == kUnmapped)
      map(neighbour, record);
}

} // namespace nibproof::media
