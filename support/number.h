// The one parser of the numbers in flags, facts and nibproof.toml.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <cstdint>
#include <optional>

namespace nibproof {

/// $C0, 0xC0, 0XC0, %1100 or 192; nothing for any other text.
inline std::optional<uint64_t> parseUnsigned(llvm::StringRef text) {
  const unsigned radix = text.consume_front("$") || text.consume_front_insensitive("0x") ? 16
                         : text.consume_front("%")                                       ? 2
                                                                                         : 10;
  uint64_t value = 0;
  return text.getAsInteger(radix, value) ? std::nullopt : std::optional(value);
}

} // namespace nibproof
