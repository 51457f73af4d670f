#include "asm/output/applesingle.h"

namespace nibproof::output {
namespace {

constexpr uint32_t kMagic = 0x00051600;
constexpr uint32_t kVersion = 0x00020000;
constexpr size_t kCountOffset = 24;
constexpr size_t kHeaderSize = 26;
constexpr size_t kEntrySize = 12;
constexpr uint32_t kDataFork = 1;
constexpr uint32_t kProdosInfo = 11;
constexpr size_t kProdosInfoSize = 8;
constexpr uint32_t kUnlocked = 0xC3;

void append(std::string& bytes, size_t number, unsigned size) {
  while (size-- > 0)
    bytes += static_cast<char>(number >> 8 * size);
}

uint32_t numberAt(std::string_view bytes, size_t offset, unsigned size) {
  uint32_t number = 0;
  for (char byte : bytes.substr(offset, size))
    number = number << 8 | static_cast<uint8_t>(byte);
  return number;
}

} // namespace

std::string toAppleSingle(const OutputFile& file) {
  constexpr size_t kInfoOffset = kHeaderSize + 2 * kEntrySize;
  std::string bytes;
  append(bytes, kMagic, 4);
  append(bytes, kVersion, 4);
  bytes.resize(kCountOffset);
  append(bytes, 2, 2);
  for (size_t field : {size_t{kDataFork}, kInfoOffset + kProdosInfoSize, file.bytes.size(),
                       size_t{kProdosInfo}, kInfoOffset, kProdosInfoSize})
    append(bytes, field, 4);
  append(bytes, kUnlocked, 2);
  append(bytes, file.fileType, 2);
  append(bytes, file.origin, 4);
  return bytes.append(file.bytes.begin(), file.bytes.end());
}

bool isAppleSingle(std::string_view bytes) {
  return bytes.size() >= kHeaderSize && numberAt(bytes, 0, 4) == kMagic;
}

std::optional<OutputFile> fromAppleSingle(std::string_view bytes) {
  std::optional<std::string_view> data;
  std::optional<std::string_view> info;
  for (size_t index = 0; index < numberAt(bytes, kCountOffset, 2); ++index) {
    const size_t entry = kHeaderSize + index * kEntrySize;
    if (entry + kEntrySize > bytes.size())
      return std::nullopt;
    const size_t offset = numberAt(bytes, entry + 4, 4);
    const size_t size = numberAt(bytes, entry + 8, 4);
    if (offset > bytes.size() || size > bytes.size() - offset)
      return std::nullopt;
    if (const uint32_t kind = numberAt(bytes, entry, 4); kind == kDataFork || kind == kProdosInfo)
      (kind == kDataFork ? data : info) = bytes.substr(offset, size);
  }
  if (!data || !info || info->size() < kProdosInfoSize)
    return std::nullopt;
  // ProDOS loads a system program at one address, whatever its auxiliary type says.
  constexpr uint8_t kSystem = 0xFF;
  constexpr uint32_t kSystemOrigin = 0x2000;
  const auto type = static_cast<uint8_t>(numberAt(*info, 2, 2));
  return OutputFile{
      "", type == kSystem ? kSystemOrigin : numberAt(*info, 4, 4), type, {data->begin(), data->end()}};
}

} // namespace nibproof::output
