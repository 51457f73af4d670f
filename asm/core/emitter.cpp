#include "asm/core/emitter.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace nibproof::assembler {

void Emitter::setOrigin(uint32_t origin) {
  if (!dummy_ && origin != pc_)
    runOpen_ = appending_ = false;
  pc_ = origin;
  bankEnd_ = (origin | (kBankSize - 1)) + 1;
}

void Emitter::fixLoadAddress() {
  if (!std::exchange(loadAddressFixed_, true))
    file_.origin = pc_;
}

bool Emitter::seek(int64_t distance) {
  if (!dummy_) {
    if (static_cast<int64_t>(position_) + distance < 0)
      return false;
    openRun();
    position_ += distance;
    count_ += std::max<int64_t>(distance, 0);
    runOpen_ = position_ >= runs_.back().offset;
    appending_ = false;
  }
  pc_ = static_cast<uint32_t>(pc_ + distance);
  if (distance < 0 && pc_ >= bankEnd_)
    pc_ &= kBankSize - 1;
  return true;
}

void Emitter::beginDummy(uint32_t origin) {
  if (!dummy_) {
    pcOutsideDummy_ = pc_;
    bankEndOutsideDummy_ = bankEnd_;
  }
  dummy_ = true;
  appending_ = false;
  setOrigin(origin);
}

void Emitter::endDummy() {
  if (!dummy_)
    return;
  dummy_ = false;
  pc_ = pcOutsideDummy_;
  bankEnd_ = bankEndOutsideDummy_;
}

void Emitter::openRun() {
  if (runOpen_)
    return;
  while (!runs_.empty() && runs_.back().offset >= position_)
    runs_.pop_back();
  fixLoadAddress();
  runs_.push_back({pc_, position_});
  runOpen_ = true;
}

void Emitter::putSlowly(uint8_t byte) {
  openRun();
  if (position_ >= file_.bytes.size())
    file_.bytes.resize(position_ + 1);
  checksum_ ^= file_.bytes[position_] ^ byte;
  file_.bytes[position_++] = byte;
  appending_ = position_ == file_.bytes.size();
}

void Emitter::putAll(std::span<const uint8_t> bytes) {
  if (!appending_) {
    for (uint8_t byte : bytes)
      put(byte);
    return;
  }
  file_.bytes.insert(file_.bytes.end(), bytes.begin(), bytes.end());
  checksum_ = std::accumulate(bytes.begin(), bytes.end(), checksum_, std::bit_xor<uint8_t>());
  position_ += bytes.size();
  pc_ += static_cast<uint32_t>(bytes.size());
  count_ += bytes.size();
}

void Emitter::fill(uint32_t size, uint8_t byte) {
  if (dummy_)
    pc_ += size;
  else
    for (uint32_t i = 0; i < size; ++i)
      put(byte);
}

std::span<const uint8_t> Emitter::lastBytes(size_t size) const {
  if (dummy_ || size > position_ || position_ > file_.bytes.size())
    return {};
  return {file_.bytes.data() + position_ - size, size};
}

void Emitter::truncate() { file_.bytes.resize(std::min(position_, file_.bytes.size())); }

void Emitter::closeFile() {
  const std::vector<uint8_t>& bytes = file_.bytes;
  for (size_t i = 0; i < runs_.size(); ++i) {
    const size_t end = std::min(i + 1 < runs_.size() ? runs_[i + 1].offset : bytes.size(), bytes.size());
    if (runs_[i].offset < end)
      segments.push_back({runs_[i].origin, {bytes.data() + runs_[i].offset, bytes.data() + end}});
  }
  if (!bytes.empty()) {
    const uint8_t fileType = file_.fileType;
    outputs.push_back(std::move(file_));
    file_ = {.fileType = fileType};
  }
  runs_.clear();
  runOpen_ = appending_ = loadAddressFixed_ = false;
  position_ = 0;
  checksum_ = 0;
}

} // namespace nibproof::assembler
