// Disk image files: WOZ, .dsk, .do, .po, .d13, .nib and .2mg.
//
//   llvm::Expected<Disk> disk = loadDisk("in.dsk");
//   llvm::Error error = saveDisk(*disk, "out.woz");
//
// Every error names the file and the cause.
#pragma once

#include "verifier/media/disk.h"

#include <llvm/Support/Error.h>

namespace nibproof::media {

enum class ImageFormat : uint8_t { Woz, Dsk, DosOrder, ProDosOrder, D13, Nib, TwoImg };

/// The format that a file name's extension stands for.
llvm::Expected<ImageFormat> imageFormatOf(const std::string& path);

/// Whether a file is meant as a disk image: by its first bytes, or by its name if it is too large for a
/// program.
bool isImage(std::string_view bytes, const std::string& name);

/// Details that a format has no room for and that are not worth a refusal, such as "the volume number, 1".
using Omissions = std::vector<std::string>;

llvm::Expected<Disk> loadDisk(const std::string& path);

/// Writes the format that the extension names, all or nothing. A format that cannot hold the disk is refused.
llvm::Error saveDisk(const Disk& disk, const std::string& path, Omissions* omissions = nullptr);

/// An error if saveDisk would refuse this name for any disk of the kind: worth asking before a long run.
llvm::Error checkImageName(DiskKind kind, const std::string& path);

/// The same in memory. WOZ and .2mg files are known by their content, the others by `name` and size.
llvm::Expected<Disk> parseImage(std::span<const uint8_t> bytes, const std::string& name);
llvm::Expected<std::vector<uint8_t>> serializeImage(const Disk& disk, const std::string& name,
                                                    Omissions* omissions = nullptr);

} // namespace nibproof::media
