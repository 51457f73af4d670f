// .dsk, .do, .po and .d13: sectors one after another, with no header.
#include "verifier/media/image_formats.h"
#include "verifier/media/sectors.h"

#include <set>

namespace nibproof::media::image {
namespace {

enum class Toward { Disk, File };

Bytes reordered(ByteSpan from, const Order& order, Toward direction) {
  Bytes to(from.size());
  for (size_t track = 0; track < from.size(); track += kTrackBytes) {
    for (size_t sector = 0; sector < order.size(); ++sector) {
      const size_t onDisk = track + sector * kSectorBytes;
      const size_t inFile = track + order[sector] * kSectorBytes;
      std::copy_n(&from[direction == Toward::Disk ? inFile : onDisk], kSectorBytes,
                  &to[direction == Toward::Disk ? onDisk : inFile]);
    }
  }
  return to;
}

/// A file of 16-sector tracks, as it reads if it is in `order`.
struct OrderedFile {
  ByteSpan file;
  const Order& order;

  bool has(unsigned track, unsigned logical) const {
    return track != 0 && track < file.size() / kTrackBytes && logical < order.size();
  }
  ByteSpan sector(unsigned track, const Order& system, unsigned logical) const {
    return file.subspan(track * kTrackBytes + order[physicalSector(system, logical)] * kSectorBytes,
                        kSectorBytes);
  }
};

/// Counts the catalog sectors that link up, and the files whose first track/sector list looks like one.
/// Sectors 0 and 15 lie alike in both orders, so the VTOC alone tells nothing.
unsigned signsOfDos(const OrderedFile& disk) {
  unsigned signs = 0;
  // The usual chain counts even where the VTOC is damaged.
  for (unsigned logical = 2; logical < 15; ++logical) {
    const ByteSpan usual = disk.sector(kCatalogTrack, kDosOrder, logical);
    signs += usual[1] == kCatalogTrack && usual[2] == logical - 1 ? 1 : 0;
  }
  ByteSpan catalog = disk.sector(kCatalogTrack, kDosOrder, 0);
  for (std::set<unsigned> seen;
       disk.has(catalog[1], catalog[2]) && seen.insert(catalog[1] << 8 | catalog[2]).second;) {
    catalog = disk.sector(catalog[1], kDosOrder, catalog[2]);
    ++signs;
    for (size_t entry = 0x0B; entry < kSectorBytes; entry += 35) {
      if (!disk.has(catalog[entry], catalog[entry + 1]))
        continue;
      const ByteSpan list = disk.sector(catalog[entry], kDosOrder, catalog[entry + 1]);
      signs += Number{3, 4}.get(list) == 0 && disk.has(list[0x0C], list[0x0D]) ? 1 : 0;
    }
  }
  return signs;
}

/// Counts the blocks of the volume directory that link up, and its header as two.
unsigned signsOfProDos(const OrderedFile& disk) {
  const ByteSpan key = disk.sector(0, kProDosOrder, 4);
  unsigned signs = key[4] >> 4 == 0xF && key[0x23] == 0x27 && key[0x24] == 13 ? 2 : 0;
  for (unsigned block = 2; block <= 5; ++block) {
    const ByteSpan directory = disk.sector(0, kProDosOrder, 2 * block);
    const bool linked = Number{0, 2}.get(directory) == (block == 2 ? 0 : block - 1) &&
                        Number{2, 2}.get(directory) == (block == 5 ? 0 : block + 1);
    signs += linked ? 1 : 0;
  }
  return signs;
}

unsigned signsOfFileSystem(const OrderedFile& disk) { return signsOfDos(disk) + signsOfProDos(disk); }

llvm::Expected<Layout> layoutOfSize(size_t size, ImageFormat format) {
  const Layout thirteen{Encoding::FiveAndThree};
  if (size == thirteen.diskBytes() && (format == ImageFormat::D13 || format == ImageFormat::Dsk))
    return thirteen;
  if (format == ImageFormat::D13)
    return failure("wrong size: " + llvm::Twine(size) + " bytes, where a 13-sector disk has 116480");
  if (isFiveInchSize(size))
    return Layout{Encoding::SixAndTwo, static_cast<unsigned>(size / kTrackBytes)};
  if (format == ImageFormat::DosOrder)
    return failure("wrong size: " + llvm::Twine(size) + " bytes, where a 5.25 disk has 143360");
  for (unsigned sides : {1, 2})
    if (size == Layout::threeInch(sides).diskBytes())
      return Layout::threeInch(sides);
  return failure("wrong size: " + llvm::Twine(size) +
                 " bytes, where a 5.25 disk has 143360 and a 3.5 disk 819200 or 409600");
}

Layout layoutOfDisk(const Disk& disk, ImageFormat format) {
  if (disk.kind() == DiskKind::ThreeInch) {
    const std::vector<Sector> first = findSectors(disk, 0);
    return Layout::threeInch(!first.empty() && (first.front().volume & kTwoSidedFormat) == 0 ? 1 : 2);
  }
  if (format == ImageFormat::D13 || (format == ImageFormat::Dsk && disk.notes.dskFormat == DskFormat::D13))
    return {Encoding::FiveAndThree};
  Layout layout;
  while (layout.tracks < kMostFiveInchTracks &&
         findSectors(disk, fiveInchPosition(layout.tracks)).size() >= layout.sectors(layout.tracks))
    ++layout.tracks;
  return layout;
}

/// Reads a disk's sectors in physical order, and refuses any track that is not just those sectors.
class Collector {
public:
  Collector(const Disk& disk, const Layout& layout) : disk_(disk), layout_(layout) {}

  llvm::Expected<SectorImage> collect(Omissions& omissions) {
    for (unsigned track = 0; track < layout_.tracks; ++track)
      for (unsigned side = 0; side < layout_.sides; ++side)
        if (const std::string problem = addTrack(track, side); !problem.empty())
          return failure(positionName(disk_.kind(), layout_.position(track, side)) + " " + problem);
    if (mixedVolumes_)
      omissions.emplace_back("volume numbers that differ between sectors");
    if (hasTags_)
      omissions.emplace_back("the blocks' tag bytes");
    return std::move(image_);
  }

private:
  std::string addTrack(unsigned track, unsigned side) {
    const unsigned position = layout_.position(track, side);
    std::vector<Sector> sectors = findSectors(disk_, position);
    if (sectors.empty())
      return disk_.track(position) == nullptr ? "is blank" : "has no standard sectors";
    for (unsigned number = 0; number < layout_.sectors(track); ++number) {
      const std::string name = "sector " + std::to_string(number);
      const Sector* sector = sectorNumbered(sectors, number);
      if (sector == nullptr)
        return "has no " + name;
      if (sector->encoding != layout_.encoding)
        return sector->encoding == Encoding::FiveAndThree ? "is in 13-sector format, which .d13 holds"
                                                          : "is in 16-sector format";
      if (const std::string fault = sector->fault(); !fault.empty() && !sector->neverWritten())
        return name + ": " + fault;
      if (sector->track != track || sector->side != side)
        return name + " says that it is on " +
               positionName(disk_.kind(), layout_.position(sector->track, sector->side));
      add(*sector);
    }
    for (const Sector& sector : sectors) {
      if (!sector.fault().empty())
        continue;
      if (sector.number >= layout_.sectors(track))
        return "has an extra sector, number " + std::to_string(sector.number);
      if (sector.data != sectorNumbered(sectors, sector.number)->data)
        return "has two different sectors numbered " + std::to_string(sector.number);
    }
    return "";
  }

  void add(const Sector& sector) {
    if (disk_.kind() == DiskKind::FiveInch) {
      if (image_.bytes.empty())
        image_.volume = sector.volume;
      mixedVolumes_ |= sector.volume != image_.volume;
    }
    hasTags_ |= std::any_of(sector.tags.begin(), sector.tags.end(), [](uint8_t tag) { return tag != 0; });
    append(image_.bytes, sector.dataField ? sector.data : Bytes(kSectorBytes));
  }

  const Disk& disk_;
  Layout layout_;
  SectorImage image_;
  bool mixedVolumes_ = false;
  bool hasTags_ = false;
};

} // namespace

llvm::Expected<Disk> readSectorImage(ByteSpan file, ImageFormat format, uint8_t volume) {
  llvm::Expected<Layout> layout = layoutOfSize(file.size(), format);
  if (!layout)
    return layout.takeError();
  layout->volume = volume;
  const bool sixteen = layout->encoding == Encoding::SixAndTwo;
  const bool misnamed = sixteen && format == ImageFormat::Dsk &&
                        signsOfFileSystem({file, kProDosOrder}) > signsOfFileSystem({file, kDosOrder}) + 1;
  const Order& order = format == ImageFormat::ProDosOrder || misnamed ? kProDosOrder : kDosOrder;
  Disk disk =
      sixteen ? formattedDisk(*layout, reordered(file, order, Toward::Disk)) : formattedDisk(*layout, file);
  if (misnamed)
    disk.notes.dskFormat = DskFormat::ProDosOrder;
  else if (format == ImageFormat::Dsk && layout->encoding == Encoding::FiveAndThree)
    disk.notes.dskFormat = DskFormat::D13;
  return disk;
}

llvm::Expected<SectorImage> writeSectorImage(const Disk& disk, ImageFormat format, Omissions& omissions) {
  const Layout layout = layoutOfDisk(disk, format);
  llvm::Expected<SectorImage> image = Collector(disk, layout).collect(omissions);
  if (!image)
    return image;
  if (llvm::Error error = checkOtherTracks(disk, layout, omissions))
    return error;
  if (layout.encoding == Encoding::SixAndTwo) {
    const bool proDos = format == ImageFormat::ProDosOrder ||
                        (format == ImageFormat::Dsk && disk.notes.dskFormat == DskFormat::ProDosOrder);
    image->bytes = reordered(image->bytes, proDos ? kProDosOrder : kDosOrder, Toward::File);
  }
  return image;
}

llvm::Error checkOtherTracks(const Disk& disk, const Layout& layout, Omissions& omissions) {
  std::vector<bool> seen(disk.records().size());
  for (unsigned track = 0; track < layout.tracks; ++track)
    for (unsigned side = 0; side < layout.sides; ++side)
      if (const std::optional<unsigned> index = disk.recordAt(layout.position(track, side)))
        seen[*index] = true;
  std::vector<std::string> others;
  for (unsigned position = 0; position < kPositions; ++position) {
    const std::optional<unsigned> index = disk.recordAt(position);
    if (!index || seen[*index])
      continue;
    seen[*index] = true;
    // A track that three quarter tracks show goes by the middle one.
    const bool wide = disk.kind() == DiskKind::FiveInch && disk.recordAt(position + 2) == index;
    others.push_back(positionName(disk.kind(), wide ? position + 1 : position));
    if (disk.records()[*index].written || !findSectors(disk, position).empty())
      return failure("it has no place for the data on " + others.back());
  }
  if (!others.empty())
    omissions.push_back("flux with no standard sectors on " + others.front() +
                        (others.size() > 1 ? " and " + std::to_string(others.size() - 1) + " more" : ""));
  return llvm::Error::success();
}

} // namespace nibproof::media::image
