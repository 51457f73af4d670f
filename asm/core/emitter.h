// The location counter, and the bytes of one pass: as output files, and as segments at the
// addresses where they run. The two differ when a source changes its origin within a file.
#pragma once

#include "asm/program/assembly.h"

#include <span>

namespace nibproof::assembler {

class Emitter {
public:
  uint32_t pc() const { return pc_; }
  /// Whether the origin lies beyond the first 64K.
  bool inHigherBank() const { return bankEnd_ > kBankSize; }
  /// Moves the location counter; output carries on without a gap.
  void setOrigin(uint32_t origin);
  /// The load address plus the bytes so far.
  uint32_t loadAddress() const { return runs_.empty() ? pc_ : file_.origin + position_; }
  /// Makes a file that has no bytes yet load at the present location, wherever its first bytes run.
  void fixLoadAddress();
  /// Moves both the location counter and the place in the file. Fails before the file's start.
  bool seek(int64_t distance);
  /// True once for each origin whose bytes run off the end of their 64K.
  bool takeOverflow() {
    if (pc_ <= bankEnd_ || dummy_)
      return false;
    bankEnd_ = (pc_ | (kBankSize - 1)) + 1;
    return true;
  }

  bool dummy() const { return dummy_; }
  void beginDummy(uint32_t origin);
  void endDummy();

  void put(uint8_t byte) {
    if (appending_) {
      file_.bytes.push_back(byte);
      ++position_;
      checksum_ ^= byte;
    } else if (!dummy_) {
      putSlowly(byte);
    }
    ++pc_;
    ++count_;
  }
  /// Low byte first.
  void put(uint32_t number, unsigned size) {
    if (!appending_) {
      for (unsigned i = 0; i < size; ++i)
        put(static_cast<uint8_t>(number >> 8 * i));
      return;
    }
    position_ += size;
    pc_ += size;
    count_ += size;
    for (; size != 0; --size, number >>= 8) {
      checksum_ ^= static_cast<uint8_t>(number);
      file_.bytes.push_back(static_cast<uint8_t>(number));
    }
  }
  void putAll(std::span<const uint8_t> bytes);
  void fill(uint32_t size, uint8_t byte);

  /// All bytes so far: dummy, skipped and overwritten ones too, but not space in a dummy section.
  size_t count() const { return count_; }
  /// The last `size` bytes put, as far as they are in the current file.
  std::span<const uint8_t> lastBytes(size_t size) const;
  /// The XOR of the current file's bytes.
  uint8_t checksum() const { return checksum_; }

  /// Its name and type may be set until it is closed.
  OutputFile& file() { return file_; }
  /// Drops what lies beyond the place in the file.
  void truncate();
  /// Does nothing to a file that has no bytes.
  void closeFile();

  std::vector<OutputFile> outputs;
  std::vector<Segment> segments;

private:
  static constexpr uint32_t kBankSize = 0x10000;

  /// Bytes of the file that run at consecutive addresses, up to the next run.
  struct Run {
    uint32_t origin;
    size_t offset;
  };

  void putSlowly(uint8_t byte);
  void openRun();

  uint32_t pc_ = 0;
  uint32_t bankEnd_ = kBankSize;
  uint32_t pcOutsideDummy_ = 0;
  uint32_t bankEndOutsideDummy_ = kBankSize;
  bool dummy_ = false;
  bool runOpen_ = false;
  bool loadAddressFixed_ = false;
  bool appending_ = false; ///< A run is open, and the place in the file is its end.
  uint8_t checksum_ = 0;
  size_t position_ = 0;
  size_t count_ = 0;
  OutputFile file_;
  std::vector<Run> runs_;
};

} // namespace nibproof::assembler
