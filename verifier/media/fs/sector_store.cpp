#include "verifier/media/fs/sector_store.h"

#include "verifier/media/rewrite.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::media {

using namespace image;

/// Where the file holds its blocks one after another, unless it is a 5.25 disk, which DOS may be on.
static std::optional<BlockExtent> bareBlocksOf(ByteSpan file, const std::string& name) {
  const std::string extension = llvm::sys::path::extension(name).lower();
  if (isWoz(file))
    return std::nullopt;
  const bool named = extension == ".po" || extension == ".hdv" ||
                     (extension == ".dsk" && file.size() > kMostFiveInchTracks * kTrackBytes);
  const std::optional<BlockExtent> blocks = isTwoImg(file) ? twoImgBlocks(file)
                                            : named        ? std::optional(BlockExtent{0, file.size()})
                                                           : std::nullopt;
  if (!blocks || blocks->length == 0 || blocks->length % kBlockBytes != 0 ||
      (isFiveInchSize(blocks->length) && extension != ".hdv"))
    return std::nullopt;
  return blocks;
}

llvm::Expected<SectorStore> SectorStore::open(ByteSpan file, const std::string& name) {
  if (const std::optional<BlockExtent> blocks = bareBlocksOf(file, name))
    return SectorStore(file, *blocks);
  llvm::Expected<Disk> disk = parseImage(file, name);
  if (!disk)
    return disk.takeError();
  // These two are known by their content, whatever they are called.
  const char* format = isWoz(file) ? ".woz" : isTwoImg(file) ? ".2mg" : "";
  return SectorStore(std::move(*disk),
                     llvm::StringRef(name).lower().ends_with(format) ? name : name + format);
}

SectorStore::SectorStore(Disk disk, std::string name) : disk_(std::move(disk)), name_(std::move(name)) {
  if (disk_->kind() == DiskKind::ThreeInch) {
    const std::vector<Sector>& first = sectorsAt(0);
    sides_ = !first.empty() && (first.front().volume & kTwoSidedFormat) == 0 ? 1 : 2;
    return;
  }
  // Track 0 would not tell: some disks have sectors of both kinds there, to boot with either controller.
  const std::vector<Sector>& middle = sectorsAt(fiveInchPosition(kCatalogTrack));
  sectorsPerTrack_ = Layout{middle.empty() ? Encoding::SixAndTwo : middle.front().encoding}.sectors(0);
}

void SectorStore::fail(const llvm::Twine& cause) {
  if (!failed())
    fault_ = cause.str();
}

void SectorStore::failAt(Place place, const std::string& cause) {
  fail(positionName(disk_->kind(), place.position) + ", physical sector " + llvm::Twine(place.number) + ": " +
       cause);
}

const std::vector<Sector>& SectorStore::sectorsAt(unsigned position) {
  const auto [entry, isNew] = decoded_.try_emplace(position);
  if (isNew)
    entry->second = findSectors(*disk_, position);
  return entry->second;
}

Bytes SectorStore::read(Place place) {
  const Sector* sector = sectorNumbered(sectorsAt(place.position), place.number);
  if (sector == nullptr)
    failAt(place, "not found");
  else if (const std::string fault = sector->fault(); !fault.empty() && !sector->neverWritten())
    failAt(place, fault);
  else if (!failed() && sector->dataField)
    return sector->data;
  return Bytes(disk_->kind() == DiskKind::FiveInch ? kSectorBytes : kBlockBytes);
}

void SectorStore::write(Place place, ByteSpan data) {
  read(place); // Names the damage, if there is any.
  if (!failed() && !rewriteSector(*disk_, place.position, place.number, data))
    failAt(place, "no room for a data field");
  decoded_.clear();
}

SectorStore::Place SectorStore::placeOfSector(unsigned track, unsigned sector) const {
  return {fiveInchPosition(track),
          sectorsPerTrack_ == kDosOrder.size() ? physicalSector(kDosOrder, sector) : sector};
}

Bytes SectorStore::readSector(unsigned track, unsigned sector) { return read(placeOfSector(track, sector)); }

void SectorStore::writeSector(unsigned track, unsigned sector, ByteSpan data) {
  write(placeOfSector(track, sector), data);
}

std::vector<SectorStore::Place> SectorStore::placesOfBlock(unsigned block) {
  if (disk_->kind() == DiskKind::FiveInch) {
    constexpr unsigned kBlocksPerTrack = kTrackBytes / kBlockBytes;
    const unsigned position = fiveInchPosition(block / kBlocksPerTrack);
    const unsigned half = 2 * (block % kBlocksPerTrack);
    if (position < kPositions)
      return {{position, physicalSector(kProDosOrder, half)},
              {position, physicalSector(kProDosOrder, half + 1)}};
  } else {
    for (unsigned track = 0, rest = block; track < kThreeInchTracks; ++track) {
      const unsigned sectors = threeInchSectors(track);
      if (rest < sectors * sides_)
        return {{threeInchPosition(track, rest / sectors), rest % sectors}};
      rest -= sectors * sides_;
    }
  }
  fail("block " + llvm::Twine(block) + " lies past the end of the disk");
  return {};
}

std::span<uint8_t> SectorStore::bareBlock(unsigned block) {
  if (block >= blocks_.length / kBlockBytes)
    fail("block " + llvm::Twine(block) + " lies past the end of the image");
  return failed() ? std::span<uint8_t>()
                  : std::span(file_).subspan(blocks_.offset + block * kBlockBytes, kBlockBytes);
}

Bytes SectorStore::readBlock(unsigned block) {
  Bytes data;
  if (disk_)
    for (const Place place : placesOfBlock(block))
      append(data, read(place));
  else
    data = copyOf(bareBlock(block));
  return failed() ? Bytes(kBlockBytes) : data;
}

void SectorStore::writeBlock(unsigned block, ByteSpan data) {
  if (!disk_) {
    if (const std::span<uint8_t> place = bareBlock(block); !place.empty())
      llvm::copy(data, place.begin());
    return;
  }
  const std::vector<Place> places = placesOfBlock(block);
  for (size_t i = 0; i < places.size(); ++i)
    write(places[i], data.subspan(i * kSectorBytes, kBlockBytes / places.size()));
}

llvm::Expected<Bytes> SectorStore::serialize() const { return disk_ ? serializeImage(*disk_, name_) : file_; }

} // namespace nibproof::media
