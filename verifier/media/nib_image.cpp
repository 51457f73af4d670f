// .nib: 6,656 nibbles for each whole track, with nothing to tell a sync from any other $FF.
#include "verifier/media/image_formats.h"
#include "verifier/media/nibbles.h"

namespace nibproof::media::image {
namespace {

constexpr size_t kTrackNibbles = 6656;
/// Four syncs bring a reader into step; a gap keeps one more.
constexpr size_t kShortestGap = 5;

/// The $FF nibbles just ahead of a prologue become syncs again, or a reader could never find its step.
/// Only so many of them, since DOS 3.2 fills whole sectors with $FF and the track would grow too long.
BitTrack bitsFromNibbles(ByteSpan nibbles) {
  constexpr size_t kMostSyncs = 16;
  std::vector<bool> isSync(nibbles.size());
  size_t wanted = 0;
  for (size_t i = 2 * nibbles.size(); i-- > 0;) {
    const size_t index = i % nibbles.size();
    isSync[index] = wanted > 0 && nibbles[index] == kSyncNibble;
    wanted = isSync[index] ? wanted - 1 : nibbles[index] == kDataPrologue[0] ? kMostSyncs : 0;
  }
  BitTrack bits;
  for (size_t i = 0; i < nibbles.size(); ++i)
    bits.append(nibbles[i] << (isSync[i] ? 2 : 0), isSync[i] ? 10 : 8);
  return bits;
}

struct Gap {
  size_t first = 0;
  size_t count = 0;
};

/// The longest run of syncs, leaving out those ahead of a data field, which a reader will not wait through.
Gap longestGap(const std::vector<Nibble>& nibbles) {
  const auto at = [&](size_t index) { return nibbles[index % nibbles.size()]; };
  Gap longest;
  Gap run;
  bool selfSync = false;
  for (size_t i = 0; i < 2 * nibbles.size(); ++i) {
    if (at(i).value == kSyncNibble) {
      ++run.count;
      selfSync |= at(i).cells > 8;
      continue;
    }
    const bool prologue = at(i).value == kDataPrologue[0];
    if ((selfSync || prologue) && !(prologue && at(i + 2).value == kDataPrologue[2]) &&
        run.count > longest.count)
      longest = run;
    run = {(i + 1) % nibbles.size(), 0};
    selfSync = false;
  }
  return run.count >= nibbles.size() ? Gap{0, nibbles.size()} : longest;
}

/// The track from its longest gap on, with that gap stretched or cut to make up the length.
llvm::Expected<Bytes> nibblesFromBits(const BitTrack& bits) {
  const std::vector<Nibble> nibbles = readNibbles(bits);
  if (nibbles.empty())
    return Bytes(kTrackNibbles);
  const Gap gap = longestGap(nibbles);
  const size_t rest = nibbles.size() - gap.count;
  if (gap.count == 0 && rest != kTrackNibbles)
    return failure("has no gap of syncs that could be stretched to make 6656 nibbles");
  if (rest + std::min(gap.count, kShortestGap) > kTrackNibbles)
    return failure("has " + llvm::Twine(nibbles.size()) + " nibbles, which cannot be cut to 6656");
  Bytes bytes(kTrackNibbles - rest, kSyncNibble);
  for (size_t i = 0; i < rest; ++i)
    bytes.push_back(nibbles[(gap.first + gap.count + i) % nibbles.size()].value);
  return bytes;
}

} // namespace

llvm::Expected<Disk> readNib(ByteSpan file) {
  const size_t tracks = file.size() / kTrackNibbles;
  if (file.size() % kTrackNibbles != 0 || tracks < kFiveInchTracks || tracks > kMostFiveInchTracks)
    return failure("wrong size: " + llvm::Twine(file.size()) +
                   " bytes, where 35 tracks of nibbles have 232960");
  Disk disk;
  for (unsigned track = 0; track < tracks; ++track) {
    const ByteSpan nibbles = file.subspan(track * kTrackNibbles, kTrackNibbles);
    disk.mapWithNeighbours(fiveInchPosition(track),
                           disk.addRecord({bitsFromNibbles(nibbles), {}, copyOf(nibbles)}));
  }
  return disk;
}

llvm::Expected<Bytes> writeNib(const Disk& disk, Omissions& omissions) {
  Layout layout;
  for (unsigned track = kFiveInchTracks; track < kMostFiveInchTracks; ++track)
    if (disk.track(fiveInchPosition(track)) != nullptr)
      layout.tracks = track + 1;
  if (llvm::Error error = checkOtherTracks(disk, layout, omissions))
    return error;

  Bytes file;
  bool converted = false;
  for (unsigned track = 0; track < layout.tracks; ++track) {
    const std::optional<unsigned> index = disk.recordAt(fiveInchPosition(track));
    const TrackRecord record = index ? disk.records()[*index] : TrackRecord();
    llvm::Expected<Bytes> nibbles = record.nibbles.empty() ? nibblesFromBits(record.bits) : record.nibbles;
    if (!nibbles)
      return failure("track " + llvm::Twine(track) + " " + llvm::toString(nibbles.takeError()));
    append(file, *nibbles);
    converted |= index && record.nibbles.empty();
  }
  if (converted)
    omissions.emplace_back("the zero bits after syncs, and the tracks' lengths");
  return file;
}

} // namespace nibproof::media::image
