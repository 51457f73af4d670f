#include "support/hex.h"
#include "verifier/media/woz.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/CRC.h>

#include <map>

namespace nibproof::media::image {
namespace {

using namespace woz;

// TRKS of WOZ1: records of one size, the bits first.
constexpr size_t kOldRecordBytes = 6656;
constexpr size_t kOldBitBytes = 6646;
constexpr Number kOldBitCount{6648, 2};

/// Ten times any real track; it bounds the memory that a damaged file can ask for.
constexpr size_t kMostCells = 800'000;

/// Flux is a byte for each reversal, giving the time since the last; 255 adds to the next byte.
BitTrack bitsFromFlux(ByteSpan flux, unsigned cellTime) {
  BitTrack bits;
  size_t time = 0;
  for (uint8_t interval : flux) {
    time += interval;
    if (interval == 255)
      continue;
    for (size_t cells = (time + cellTime / 2) / cellTime; cells > 1 && bits.size() <= kMostCells; --cells)
      bits.append(0, 1);
    bits.append(1, 1);
    time = 0;
  }
  return bits;
}

class Reader {
public:
  explicit Reader(ByteSpan file) : file_(file), old_(startsWith(file, "WOZ1")) {}

  llvm::Expected<Disk> read() {
    for (auto step : {&Reader::readChunks, &Reader::checkCrc, &Reader::readInfo, &Reader::readTracks})
      if (llvm::Error error = (this->*step)())
        return error;
    return std::move(disk_);
  }

private:
  llvm::Error readChunks() {
    if (file_.size() < kHeaderBytes)
      return failure("truncated: it ends inside the WOZ header");
    if (!startsWith(file_.subspan(kIdBytes), kGuard))
      return failure("the WOZ header is damaged, as by a text-mode or 7-bit transfer");
    for (ByteSpan rest = file_.subspan(kHeaderBytes); !rest.empty();) {
      if (std::all_of(rest.begin(), rest.end(), [](uint8_t byte) { return byte == 0; }))
        break;
      if (rest.size() < kChunkHeaderBytes)
        return failure("truncated: it ends inside a chunk header");
      const std::string id(rest.begin(), rest.begin() + kIdBytes);
      if (!std::all_of(id.begin(), id.end(), llvm::isPrint))
        return failure("damaged: no chunk starts at offset " + llvm::Twine(file_.size() - rest.size()));
      const size_t size = kChunkSize.get(rest);
      rest = rest.subspan(kChunkHeaderBytes);
      if (size > rest.size())
        return failure("truncated: the " + id + " chunk needs " + llvm::Twine(size) + " bytes and " +
                       llvm::Twine(rest.size()) + " are left");
      if (id != "INFO" && id != "TMAP" && id != "TRKS" && id != "FLUX")
        otherChunks_.push_back({id, copyOf(rest.first(size))});
      else if (!chunks_.emplace(id, rest.first(size)).second)
        return failure("it has two " + id + " chunks");
      rest = rest.subspan(size);
    }
    return llvm::Error::success();
  }

  llvm::Error checkCrc() {
    const uint32_t stored = kCrc.get(file_);
    const uint32_t actual =
        llvm::crc32(llvm::ArrayRef<uint8_t>(file_.data() + kHeaderBytes, file_.size() - kHeaderBytes));
    if (stored != 0 && stored != actual) // 0 means that the writer did not compute one.
      return failure("bad CRC: the header has " + hexDigits(stored, 8) + " and the contents give " +
                     hexDigits(actual, 8) + ", so the file is damaged or cut short");
    return llvm::Error::success();
  }

  llvm::Error require(const std::string& id, size_t size) const {
    const auto found = chunks_.find(id);
    if (found == chunks_.end())
      return failure("it has no " + id + " chunk");
    if (found->second.size() < size)
      return failure("its " + id + " chunk has " + llvm::Twine(found->second.size()) + " bytes, not " +
                     llvm::Twine(size));
    return llvm::Error::success();
  }

  llvm::Error readInfo() {
    if (llvm::Error error = require("INFO", kInfoBytes))
      return error;
    const ByteSpan info = chunks_["INFO"];
    const unsigned type = kDiskType.get(info);
    if (type != kFiveInchType && type != kThreeInchType)
      return failure("its disk type is " + llvm::Twine(type) + ", neither 1 (5.25) nor 2 (3.5)");
    disk_ = Disk(type == kFiveInchType ? DiskKind::FiveInch : DiskKind::ThreeInch);
    disk_.writeProtected = kProtected.get(info) != 0;
    if (kVersion.get(info) >= 2 && kCellTime.get(info) != 0)
      disk_.cellTime = kCellTime.get(info);
    disk_.notes.wozInfo = copyOf(info.first(kInfoBytes));
    disk_.notes.wozChunks = std::move(otherChunks_);
    return llvm::Error::success();
  }

  llvm::Expected<TrackRecord> oldRecord(size_t number) {
    const ByteSpan record = chunks_["TRKS"].subspan(number * kOldRecordBytes, kOldRecordBytes);
    if (kOldBitCount.get(record) > kOldBitBytes * 8)
      return failure("claims more bits than it has room for");
    return TrackRecord{BitTrack(record, kOldBitCount.get(record))};
  }

  llvm::Expected<TrackRecord> record(size_t number, bool isFlux) {
    const ByteSpan entry = chunks_["TRKS"].subspan(number * kEntryBytes);
    const size_t length = kLength.get(entry);
    if (length == 0)
      return TrackRecord{};
    const size_t offset = kFirstBlock.get(entry) * kBlockBytes;
    const size_t bytes = isFlux ? length : (length + 7) / 8;
    if (bytes > kBlockCount.get(entry) * kBlockBytes)
      return failure("claims more bits than it has room for");
    if (offset == 0 || !holds(file_, offset, bytes))
      return failure("lies outside the file");
    const ByteSpan data = file_.subspan(offset, bytes);
    TrackRecord result;
    if (length <= kMostCells)
      result = isFlux ? TrackRecord{bitsFromFlux(data, disk_.cellTime), copyOf(data)}
                      : TrackRecord{{data, length}};
    if (length > kMostCells || result.bits.size() > kMostCells)
      return failure("is far longer than a turn of the disk");
    return result;
  }

  llvm::Error readTracks() {
    const bool hasFlux = !old_ && chunks_.count("FLUX") != 0;
    if (llvm::Error error = require("TMAP", kPositions))
      return error;
    if (llvm::Error error = require("TRKS", old_ ? 0 : kRecords * kEntryBytes))
      return error;
    if (llvm::Error error = hasFlux ? require("FLUX", kPositions) : llvm::Error::success())
      return error;
    const ByteSpan fluxMap = hasFlux ? chunks_["FLUX"].first(kPositions) : ByteSpan();

    // A record's index in the disk, unless it is empty.
    std::vector<std::optional<unsigned>> indexes(
        old_ ? std::min(kRecords, chunks_["TRKS"].size() / kOldRecordBytes) : kRecords);
    for (size_t number = 0; number < indexes.size(); ++number) {
      const bool isFlux = std::find(fluxMap.begin(), fluxMap.end(), number) != fluxMap.end();
      llvm::Expected<TrackRecord> track = old_ ? oldRecord(number) : record(number, isFlux);
      if (!track)
        return failure("track record " + llvm::Twine(number) + " " + llvm::toString(track.takeError()));
      if (track->bits.size() != 0)
        indexes[number] = disk_.addRecord(std::move(*track));
    }

    for (unsigned slot = 0; slot < kPositions; ++slot) {
      const uint8_t number = hasFlux && fluxMap[slot] != kNoRecord ? fluxMap[slot] : chunks_["TMAP"][slot];
      if (number == kNoRecord)
        continue;
      const bool bySide = old_ && disk_.kind() == DiskKind::ThreeInch;
      const unsigned position =
          bySide ? threeInchPosition(slot % kThreeInchTracks, slot / kThreeInchTracks) : slot;
      if (number >= indexes.size())
        return failure(positionName(disk_.kind(), position) + " is mapped to track record " +
                       llvm::Twine(unsigned{number}) + ", which does not exist");
      if (const std::optional<unsigned> index = indexes[number])
        disk_.map(position, *index);
    }
    return llvm::Error::success();
  }

  ByteSpan file_;
  bool old_;
  std::map<std::string, ByteSpan> chunks_;
  std::vector<ImageNotes::Chunk> otherChunks_;
  Disk disk_;
};

} // namespace

bool isWoz(ByteSpan file) { return startsWith(file, "WOZ1") || startsWith(file, "WOZ2"); }

llvm::Expected<Disk> readWoz(ByteSpan file) { return Reader(file).read(); }

} // namespace nibproof::media::image
