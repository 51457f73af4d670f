// DOS 3.3, and DOS 3.2, which differs only in having 13 sectors a track.
//
// The VTOC (volume table of contents) has the map of free sectors and leads to a chain of catalog sectors.
// Each file has a chain of track/sector lists, which name its data sectors.
#include "verifier/media/fs/file_system.h"
#include "verifier/media/fs/space_map.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace nibproof::media {
namespace dos {
namespace {

using namespace image;

// In the VTOC, catalog sectors and lists alike: the next track, and then the sector.
constexpr size_t kLink = 0x01;

// The VTOC.
constexpr size_t kRelease = 0x03;
constexpr size_t kVolumeNumber = 0x06;
constexpr size_t kPairsInList = 0x27;
constexpr size_t kLastTrackUsed = 0x30;
constexpr size_t kDirection = 0x31;
constexpr size_t kTracks = 0x34;
constexpr size_t kSectors = 0x35;
constexpr Number kBytesInSector{0x36, 2};
constexpr size_t kFreeMap = 0x38;
constexpr size_t kMapBytesPerTrack = 4;

// A catalog sector, and an entry, which starts with the track and sector of the file's first list.
constexpr size_t kFirstEntry = 0x0B;
constexpr size_t kEntryBytes = 35;
constexpr size_t kType = 2;
constexpr size_t kName = 3;
constexpr size_t kNameBytes = 30;
constexpr Number kSectorCount{33, 2};
constexpr uint8_t kNeverUsed = 0x00;
constexpr uint8_t kDeleted = 0xFF;
constexpr uint8_t kLockBit = 0x80;

// A track/sector list.
constexpr Number kSectorsBefore{0x05, 2};
constexpr size_t kFirstPair = 0x0C;
constexpr size_t kPairs = 122;

/// Sectors are numbered through the disk. Track 0 in a link or a list means "none", so no file can lie there.
constexpr unsigned kNone = 0;

class Dos final : public FileSystem {
public:
  Dos(SectorStore& store, Bytes vtoc)
      : store_(store), vtoc_(std::move(vtoc)), perTrack_(store.sectorsPerTrack()), tracks_(vtoc_[kTracks]),
        space_(store, "sector",
               [this](unsigned unit) { return nameOf(unit / perTrack_, unit % perTrack_); }) {
    std::vector<bool> free(size_t{tracks_} * perTrack_);
    for (unsigned unit = perTrack_; unit < free.size(); ++unit)
      free[unit] = (mapByte(unit) & mapBit(unit)) != 0;
    space_.reset(std::move(free));
  }

  std::string title() const override {
    return (perTrack_ == kDosOrder.size() ? "DOS 3.3 volume " : "DOS 3.2 volume ") +
           std::to_string(vtoc_[kVolumeNumber]);
  }
  size_t freeBytes() override { return space_.freeCount() * kSectorBytes; }
  CatalogEntry root() const override { return {.isFolder = true}; }

  std::vector<std::string> namesAlong(llvm::StringRef path) const override {
    return path.empty() ? std::vector<std::string>() : std::vector{path.str()};
  }

  std::vector<CatalogEntry> list(const CatalogEntry& /*folder*/) override {
    std::vector<CatalogEntry> entries = catalog().files;
    for (CatalogEntry& entry : entries) {
      if (store_.failed())
        break;
      measure(entry, sectorsOf(entry).data);
      // One damaged file must not hide the others; reading it gives the cause.
      if (!store_.takeFault().empty())
        entry.length.reset();
    }
    return entries;
  }

  std::string read(const CatalogEntry& file) override {
    CatalogEntry entry = file;
    const std::vector<unsigned> data = sectorsOf(entry).data;
    const unsigned header = measure(entry, data);
    std::string bytes;
    for (size_t i = 0; !store_.failed() && bytes.size() < header + *entry.length; ++i)
      llvm::append_range(bytes, data[i] == kNone ? Bytes(kSectorBytes) : sector(data[i]));
    return store_.failed() ? "" : bytes.substr(header, *entry.length);
  }

  void audit() override {
    const Catalog all = catalog();
    space_.claim(std::array{kCatalogTrack * perTrack_}, "the VTOC");
    space_.claim(all.sectors, "the catalog");
    for (const CatalogEntry& file : all.files)
      space_.claim(sectorsOf(file).all, file.name);
  }

  void remove(const CatalogEntry& /*folder*/, const CatalogEntry& file) override {
    space_.release(sectorsOf(file).all);
    Bytes holder = sector(file.holder);
    // DELETE keeps the track in the name's last byte, so that the file can be recovered.
    holder[file.offset + kName + kNameBytes - 1] = std::exchange(holder[file.offset], kDeleted);
    write(file.holder, holder);
  }

  void create(const CatalogEntry& /*folder*/, const std::string& name, const TypedFile& file) override {
    const DosType* type = dosTypeFor(file.type);
    if (type == nullptr)
      return store_.fail("DOS has no file type like " + proDosTypeName(file.type));
    if (name.size() > kNameBytes || !llvm::isAlpha(name[0]) || name.back() == ' ' ||
        !llvm::all_of(name, [](char c) { return llvm::isPrint(c) && c != ','; }))
      return store_.fail("a DOS name starts with a letter, has at most 30 characters and holds no comma");
    if (type->headerBytes != 0 && file.bytes.size() > UINT16_MAX)
      return store_.fail("a DOS file of type " + llvm::Twine(type->letter) + " holds at most 65535 bytes");
    const std::optional<CatalogEntry> vacancy = catalog().vacancy;
    if (!vacancy)
      return store_.fail("the catalog is full");

    Bytes header(4);
    Number{0, 2}.set(header, loadAddress(file.type, file.auxType).value_or(0));
    Number{2, 2}.set(header, file.bytes.size());
    const std::vector<unsigned> units =
        writeContent(std::string(header.end() - type->headerBytes, header.end()) + file.bytes);
    if (store_.failed())
      return;
    Bytes holder = sector(vacancy->holder);
    const std::span<uint8_t> entry = std::span(holder).subspan(vacancy->offset, kEntryBytes);
    setPair(entry, 0, units[0]);
    entry[kType] = type->code;
    for (size_t i = 0; i < kNameBytes; ++i)
      entry[kName + i] = (i < name.size() ? llvm::toUpper(name[i]) : ' ') | 0x80;
    kSectorCount.set(entry, units.size());
    write(vacancy->holder, holder);
    writeVtoc();
  }

  void format() {
    const unsigned first = kCatalogTrack * perTrack_;
    setPair(vtoc_, kLink, first + perTrack_ - 1);
    for (unsigned unit = first + perTrack_ - 1; unit > first; --unit) {
      Bytes empty(kSectorBytes);
      setPair(empty, kLink, unit - 1 == first ? kNone : unit - 1);
      write(unit, empty);
    }
    for (unsigned unit = perTrack_; unit < tracks_ * perTrack_; ++unit)
      if (unit / perTrack_ != kCatalogTrack)
        space_.release(std::array{unit});
    writeVtoc();
  }

private:
  struct Catalog {
    std::vector<unsigned> sectors;
    std::vector<CatalogEntry> files;
    std::optional<CatalogEntry> vacancy; ///< The first entry that is not in use.
  };
  struct Sectors {
    std::vector<unsigned> data; ///< In the file's order, with kNone for a hole.
    std::vector<unsigned> all;  ///< Those that exist, the lists included.
  };

  static std::string nameOf(unsigned track, unsigned sector) {
    return "track " + std::to_string(track) + " sector " + std::to_string(sector);
  }

  Bytes sector(unsigned unit) { return store_.readSector(unit / perTrack_, unit % perTrack_); }
  void write(unsigned unit, ByteSpan data) { store_.writeSector(unit / perTrack_, unit % perTrack_, data); }

  /// A track's bits start with that of its last sector.
  unsigned mapIndex(unsigned unit) const { return perTrack_ - 1 - unit % perTrack_; }
  uint8_t& mapByte(unsigned unit) {
    return vtoc_[kFreeMap + unit / perTrack_ * kMapBytesPerTrack + mapIndex(unit) / 8];
  }
  uint8_t mapBit(unsigned unit) const { return 0x80 >> mapIndex(unit) % 8; }

  void writeVtoc() {
    for (unsigned unit = perTrack_; unit < tracks_ * perTrack_; ++unit)
      mapByte(unit) = (mapByte(unit) & ~mapBit(unit)) | (space_.isFree(unit) ? mapBit(unit) : 0);
    store_.writeSector(kCatalogTrack, 0, vtoc_);
  }

  unsigned pairAt(ByteSpan bytes, size_t offset, const std::string& owner) {
    const unsigned track = bytes[offset];
    const unsigned number = bytes[offset + 1];
    if (track != 0 && (track >= tracks_ || number >= perTrack_))
      store_.fail(owner + " leads to " + nameOf(track, number) + ", which is not on the disk");
    return track == 0 || store_.failed() ? kNone : track * perTrack_ + number;
  }

  void setPair(std::span<uint8_t> bytes, size_t offset, unsigned unit) const {
    bytes[offset] = unit / perTrack_;
    bytes[offset + 1] = unit % perTrack_;
  }

  /// As DOS does, it reads no further than the sector with the first entry that was never used.
  Catalog catalog() {
    Catalog found;
    bool ended = false;
    for (unsigned unit = pairAt(vtoc_, kLink, "the VTOC"); unit != kNone;) {
      if (llvm::is_contained(found.sectors, unit)) {
        store_.fail("the catalog's sectors form a loop");
        break;
      }
      found.sectors.push_back(unit);
      const Bytes bytes = sector(unit);
      for (size_t offset = kFirstEntry; offset < kSectorBytes && !ended; offset += kEntryBytes) {
        ended = bytes[offset] == kNeverUsed;
        if (!ended && bytes[offset] != kDeleted)
          found.files.push_back(entryAt(bytes, unit, offset));
        else if (!found.vacancy)
          found.vacancy = {.holder = unit, .offset = offset};
      }
      unit = ended ? kNone : pairAt(bytes, kLink, "the catalog");
    }
    return found;
  }

  static CatalogEntry entryAt(ByteSpan bytes, unsigned unit, size_t offset) {
    const DosType& type = dosTypeOfCode(bytes[offset + kType] & ~kLockBit);
    return {.name = llvm::StringRef(readableName(bytes.subspan(offset + kName, kNameBytes))).rtrim(' ').str(),
            .type = type.proDosType,
            .typeName = type.letter,
            .locked = (bytes[offset + kType] & kLockBit) != 0,
            .holder = unit,
            .offset = offset};
  }

  Sectors sectorsOf(const CatalogEntry& file) {
    Sectors found;
    std::set<unsigned> lists;
    for (unsigned unit = pairAt(sector(file.holder), file.offset, file.name); unit != kNone;) {
      if (!lists.insert(unit).second)
        store_.fail("the sector lists of " + file.name + " form a loop");
      const Bytes pairs = sector(unit);
      for (size_t i = 0; i < kPairs; ++i)
        found.data.push_back(pairAt(pairs, kFirstPair + 2 * i, file.name));
      unit = pairAt(pairs, kLink, file.name);
    }
    while (!found.data.empty() && found.data.back() == kNone)
      found.data.pop_back();
    found.all.assign(lists.begin(), lists.end());
    llvm::copy_if(found.data, std::back_inserter(found.all), [](unsigned unit) { return unit != kNone; });
    return found;
  }

  /// The catalog has neither length nor address, so they come from the content. Gives the header's size.
  unsigned measure(CatalogEntry& file, std::span<const unsigned> data) {
    const unsigned header = dosTypeFor(file.type)->headerBytes;
    const size_t stored = data.size() * kSectorBytes;
    file.length = stored;
    if (data.empty())
      return 0;
    if (file.type == kTextType) {
      const Bytes last = sector(data.back());
      *file.length -=
          std::find_if(last.rbegin(), last.rend(), [](uint8_t byte) { return byte != 0; }) - last.rbegin();
    } else if (header != 0) {
      const Bytes first = data[0] == kNone ? Bytes(kSectorBytes) : sector(data[0]);
      constexpr uint16_t kApplesoftStart = 0x801;
      file.auxType = file.type == kBinaryType      ? Number{0, 2}.get(first)
                     : file.type == kApplesoftType ? kApplesoftStart
                                                   : 0;
      file.length = Number{header - 2, 2}.get(first);
      if (header + *file.length > stored)
        store_.fail("its header promises " + llvm::Twine(*file.length) + " bytes, and its sectors hold " +
                    llvm::Twine(stored - header));
    }
    return header;
  }

  /// Outward from the catalog, and each track from its last sector down, which DOS reads fastest.
  std::vector<unsigned> allocationOrder() const {
    std::vector<unsigned> order;
    for (unsigned step = 1; step < tracks_; ++step) {
      const unsigned track = kCatalogTrack + step < tracks_ ? kCatalogTrack + step : tracks_ - 1 - step;
      for (unsigned number = perTrack_; number-- > 0;)
        order.push_back(track * perTrack_ + number);
    }
    return order;
  }

  /// Gives the sectors used, the first list first.
  std::vector<unsigned> writeContent(const std::string& bytes) {
    const size_t count = llvm::divideCeil(bytes.size(), kSectorBytes);
    const size_t lists = std::max<size_t>(1, llvm::divideCeil(count, kPairs));
    std::vector<unsigned> units = space_.take(lists + count, allocationOrder());
    for (size_t at = 0, written = 0; at < units.size();) {
      const unsigned own = units[at++];
      Bytes pairs(kSectorBytes);
      kSectorsBefore.set(pairs, written);
      for (size_t i = 0; i < kPairs && written < count; ++i) {
        setPair(pairs, kFirstPair + 2 * i, units[at]);
        write(units[at++], pieceOf(bytes, written++, kSectorBytes));
      }
      setPair(pairs, kLink, at < units.size() ? units[at] : kNone);
      write(own, pairs);
    }
    return units;
  }

  SectorStore& store_;
  Bytes vtoc_;
  unsigned perTrack_;
  unsigned tracks_;
  SpaceMap space_;
};

} // namespace
} // namespace dos

std::unique_ptr<FileSystem> openDos(SectorStore& store) {
  using namespace dos;
  Bytes vtoc = store.readSector(kCatalogTrack, 0);
  if (vtoc[kSectors] != store.sectorsPerTrack() || vtoc[kTracks] <= kCatalogTrack ||
      vtoc[kTracks] > kMostFiveInchTracks || vtoc[kLink] == 0)
    return nullptr;
  return std::make_unique<Dos>(store, std::move(vtoc));
}

void formatDos(SectorStore& store, const Layout& layout) {
  using namespace dos;
  if (layout.kind() != DiskKind::FiveInch)
    return store.fail("DOS needs a 5.25 disk");
  Bytes vtoc(kSectorBytes);
  vtoc[kRelease] = layout.encoding == Encoding::SixAndTwo ? 3 : 2;
  vtoc[kVolumeNumber] = layout.volume;
  vtoc[kPairsInList] = kPairs;
  vtoc[kLastTrackUsed] = kCatalogTrack;
  vtoc[kDirection] = 1;
  vtoc[kTracks] = layout.tracks;
  vtoc[kSectors] = layout.sectors(0);
  kBytesInSector.set(vtoc, kSectorBytes);
  Dos(store, std::move(vtoc)).format();
}

} // namespace nibproof::media
