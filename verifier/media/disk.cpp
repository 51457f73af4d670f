#include "verifier/media/disk.h"

namespace nibproof {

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
  constexpr std::array<const char*, kQuartersPerTrack> kFractions = {"", ".25", ".5", ".75"};
  return "track " + std::to_string(position / kQuartersPerTrack) + kFractions[position % kQuartersPerTrack];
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

} // namespace nibproof
