// .dsk, .do, .po and .d13: sectors one after another, with no header.
#include "verifier/media/image_formats.h"
#include "verifier/media/sectors.h"

namespace nibproof::media::image {
namespace {

/// For each physical sector of a 16-sector track, its place among the track's sectors in the file.
using Order = std::array<uint8_t, 16>;
constexpr Order kDosOrder = {0, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 15};
constexpr Order kProDosOrder = {0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15};
constexpr size_t kTrackBytes = 16 * kSectorBytes;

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

/// How many links of a DOS 3.3 catalog or a ProDOS volume directory hold if the file is in `order`.
unsigned directoryLinks(ByteSpan file, const Order& order) {
  const auto sector = [&](unsigned track, const Order& system, unsigned logical) {
    const size_t physical = std::find(system.begin(), system.end(), logical) - system.begin();
    return file.subspan(track * kTrackBytes + order[physical] * kSectorBytes, kSectorBytes);
  };
  constexpr unsigned kCatalogTrack = 17;
  unsigned links = 0;
  for (unsigned logical = 2; logical < 15; ++logical) {
    const ByteSpan catalog = sector(kCatalogTrack, kDosOrder, logical);
    links += catalog[1] == kCatalogTrack && catalog[2] == logical - 1 ? 1 : 0;
  }
  for (unsigned block = 2; block <= 5; ++block) {
    const ByteSpan directory = sector(0, kProDosOrder, 2 * block);
    const bool linked = Number{0, 2}.get(directory) == (block == 2 ? 0 : block - 1) &&
                        Number{2, 2}.get(directory) == (block == 5 ? 0 : block + 1);
    links += linked ? 1 : 0;
  }
  return links;
}

llvm::Expected<Layout> layoutOfSize(size_t size, ImageFormat format) {
  const Layout thirteen{Encoding::FiveAndThree};
  if (size == thirteen.diskBytes() && (format == ImageFormat::D13 || format == ImageFormat::Dsk))
    return thirteen;
  if (format == ImageFormat::D13)
    return failure("wrong size: " + llvm::Twine(size) + " bytes, where a 13-sector disk has 116480");
  const unsigned tracks = size / kTrackBytes;
  if (size % kTrackBytes == 0 && tracks >= kFiveInchTracks && tracks <= kMostFiveInchTracks)
    return Layout{Encoding::SixAndTwo, tracks};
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
      // DOS 3.2 formats a disk with address fields alone.
      const bool neverWritten =
          layout_.encoding == Encoding::FiveAndThree && !sector->dataField && sector->address.checksumGood;
      if (const std::string fault = sector->fault(); !fault.empty() && !neverWritten)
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
                        directoryLinks(file, kProDosOrder) > directoryLinks(file, kDosOrder) + 1;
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
