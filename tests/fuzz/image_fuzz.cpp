// Feeds the image readers, and passes whatever they accept to the track lister and the writers.
// It feeds the file systems too.
//
// Whole images are too large to mutate well, so most inputs are edits to a sound one. The first byte
// picks the image, and the rest are edits of four bytes: an operation, an offset and a value.
#include "tests/fuzz/volume_exercise.h"
#include "verifier/media/describe.h"
#include "verifier/media/format.h"
#include "verifier/media/image.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

using namespace nibproof;
using namespace nibproof::media;

namespace {

using Bytes = std::vector<uint8_t>;

struct Sample {
  std::string name;
  Bytes bytes;
};

Sample sampleOf(const Disk& disk, const std::string& name) {
  Sample sample{name, llvm::cantFail(serializeImage(disk, name))};
  if (name == "a.woz")
    std::fill_n(&sample.bytes[8], 4, 0); // No CRC, so that edits get past its check.
  return sample;
}

/// Cheap to handle: one short track each.
std::vector<Sample> smallSamples() {
  Disk flux;
  flux.map(4, flux.addRecord({BitTrack(8), Bytes(600, 32)}));
  flux.notes.wozChunks.push_back({"META", Bytes(5, 'x')});
  std::vector<Sample> samples = {sampleOf(flux, "a.woz")};
  for (Encoding encoding : {Encoding::SixAndTwo, Encoding::FiveAndThree, Encoding::ThreeInch}) {
    constexpr size_t kCells = 9000; // The first gap, a sector, and part of the next.
    Disk disk = formattedDisk({encoding, 1});
    disk.setTrack(0, BitTrack(disk.track(0)->packed(), kCells));
    samples.push_back(sampleOf(disk, "a.woz"));
  }
  samples.push_back(samples[1]);
  samples.back().bytes[3] = '1';
  constexpr size_t kTrksSize = 252;
  constexpr size_t kOldRecordBytes = 6656;
  samples.back().bytes.resize(256 + kOldRecordBytes, 0x11);
  samples.back().bytes[kTrksSize + 1] = kOldRecordBytes >> 8;
  return samples;
}

std::vector<Sample> wholeSamples() {
  const Disk disk = formattedDisk({});
  return {sampleOf(disk, "a.woz"),
          sampleOf(disk, "a.dsk"),
          sampleOf(disk, "a.nib"),
          sampleOf(disk, "a.2mg"),
          sampleOf(formattedDisk({Encoding::FiveAndThree}), "a.d13"),
          sampleOf(formattedDisk(Layout::threeInch(1)), "a.po")};
}

void edit(Bytes& bytes, std::span<const uint8_t> edits) {
  for (; edits.size() >= 4 && !bytes.empty(); edits = edits.subspan(4)) {
    // Headers matter most, so half the edits fall in the first 256 bytes.
    const size_t offset =
        ((edits[0] & 1) != 0 ? edits[1] : edits[1] | edits[2] << 8 | (edits[0] & 6) << 15) % bytes.size();
    switch (edits[0] >> 3) {
    case 0:
      bytes.resize(offset);
      break;
    case 1:
      bytes.resize(bytes.size() + offset % 8192, edits[3]);
      break;
    case 2:
      std::fill_n(&bytes[offset], std::min<size_t>(edits[2] * 32, bytes.size() - offset), edits[3]);
      break;
    default:
      bytes[offset] = edits[3];
    }
  }
}

void exercise(const Sample& sample, uint8_t choice) {
  llvm::Expected<Disk> disk = parseImage(sample.bytes, sample.name);
  if (!disk)
    return llvm::consumeError(disk.takeError());
  describeDisk(*disk);
  describeTrack(*disk, 0, true);

  const Disk copy = llvm::cantFail(parseImage(llvm::cantFail(serializeImage(*disk, "b.woz")), "b.woz"));
  for (unsigned position = 0; position < kPositions; ++position) {
    const BitTrack* before = disk->track(position);
    const BitTrack* after = copy.track(position);
    if (before == nullptr || after == nullptr ? before != after : *before != *after)
      std::abort();
  }

  constexpr std::array kNames = {"b.nib", "b.dsk", "b.2mg", "b.d13", "b.po"};
  const char* name = kNames[choice % kNames.size()];
  llvm::Expected<Bytes> other = serializeImage(*disk, name);
  if (!other)
    return llvm::consumeError(other.takeError());
  if (llvm::Expected<Disk> reread = parseImage(*other, name); !reread)
    std::abort();
}

/// Each edit is a sector, counted from the volume's first structure, an offset and a value.
void exerciseFiles(bool isDos, std::span<const uint8_t> edits) {
  static const std::string dos = test::sampleVolume(VolumeKind::Dos, {}, "a.do");
  static const std::string proDos = test::sampleVolume(VolumeKind::ProDos, {}, "a.po");
  std::string bytes = isDos ? dos : proDos;
  const size_t first = isDos ? 17 * 16 : 4;
  for (; edits.size() >= 3; edits = edits.subspan(3))
    bytes[(first + edits[0] % 64) * kSectorBytes + edits[1]] = static_cast<char>(edits[2]);
  if (test::exerciseVolume(bytes, isDos ? "a.do" : "a.hdv") == test::VolumeOutcome::Harmed)
    std::abort();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const std::vector<Sample> small = smallSamples();
  static const std::vector<Sample> whole = wholeSamples();
  if (size == 0)
    return 0;
  const std::span rest(data + 1, size - 1);
  if (data[0] >= 0xFE) {
    exerciseFiles(data[0] == 0xFE, rest);
    return 0;
  }
  Sample sample;
  if (data[0] < 32) {
    sample = {data[0] % 2 == 0 ? "a.woz" : "a.2mg", Bytes(rest.begin(), rest.end())};
  } else {
    // A whole disk takes hundreds of times as long, so few of an input's mutants get one.
    const bool isWhole = data[0] < 32 + whole.size() && std::accumulate(data, data + size, 0U) % 16 == 0;
    sample = isWhole ? whole[data[0] - 32] : small[data[0] % small.size()];
    edit(sample.bytes, rest);
  }
  exercise(sample, data[size - 1]);
  return 0;
}
