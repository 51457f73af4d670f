// .2mg: a header in front of a .do, .po or .nib image, and optionally a comment and creator's data after it.
#include "verifier/media/image_formats.h"

namespace nibproof::media::image {
namespace {

constexpr size_t kTwoImgHeaderBytes = 64;
constexpr size_t kOldHeaderBytes = 52;
constexpr Number kHeaderSize{0x08, 2};
constexpr Number kTwoImgVersion{0x0A, 2};
constexpr Number kFormat{0x0C, 4};
constexpr Number kFlags{0x10, 4};
constexpr Number kBlocks{0x14, 4};

struct Part {
  const char* name;
  Number offset;
  Number length;
};
constexpr Part kData{"disk data", {0x18, 4}, {0x1C, 4}};
constexpr Part kComment{"comment", {0x20, 4}, {0x24, 4}};
constexpr Part kCreatorData{"creator's data", {0x28, 4}, {0x2C, 4}};

constexpr uint32_t kLocked = 1U << 31;
constexpr uint32_t kHasVolume = 1U << 8; ///< The low byte of the flags is the volume number.

/// By the header's format number.
constexpr std::array kFormats = {ImageFormat::DosOrder, ImageFormat::ProDosOrder, ImageFormat::Nib};

llvm::Error readPart(ByteSpan file, const Part& part, uint64_t length, Bytes& bytes) {
  const uint64_t offset = part.offset.get(file);
  if (length == 0 || (offset == 0 && &part != &kData))
    return llvm::Error::success();
  if (offset < kOldHeaderBytes)
    return failure(llvm::Twine("its ") + part.name + " would start inside the header");
  if (!holds(file, offset, length))
    return failure(llvm::Twine("truncated: its ") + part.name + " should end at offset " +
                   llvm::Twine(offset + length) + ", and the file has " + llvm::Twine(file.size()) +
                   " bytes");
  bytes = copyOf(file.subspan(offset, length));
  return llvm::Error::success();
}

/// Some writers leave the length 0 and give only the number of blocks.
uint64_t dataLength(ByteSpan file) {
  return kData.length.get(file) != 0 ? kData.length.get(file) : uint64_t{kBlocks.get(file)} * kBlockBytes;
}

void appendPart(Bytes& file, const Part& part, ByteSpan bytes) {
  part.offset.set(file, bytes.empty() ? 0 : file.size());
  part.length.set(file, bytes.size());
  append(file, bytes);
}

} // namespace

bool isTwoImg(ByteSpan file) { return startsWith(file, "2IMG"); }

std::optional<BlockExtent> twoImgBlocks(ByteSpan file) {
  if (file.size() < kTwoImgHeaderBytes || kFormat.get(file) >= kFormats.size() ||
      kFormats[kFormat.get(file)] != ImageFormat::ProDosOrder || kData.offset.get(file) < kOldHeaderBytes ||
      !holds(file, kData.offset.get(file), dataLength(file)))
    return std::nullopt;
  return BlockExtent{kData.offset.get(file), dataLength(file), (kFlags.get(file) & kLocked) != 0};
}

llvm::Expected<Disk> readTwoImg(ByteSpan file) {
  if (file.size() < kTwoImgHeaderBytes)
    return failure("truncated: it ends inside the 2IMG header");
  if (kFormat.get(file) >= kFormats.size())
    return failure("its image format is " + llvm::Twine(kFormat.get(file)) +
                   ", none of 0 (DOS order), 1 (ProDOS order) and 2 (nibbles)");
  const ImageFormat format = kFormats[kFormat.get(file)];
  const uint32_t flags = kFlags.get(file);

  Bytes data;
  ImageNotes notes;
  if (llvm::Error error = readPart(file, kData, dataLength(file), data))
    return error;
  if (llvm::Error error = readPart(file, kComment, kComment.length.get(file), notes.twoImgComment))
    return error;
  if (llvm::Error error =
          readPart(file, kCreatorData, kCreatorData.length.get(file), notes.twoImgCreatorData))
    return error;
  notes.twoImgHeader = copyOf(file.first(kOldHeaderBytes));

  llvm::Expected<Disk> disk =
      format == ImageFormat::Nib
          ? readNib(data)
          : readSectorImage(data, format, (flags & kHasVolume) != 0 ? flags & 0xFF : kDefaultVolume);
  if (disk) {
    disk->writeProtected = (flags & kLocked) != 0;
    disk->notes = std::move(notes);
  }
  return disk;
}

llvm::Expected<Bytes> writeTwoImg(const Disk& disk, Omissions& omissions) {
  Bytes file = disk.notes.twoImgHeader;
  const bool isNew = file.empty();
  if (isNew)
    append(file, std::string_view("2IMGNIBP"));
  file.resize(kTwoImgHeaderBytes);
  if (isNew)
    kFormat.set(file,
                std::find(kFormats.begin(), kFormats.end(), ImageFormat::ProDosOrder) - kFormats.begin());
  kHeaderSize.set(file, kTwoImgHeaderBytes);
  kTwoImgVersion.set(file, 1);
  uint32_t flags = (kFlags.get(file) & ~kLocked) | (disk.writeProtected ? kLocked : 0);

  Bytes data;
  if (const ImageFormat format = kFormats[kFormat.get(file)]; format == ImageFormat::Nib) {
    llvm::Expected<Bytes> nibbles = writeNib(disk, omissions);
    if (!nibbles)
      return nibbles;
    data = std::move(*nibbles);
  } else {
    llvm::Expected<SectorImage> sectors = writeSectorImage(disk, format, omissions);
    if (!sectors)
      return sectors.takeError();
    data = std::move(sectors->bytes);
    if (disk.kind() == DiskKind::FiveInch && (sectors->volume != kDefaultVolume || (flags & kHasVolume) != 0))
      flags = (flags & ~0xFFU) | kHasVolume | sectors->volume;
    if (format == ImageFormat::ProDosOrder)
      kBlocks.set(file, data.size() / kBlockBytes);
  }
  kFlags.set(file, flags);
  appendPart(file, kData, data);
  appendPart(file, kComment, disk.notes.twoImgComment);
  appendPart(file, kCreatorData, disk.notes.twoImgCreatorData);
  return file;
}

} // namespace nibproof::media::image
