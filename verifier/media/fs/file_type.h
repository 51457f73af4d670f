// File types. ProDOS's numbers stand for DOS 3.3's letters too.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <optional>
#include <string>

namespace nibproof::media {

constexpr uint8_t kTextType = 0x04;
constexpr uint8_t kBinaryType = 0x06;
constexpr uint8_t kFolderType = 0x0F;
constexpr uint8_t kGsSourceType = 0xB0;
constexpr uint8_t kIntegerBasicType = 0xFA; ///< The S-C assembler keeps its source so.
constexpr uint8_t kApplesoftType = 0xFC;
constexpr uint8_t kSystemType = 0xFF;

/// "BIN", or "$2C" for a type that has no name here.
std::string proDosTypeName(uint8_t type);

/// From ProDOS's name, DOS's letter or a number.
std::optional<uint8_t> parseFileType(llvm::StringRef text);

/// Where BLOAD or ProDOS puts a file; nothing for a type that is not machine code.
std::optional<uint16_t> loadAddress(uint8_t type, uint16_t auxType);

/// The type byte of a DOS catalog, without its lock bit.
struct DosType {
  uint8_t code;
  const char* letter;
  uint8_t proDosType;
  unsigned headerBytes; ///< Ahead of the content: a length, with a load address before it if there are four.
};
const DosType& dosTypeOfCode(uint8_t code);
/// Null if DOS has no such type. A system program becomes a binary.
const DosType* dosTypeFor(uint8_t type);

} // namespace nibproof::media
