// ProDOS. A folder is a chain of blocks of entries, and the first entry is its header. A file is one data
// block (a seedling), an index block of data blocks (a sapling), or an index of index blocks (a tree).
#include "support/hex.h"
#include "verifier/media/fs/file_system.h"
#include "verifier/media/fs/space_map.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <numeric>

namespace nibproof::media {
namespace prodos {
namespace {

using namespace image;

/// The high half of an entry's first byte; the low half is the name's length.
enum Storage : uint8_t {
  Unused = 0x0,
  Seedling = 0x1,
  Sapling = 0x2,
  Tree = 0x3,
  PascalArea = 0x4,
  Extended = 0x5,
  Folder = 0xD,
  FolderHeader = 0xE,
  VolumeHeader = 0xF
};

constexpr unsigned kRootBlock = 2;
constexpr unsigned kBitsInBlock = 8 * kBlockBytes;
constexpr size_t kPointers = 256; ///< An index block has their low bytes, and then their high bytes.
constexpr size_t kLongestFile = 0xFFFFFF;

// A folder's block.
constexpr Number kPrevious{0, 2};
constexpr Number kNext{2, 2};
constexpr size_t kEntriesStart = 4;
constexpr size_t kEntryLength = 0x27;
constexpr size_t kEntriesInBlock = 13;

// An entry.
constexpr size_t kLongestName = 15;
constexpr size_t kFileType = 0x10;
constexpr Number kKeyBlock{0x11, 2};
constexpr Number kBlocksUsed{0x13, 2};
constexpr Number kEndOfFile{0x15, 3};
constexpr Number kCaseFlags{0x1C, 2}; ///< GS/OS: if bit 15 is set, the next bits mark the lower-case letters.
constexpr size_t kAccess = 0x1E;
constexpr Number kAuxType{0x1F, 2};
constexpr Number kHeaderBlock{0x25, 2};
constexpr uint8_t kMayWriteAndDestroy = 0x82;
constexpr uint8_t kFullAccess = 0xC3;
constexpr uint8_t kNeedsBackup = 0x20;

// A header.
constexpr size_t kFolderMark = 0x10; ///< ProDOS 8 refuses a folder without kFolderMarkValue here.
constexpr uint8_t kFolderMarkValue = 0x75;
constexpr size_t kOwnEntryLength = 0x1F;
constexpr size_t kOwnEntriesInBlock = 0x20;
constexpr Number kFileCount{0x21, 2};
constexpr Number kMapBlock{0x23, 2};
constexpr Number kTotalBlocks{0x25, 2};
constexpr Number kParentBlock{0x23, 2};
constexpr size_t kParentEntry = 0x25;
constexpr size_t kParentEntryLength = 0x26;

// Each half of an extended file's key block describes a fork: the data, and then the resources.
constexpr Number kForkKeyBlock{1, 2};
constexpr Number kForkEndOfFile{5, 3};

Storage storageOf(ByteSpan entry) { return static_cast<Storage>(entry[0] >> 4); }

std::string nameIn(ByteSpan entry) { return readableName(entry.subspan(1, entry[0] & kLongestName)); }

std::span<uint8_t> entryIn(Bytes& block, size_t offset = kEntriesStart) {
  return std::span(block).subspan(offset, kEntryLength);
}

void checkName(SectorStore& store, llvm::StringRef name) {
  if (name.empty() || name.size() > kLongestName || !llvm::isAlpha(name[0]) ||
      !llvm::all_of(name, [](char c) { return llvm::isAlnum(c) || c == '.'; }))
    store.fail("'" + name +
               "' is no ProDOS name, which is a letter and up to 14 letters, digits and periods");
}

void startEntry(std::span<uint8_t> entry, Storage storage, llvm::StringRef name) {
  std::fill(entry.begin(), entry.end(), 0);
  entry[0] = storage << 4 | name.size();
  llvm::copy(name.upper(), &entry[1]);
  entry[kAccess] = kFullAccess;
}

Bytes headerBlock(Storage storage, llvm::StringRef name) {
  Bytes block(kBlockBytes);
  const std::span<uint8_t> header = entryIn(block);
  startEntry(header, storage, name);
  header[kOwnEntryLength] = kEntryLength;
  header[kOwnEntriesInBlock] = kEntriesInBlock;
  return block;
}

class ProDos final : public FileSystem {
public:
  ProDos(SectorStore& store, ByteSpan header)
      : store_(store), name_(nameIn(header)), total_(kTotalBlocks.get(header)),
        mapBlock_(kMapBlock.get(header)),
        space_(store, "block", [](unsigned number) { return "block " + std::to_string(number); }) {}

  std::string title() const override { return "ProDOS volume /" + name_; }
  size_t freeBytes() override {
    readMap();
    return space_.freeCount() * kBlockBytes;
  }
  CatalogEntry root() const override { return {.name = "/" + name_, .isFolder = true, .key = kRootBlock}; }

  std::vector<std::string> namesAlong(llvm::StringRef path) const override {
    std::vector<std::string> names;
    if (path.consume_front("/") && path.split('/').first.equals_insensitive(name_))
      path = path.drop_front(name_.size());
    for (const llvm::StringRef name : llvm::split(path, '/')) {
      if (name == ".." && !names.empty() && names.back() != "..")
        names.pop_back();
      else if (!name.empty() && name != ".")
        names.push_back(name.str());
    }
    return names;
  }

  std::vector<CatalogEntry> list(const CatalogEntry& folder) override {
    std::vector<CatalogEntry> entries = contentsOf(folder).files;
    for (CatalogEntry& entry : entries) {
      if (store_.failed())
        break;
      if (!entry.isFolder)
        entry.length = forksOf(entry)[0].length;
      // One damaged file must not hide the others; reading it gives the cause.
      if (!store_.takeFault().empty())
        entry.length.reset();
    }
    return entries;
  }

  std::string read(const CatalogEntry& file) override {
    const Fork fork = forksOf(file)[0];
    std::vector<unsigned> used;
    const std::vector<unsigned> data = dataBlocks(fork, file.name, used);
    std::string bytes;
    for (size_t i = 0; i < data.size() && bytes.size() < fork.length; ++i)
      llvm::append_range(bytes, data[i] == 0 ? Bytes(kBlockBytes) : store_.readBlock(data[i]));
    bytes.resize(fork.length);
    return bytes;
  }

  void audit() override {
    readMap();
    space_.claim(std::array{0U, 1U}, "the boot loader");
    space_.claim(run(mapBlock_, mapBlocks(), "the map of free blocks"), "the map of free blocks");
    // A folder that is reached twice fails its second claim, so this ends.
    for (std::vector pending = {root()}; !pending.empty() && !store_.failed();) {
      const CatalogEntry entry = std::move(pending.back());
      pending.pop_back();
      if (entry.isFolder) {
        const Contents contents = contentsOf(entry);
        space_.claim(contents.blocks, entry.name);
        llvm::append_range(pending, contents.files);
      } else {
        space_.claim(blocksOf(entry), entry.name);
      }
    }
  }

  void remove(const CatalogEntry& folder, const CatalogEntry& file) override {
    space_.release(blocksOf(file));
    edit(file.holder, file.offset, [](std::span<uint8_t> entry) { entry[0] = 0; });
    countFiles(folder);
  }

  void create(const CatalogEntry& folder, const std::string& name, const TypedFile& file) override {
    checkName(store_, name);
    if (file.bytes.size() > kLongestFile)
      store_.fail("a ProDOS file holds less than 16 MiB");
    const CatalogEntry vacancy = vacancyIn(folder);
    if (store_.failed())
      return;
    const size_t freeBefore = space_.freeCount();
    const Fork fork = file.type == kFolderType ? writeFolder(name, vacancy) : writeContent(file.bytes);
    edit(vacancy.holder, vacancy.offset, [&](std::span<uint8_t> entry) {
      startEntry(entry, fork.storage, name);
      entry[kFileType] = file.type;
      entry[kAccess] |= kNeedsBackup;
      kKeyBlock.set(entry, fork.key);
      kBlocksUsed.set(entry, freeBefore - space_.freeCount());
      kEndOfFile.set(entry, fork.length);
      kAuxType.set(entry, file.auxType);
      kHeaderBlock.set(entry, folder.key);
    });
    countFiles(folder);
    writeMap();
  }

  /// The volume's folder takes the blocks up to the map.
  void format(Bytes first) {
    for (unsigned number = kRootBlock; number < mapBlock_; ++number) {
      Bytes block = std::exchange(first, Bytes(kBlockBytes));
      kPrevious.set(block, number == kRootBlock ? 0 : number - 1);
      kNext.set(block, number + 1 == mapBlock_ ? 0 : number + 1);
      store_.writeBlock(number, block);
    }
    std::vector<bool> free(total_, true);
    std::fill_n(free.begin(), mapBlock_ + mapBlocks(), false);
    space_.reset(std::move(free));
    writeMap();
  }

private:
  struct Contents {
    std::vector<unsigned> blocks;
    std::vector<CatalogEntry> files;
    std::optional<CatalogEntry> vacancy; ///< The first entry that is not in use.
  };
  struct Fork {
    Storage storage = Unused;
    unsigned key = 0;
    uint32_t length = 0;
  };

  /// Whether the volume has that block; a fault if not.
  bool has(unsigned number, const std::string& owner) {
    if (number >= total_ || number < kRootBlock)
      store_.fail(owner + " leads to block " + llvm::Twine(number) + ", and the volume has 2 to " +
                  llvm::Twine(total_ - 1));
    return !store_.failed();
  }

  Bytes block(unsigned number, const std::string& owner) {
    return has(number, owner) ? store_.readBlock(number) : Bytes(kBlockBytes);
  }

  std::vector<unsigned> run(unsigned first, unsigned count, const std::string& owner) {
    std::vector<unsigned> numbers(has(first, owner) && has(first + count - 1, owner) ? count : 0);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
  }

  void edit(unsigned number, size_t offset, llvm::function_ref<void(std::span<uint8_t>)> change) {
    Bytes bytes = store_.readBlock(number);
    change(entryIn(bytes, offset));
    store_.writeBlock(number, bytes);
  }

  unsigned mapBlocks() const { return llvm::divideCeil(total_, kBitsInBlock); }

  void readMap() {
    std::vector<bool> free(total_);
    Bytes bits;
    for (unsigned number = 0; number < total_; ++number) {
      if (number % kBitsInBlock == 0)
        bits = block(mapBlock_ + number / kBitsInBlock, "the map of free blocks");
      free[number] = (bits[number % kBitsInBlock / 8] & 0x80 >> number % 8) != 0;
    }
    space_.reset(std::move(free));
  }

  void writeMap() {
    std::string bits(llvm::divideCeil(total_, 8), 0);
    for (unsigned number = 0; number < total_; ++number)
      if (space_.isFree(number))
        bits[number / 8] = static_cast<char>(bits[number / 8] | 0x80 >> number % 8);
    for (unsigned i = 0; i < mapBlocks(); ++i)
      store_.writeBlock(mapBlock_ + i, pieceOf(bits, i, kBlockBytes));
  }

  std::vector<unsigned> take(size_t count) {
    return space_.take(count, run(kRootBlock, total_ - kRootBlock, name_));
  }

  static CatalogEntry describe(ByteSpan entry, unsigned holder, size_t offset) {
    std::string name = nameIn(entry);
    constexpr unsigned kFlagsValid = 0x8000;
    if (const unsigned flags = kCaseFlags.get(entry); (flags & kFlagsValid) != 0)
      for (size_t i = 0; i < name.size(); ++i)
        if ((flags & kFlagsValid >> (i + 1)) != 0)
          name[i] = llvm::toLower(name[i]);
    return {.name = std::move(name),
            .type = entry[kFileType],
            .typeName = proDosTypeName(entry[kFileType]),
            .auxType = static_cast<uint16_t>(kAuxType.get(entry)),
            .locked = (entry[kAccess] & kMayWriteAndDestroy) != kMayWriteAndDestroy,
            .isFolder = storageOf(entry) == Folder,
            .holder = holder,
            .offset = offset,
            .key = kKeyBlock.get(entry)};
  }

  Contents contentsOf(const CatalogEntry& folder) {
    const std::string owner = "the folder " + folder.name;
    Contents found;
    std::vector<bool> seen(total_);
    for (unsigned number = folder.key; (number != 0 || found.blocks.empty()) && has(number, owner);) {
      if (seen[number])
        store_.fail("the blocks of " + owner + " form a loop");
      seen[number] = true;
      Bytes bytes = store_.readBlock(number);
      const bool isFirst = found.blocks.empty();
      if (isFirst && storageOf(entryIn(bytes)) < FolderHeader)
        store_.fail(owner + " has no header");
      for (size_t i = isFirst ? 1 : 0; i < kEntriesInBlock; ++i) {
        const size_t offset = kEntriesStart + i * kEntryLength;
        if (storageOf(entryIn(bytes, offset)) != Unused)
          found.files.push_back(describe(entryIn(bytes, offset), number, offset));
        else if (!found.vacancy)
          found.vacancy = {.holder = number, .offset = offset};
      }
      found.blocks.push_back(std::exchange(number, kNext.get(bytes)));
    }
    return found;
  }

  /// The data fork first.
  std::vector<Fork> forksOf(const CatalogEntry& file) {
    Bytes holder = store_.readBlock(file.holder);
    const ByteSpan entry = entryIn(holder, file.offset);
    if (storageOf(entry) != Extended)
      return {{storageOf(entry), file.key, kEndOfFile.get(entry)}};
    const Bytes key = block(file.key, file.name);
    std::vector<Fork> forks;
    for (const ByteSpan half : {ByteSpan(key), ByteSpan(key).subspan(kBlockBytes / 2)})
      forks.push_back({static_cast<Storage>(half[0]), kForkKeyBlock.get(half), kForkEndOfFile.get(half)});
    return forks;
  }

  /// In the fork's order, with 0 for a hole. Adds the blocks that exist to `used`, index blocks included.
  std::vector<unsigned> dataBlocks(const Fork& fork, const std::string& owner, std::vector<unsigned>& used) {
    if (fork.storage < Seedling || fork.storage > Tree)
      store_.fail(owner + " has the storage type " + hexByte(fork.storage) + ", which is not that of a file");
    if (!has(fork.key, owner))
      return {};
    std::vector<unsigned> level = {fork.key};
    used.push_back(fork.key);
    for (unsigned depth = fork.storage; depth > Seedling; --depth) {
      std::vector<unsigned> below;
      for (const unsigned number : level) {
        const Bytes index = number == 0 ? Bytes(kBlockBytes) : store_.readBlock(number);
        // Half a master index spans the longest file.
        for (size_t i = 0; i < (depth == Tree ? kPointers / 2 : kPointers); ++i) {
          below.push_back(index[i] | index[kPointers + i] << 8);
          if (below.back() != 0 && has(below.back(), owner))
            used.push_back(below.back());
        }
      }
      level = std::move(below);
    }
    return level;
  }

  std::vector<unsigned> blocksOf(const CatalogEntry& file) {
    const std::vector<Fork> forks = forksOf(file);
    if (forks.size() == 1 && forks[0].storage == PascalArea) {
      Bytes holder = store_.readBlock(file.holder);
      return run(file.key, kBlocksUsed.get(entryIn(holder, file.offset)), file.name);
    }
    std::vector<unsigned> used(forks.size() > 1 ? 1 : 0, file.key);
    for (const Fork& fork : forks)
      dataBlocks(fork, file.name, used);
    return used;
  }

  void countFiles(const CatalogEntry& folder) {
    const size_t count = contentsOf(folder).files.size();
    edit(folder.key, kEntriesStart, [&](std::span<uint8_t> header) { kFileCount.set(header, count); });
  }

  /// A full folder grows by a block, unless it is the volume's own.
  CatalogEntry vacancyIn(const CatalogEntry& folder) {
    const Contents contents = contentsOf(folder);
    if (contents.vacancy)
      return *contents.vacancy;
    if (folder.key == kRootBlock)
      store_.fail("the volume's own folder is full; a folder inside it can hold any number of files");
    const std::vector<unsigned> added = take(1);
    if (store_.failed())
      return {};
    Bytes last = store_.readBlock(contents.blocks.back());
    kNext.set(last, added[0]);
    store_.writeBlock(contents.blocks.back(), last);
    Bytes empty(kBlockBytes);
    kPrevious.set(empty, contents.blocks.back());
    store_.writeBlock(added[0], empty);
    edit(folder.holder, folder.offset, [&](std::span<uint8_t> entry) {
      kBlocksUsed.set(entry, contents.blocks.size() + 1);
      kEndOfFile.set(entry, (contents.blocks.size() + 1) * kBlockBytes);
    });
    return {.holder = added[0], .offset = kEntriesStart};
  }

  Fork writeFolder(const std::string& name, const CatalogEntry& own) {
    const std::vector<unsigned> key = take(1);
    if (store_.failed())
      return {};
    Bytes bytes = headerBlock(FolderHeader, name);
    const std::span<uint8_t> header = entryIn(bytes);
    header[kFolderMark] = kFolderMarkValue;
    kParentBlock.set(header, own.holder);
    header[kParentEntry] = 1 + (own.offset - kEntriesStart) / kEntryLength;
    header[kParentEntryLength] = kEntryLength;
    store_.writeBlock(key[0], bytes);
    return {Folder, key[0], kBlockBytes};
  }

  Fork writeContent(const std::string& bytes) {
    // How many blocks each level has, from the data up to the key block.
    std::vector<size_t> counts = {std::max<size_t>(1, llvm::divideCeil(bytes.size(), kBlockBytes))};
    while (counts.back() > 1)
      counts.push_back(llvm::divideCeil(counts.back(), kPointers));
    std::vector<unsigned> blocks = take(std::accumulate(counts.begin(), counts.end(), size_t{0}));
    if (store_.failed())
      return {};
    std::string content = bytes;
    size_t end = blocks.size();
    for (const size_t count : counts) {
      std::string index(llvm::divideCeil(count, kPointers) * kBlockBytes, 0);
      end -= count;
      for (size_t i = 0; i < count; ++i) {
        const unsigned number = blocks[end + i];
        store_.writeBlock(number, pieceOf(content, i, kBlockBytes));
        const size_t low = i / kPointers * kBlockBytes + i % kPointers;
        index[low] = static_cast<char>(number);
        index[low + kPointers] = static_cast<char>(number >> 8);
      }
      content = std::move(index);
    }
    return {static_cast<Storage>(counts.size()), blocks[0], static_cast<uint32_t>(bytes.size())};
  }

  SectorStore& store_;
  std::string name_;
  unsigned total_;
  unsigned mapBlock_;
  SpaceMap space_;
};

} // namespace
} // namespace prodos

std::unique_ptr<FileSystem> openProDos(SectorStore& store) {
  using namespace prodos;
  Bytes first = store.readBlock(kRootBlock);
  const ByteSpan header = entryIn(first);
  if (storageOf(header) != VolumeHeader || header[kOwnEntryLength] != kEntryLength ||
      header[kOwnEntriesInBlock] != kEntriesInBlock || kTotalBlocks.get(header) <= kRootBlock)
    return nullptr;
  return std::make_unique<ProDos>(store, header);
}

void formatProDos(SectorStore& store, const Layout& layout, const std::string& name) {
  using namespace prodos;
  if (layout.encoding == Encoding::FiveAndThree)
    store.fail("ProDOS cannot use a 13-sector disk");
  checkName(store, name);
  if (store.failed())
    return;
  constexpr unsigned kUsualMapBlock = 6;
  Bytes first = headerBlock(VolumeHeader, name);
  kMapBlock.set(entryIn(first), kUsualMapBlock);
  kTotalBlocks.set(entryIn(first), layout.diskBytes() / kBlockBytes);
  ProDos(store, entryIn(first)).format(first);
}

} // namespace nibproof::media
