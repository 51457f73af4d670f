#include "verifier/media/image.h"

#include "support/files.h"
#include "support/write_file.h"
#include "verifier/media/image_formats.h"

#include <llvm/Support/Path.h>

namespace nibproof::media {
namespace {

using namespace image;

struct Extension {
  const char* text;
  ImageFormat format;
  bool holdsThreeInch;
};
constexpr Extension kExtensions[] = {
    {".woz", ImageFormat::Woz, true},      {".dsk", ImageFormat::Dsk, true},
    {".do", ImageFormat::DosOrder, false}, {".po", ImageFormat::ProDosOrder, true},
    {".d13", ImageFormat::D13, false},     {".nib", ImageFormat::Nib, false},
    {".2mg", ImageFormat::TwoImg, true},   {".2img", ImageFormat::TwoImg, true}};

const Extension* extensionOf(const std::string& path) {
  const std::string text = llvm::sys::path::extension(path).lower();
  for (const Extension& extension : kExtensions)
    if (text == extension.text)
      return &extension;
  return nullptr;
}

llvm::Error about(const llvm::Twine& subject, llvm::Error cause) {
  return failure(subject + ": " + llvm::toString(std::move(cause)));
}

llvm::Expected<Disk> parseAs(ByteSpan bytes, ImageFormat format) {
  if (bytes.empty())
    return failure("the file is empty");
  if (startsWith(bytes, "\x1F\x8B\x08") && bytes.size() % kSectorBytes != 0)
    return failure("it is compressed; unpack it with gunzip first");
  switch (format) {
  case ImageFormat::Woz:
    return isWoz(bytes) ? readWoz(bytes) : failure("not a WOZ file: it starts with neither WOZ1 nor WOZ2");
  case ImageFormat::TwoImg:
    return isTwoImg(bytes) ? readTwoImg(bytes) : failure("not a .2mg file: it does not start with 2IMG");
  case ImageFormat::Nib:
    return readNib(bytes);
  default:
    return readSectorImage(bytes, format);
  }
}

llvm::Expected<Bytes> serializeAs(const Disk& disk, ImageFormat format, Omissions& omissions) {
  if (format == ImageFormat::Woz)
    return writeWoz(disk);
  if (!disk.notes.wozChunks.empty())
    omissions.emplace_back("the WOZ file's metadata");
  if (format == ImageFormat::TwoImg)
    return writeTwoImg(disk, omissions);
  if (disk.writeProtected)
    omissions.emplace_back("the write protection");
  if (format == ImageFormat::Nib)
    return writeNib(disk, omissions);
  llvm::Expected<SectorImage> sectors = writeSectorImage(disk, format, omissions);
  if (!sectors)
    return sectors.takeError();
  if (sectors->volume != kDefaultVolume)
    omissions.push_back("the volume number, " + std::to_string(sectors->volume));
  return std::move(sectors->bytes);
}

} // namespace

llvm::Expected<ImageFormat> imageFormatOf(const std::string& path) {
  if (const Extension* extension = extensionOf(path))
    return extension->format;
  return failure(path + ": the name of a disk image must end in .woz, .dsk, .do, .po, .d13, .nib or .2mg");
}

bool isImage(std::string_view bytes, const std::string& name) {
  constexpr size_t kLargestProgram = 0x10000;
  const bool named =
      extensionOf(name) != nullptr || llvm::sys::path::extension(name).equals_insensitive(".hdv");
  return isWoz(spanOf(bytes)) || isTwoImg(spanOf(bytes)) ||
         (named && bytes.size() > kLargestProgram && bytes.size() % kSectorBytes == 0);
}

llvm::Error checkImageName(DiskKind kind, const std::string& path) {
  const Extension* extension = extensionOf(path);
  if (extension == nullptr)
    return imageFormatOf(path).takeError();
  if (kind == DiskKind::ThreeInch && !extension->holdsThreeInch)
    return failure("cannot write " + path + ": " + extension->text +
                   " holds only 5.25 disks; use .woz, .po or .2mg");
  return llvm::Error::success();
}

llvm::Expected<Disk> parseImage(ByteSpan bytes, const std::string& name) {
  llvm::Expected<ImageFormat> format = isWoz(bytes)      ? ImageFormat::Woz
                                       : isTwoImg(bytes) ? ImageFormat::TwoImg
                                                         : imageFormatOf(name);
  if (!format)
    return format.takeError();
  llvm::Expected<Disk> disk = parseAs(bytes, *format);
  if (!disk)
    return about(name, disk.takeError());
  return disk;
}

llvm::Expected<Bytes> serializeImage(const Disk& disk, const std::string& name, Omissions* omissions) {
  if (llvm::Error error = checkImageName(disk.kind(), name))
    return error;
  Omissions found;
  const ImageFormat format = extensionOf(name)->format;
  llvm::Expected<Bytes> bytes = serializeAs(disk, format, found);
  if (!bytes)
    return failure("cannot write " + name + ": " + llvm::toString(bytes.takeError()) +
                   "; a .woz file holds any disk");
  if (format != ImageFormat::TwoImg &&
      !(disk.notes.twoImgComment.empty() && disk.notes.twoImgCreatorData.empty()))
    found.emplace_back("the .2mg file's comment and creator's data");
  if (omissions != nullptr)
    *omissions = std::move(found);
  return bytes;
}

llvm::Expected<Disk> loadDisk(const std::string& path) {
  llvm::Expected<std::string> bytes = Files().read(path, kMostMebibytes);
  if (!bytes)
    return bytes.takeError();
  return parseImage(spanOf(*bytes), path);
}

llvm::Error saveDisk(const Disk& disk, const std::string& path, Omissions* omissions) {
  llvm::Expected<Bytes> bytes = serializeImage(disk, path, omissions);
  return bytes ? writeFile(path, ByteSpan(*bytes)) : bytes.takeError();
}

} // namespace nibproof::media
