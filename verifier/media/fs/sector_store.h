// An image file as a file system sees it: DOS's sectors or ProDOS's blocks, whatever the format.
//
// The first fault sticks. After it, reads give zeros and writes do nothing, so that a file system can walk
// its structures plainly and ask once, at the end, what went wrong.
#pragma once

#include "verifier/media/image_formats.h"
#include "verifier/media/sectors.h"

#include <map>

namespace nibproof::media {

class SectorStore {
public:
  /// `name` tells the format, as for parseImage. Besides those images, any number of bare blocks will do.
  static llvm::Expected<SectorStore> open(image::ByteSpan file, const std::string& name);
  SectorStore(Disk disk, std::string name);

  /// 16 or 13 on a 5.25 disk, else 0.
  unsigned sectorsPerTrack() const { return sectorsPerTrack_; }
  bool writeProtected() const { return disk_ ? disk_->writeProtected : blocks_.locked; }

  /// By DOS's numbers.
  image::Bytes readSector(unsigned track, unsigned sector);
  void writeSector(unsigned track, unsigned sector, image::ByteSpan data);
  image::Bytes readBlock(unsigned block);
  void writeBlock(unsigned block, image::ByteSpan data);

  void fail(const llvm::Twine& cause);
  bool failed() const { return !fault_.empty(); }
  /// The first fault, or nothing; the store then works again.
  std::string takeFault() { return std::exchange(fault_, {}); }

  /// The image file with all that was written, in the format that it had.
  llvm::Expected<image::Bytes> serialize() const;
  /// For a store that was made from a Disk.
  Disk takeDisk() && { return std::move(*disk_); }

private:
  struct Place {
    unsigned position;
    unsigned number; ///< Physical.
  };

  SectorStore(image::ByteSpan file, image::BlockExtent blocks)
      : file_(image::copyOf(file)), blocks_(blocks) {}

  Place placeOfSector(unsigned track, unsigned sector) const;
  std::vector<Place> placesOfBlock(unsigned block);
  std::span<uint8_t> bareBlock(unsigned block);
  const std::vector<Sector>& sectorsAt(unsigned position);
  image::Bytes read(Place place);
  void write(Place place, image::ByteSpan data);
  void failAt(Place place, const std::string& cause);

  std::optional<Disk> disk_; ///< Absent for bare blocks.
  std::string name_;
  std::map<unsigned, std::vector<Sector>> decoded_; ///< By head position.
  unsigned sectorsPerTrack_ = 0;
  unsigned sides_ = 1;

  image::Bytes file_;
  image::BlockExtent blocks_;

  std::string fault_;
};

} // namespace nibproof::media
