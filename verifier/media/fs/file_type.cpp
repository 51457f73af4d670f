#include "verifier/media/fs/file_type.h"

#include "support/hex.h"
#include "support/number.h"

namespace nibproof::media {
namespace {

constexpr std::pair<uint8_t, const char*> kTypeNames[] = {
    {0x00, "NON"},          {kTextType, "TXT"}, {kBinaryType, "BIN"},       {kFolderType, "DIR"},
    {kGsSourceType, "SRC"}, {0xB3, "S16"},      {kIntegerBasicType, "INT"}, {kApplesoftType, "BAS"},
    {0xFD, "VAR"},          {0xFE, "REL"},      {kSystemType, "SYS"}};

/// By rising code. ProDOS has no match for three of them, which take types that it leaves to users.
constexpr DosType kDosTypes[] = {{0x00, "T", kTextType, 0},      {0x01, "I", kIntegerBasicType, 2},
                                 {0x02, "A", kApplesoftType, 2}, {0x04, "B", kBinaryType, 4},
                                 {0x08, "S", 0xF2, 0},           {0x10, "R", 0xFE, 0},
                                 {0x20, "AA", 0xF3, 0},          {0x40, "BB", 0xF4, 0}};

} // namespace

std::string proDosTypeName(uint8_t type) {
  for (const auto& [number, name] : kTypeNames)
    if (number == type)
      return name;
  return hexByte(type);
}

std::optional<uint8_t> parseFileType(llvm::StringRef text) {
  for (const auto& [number, name] : kTypeNames)
    if (text.equals_insensitive(name))
      return number;
  for (const DosType& type : kDosTypes)
    if (text.equals_insensitive(type.letter))
      return type.proDosType;
  const std::optional<uint64_t> number = parseUnsigned(text);
  return number && *number <= UINT8_MAX ? std::optional<uint8_t>(*number) : std::nullopt;
}

std::optional<uint16_t> loadAddress(uint8_t type, uint16_t auxType) {
  constexpr uint16_t kSystemOrigin = 0x2000;
  if (type == kSystemType)
    return kSystemOrigin;
  return type == kBinaryType ? std::optional(auxType) : std::nullopt;
}

const DosType& dosTypeOfCode(uint8_t code) {
  // Where several bits are set, CATALOG goes by the highest.
  const DosType* found = kDosTypes;
  for (const DosType& type : kDosTypes)
    if (type.code <= code)
      found = &type;
  return *found;
}

const DosType* dosTypeFor(uint8_t type) {
  for (const DosType& dosType : kDosTypes)
    if (dosType.proDosType == (type == kSystemType ? kBinaryType : type))
      return &dosType;
  return nullptr;
}

} // namespace nibproof::media
