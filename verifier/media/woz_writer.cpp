#include "verifier/media/woz.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/Support/CRC.h>

namespace nibproof::media::image {
namespace {

using namespace woz;

/// The format fixes the places of INFO, TMAP and TRKS, so that the tracks start at this block.
constexpr size_t kFirstTrackBlock = 3;

void appendChunk(Bytes& file, std::string_view id, ByteSpan data) {
  const size_t start = file.size();
  append(file, id);
  file.resize(start + kChunkHeaderBytes);
  kChunkSize.set(std::span(file).subspan(start), data.size());
  append(file, data);
}

/// The loaded file's INFO, or a new one, brought up to version 2 and to the disk's present state.
Bytes infoOf(const Disk& disk) {
  Bytes info = disk.notes.wozInfo;
  const bool threeInch = disk.kind() == DiskKind::ThreeInch;
  if (info.empty()) {
    constexpr std::string_view kName = "nibproof";
    info.resize(kInfoBytes);
    std::fill(std::copy(kName.begin(), kName.end(), &info[kCreator]), &info[kSides.offset], ' ');
  }
  if (kVersion.get(info) < 2) {
    std::fill(info.begin() + kSides.offset, info.end(), 0);
    kVersion.set(info, 2);
  }
  bool upperSide = false;
  for (unsigned track = 0; threeInch && track < kThreeInchTracks; ++track)
    upperSide |= disk.track(threeInchPosition(track, 1)) != nullptr;
  if (upperSide || kSides.get(info) == 0)
    kSides.set(info, upperSide ? 2 : threeInch && disk.records().empty() ? disk.notes.blankSides : 1);
  kDiskType.set(info, threeInch ? kThreeInchType : kFiveInchType);
  kProtected.set(info, disk.writeProtected ? 1 : 0);
  kCellTime.set(info, disk.cellTime);
  return info;
}

/// The records to save, in order. One that no position shows is kept as long as the table has room.
std::vector<unsigned> savedRecords(const Disk& disk) {
  std::vector<bool> shown(disk.records().size());
  for (unsigned position = 0; position < kPositions; ++position)
    if (const std::optional<unsigned> index = disk.recordAt(position))
      shown[*index] = true;
  size_t room = kRecords - std::count(shown.begin(), shown.end(), true);
  std::vector<unsigned> saved;
  for (unsigned index = 0; index < shown.size(); ++index) {
    if (!shown[index] && room == 0)
      continue;
    room -= shown[index] ? 0 : 1;
    saved.push_back(index);
  }
  return saved;
}

} // namespace

Bytes writeWoz(const Disk& disk) {
  Bytes bitMap(kPositions, kNoRecord);
  Bytes fluxMap(kPositions, kNoRecord);
  Bytes tracks(kRecords * kEntryBytes);
  size_t nextBlock = kFirstTrackBlock;
  size_t largestBits = 0;
  size_t largestFlux = 0;

  const std::vector<unsigned> saved = savedRecords(disk);
  for (size_t number = 0; number < saved.size(); ++number) {
    const TrackRecord& record = disk.records()[saved[number]];
    const bool isFlux = !record.flux.empty();
    for (unsigned position = 0; position < kPositions; ++position)
      if (disk.recordAt(position) == saved[number])
        (isFlux ? fluxMap : bitMap)[position] = number;

    const ByteSpan data = isFlux ? ByteSpan(record.flux) : record.bits.packed();
    const size_t blocks = (data.size() + kBlockBytes - 1) / kBlockBytes;
    const auto entry = std::span(tracks).subspan(number * kEntryBytes);
    kFirstBlock.set(entry, nextBlock);
    kBlockCount.set(entry, blocks);
    kLength.set(entry, isFlux ? data.size() : record.bits.size());
    append(tracks, data);
    tracks.resize(tracks.size() + blocks * kBlockBytes - data.size());
    nextBlock += blocks;
    size_t& largest = isFlux ? largestFlux : largestBits;
    largest = std::max(largest, blocks);
  }

  Bytes info = infoOf(disk);
  kLargestTrack.set(info, largestBits);
  kFluxBlock.set(info, largestFlux != 0 ? nextBlock : 0);
  kLargestFluxTrack.set(info, largestFlux);
  if (largestFlux != 0 && kVersion.get(info) < 3)
    kVersion.set(info, 3);

  Bytes file;
  append(file, std::string_view("WOZ2"));
  append(file, kGuard);
  file.resize(kHeaderBytes);
  appendChunk(file, "INFO", info);
  appendChunk(file, "TMAP", bitMap);
  appendChunk(file, "TRKS", tracks);
  if (largestFlux != 0)
    appendChunk(file, "FLUX", fluxMap);
  for (const ImageNotes::Chunk& chunk : disk.notes.wozChunks)
    appendChunk(file, chunk.id, chunk.data);
  kCrc.set(file, llvm::crc32(llvm::ArrayRef<uint8_t>(file).drop_front(kHeaderBytes)));
  return file;
}

} // namespace nibproof::media::image
