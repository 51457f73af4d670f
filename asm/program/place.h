// Where something is, in a form that needs no Program to print.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace nibproof {

struct Place {
  std::string file;
  uint32_t line = 0; ///< 0 where there is no source, as in a binary.
  uint32_t column = 0;
  std::optional<uint16_t> address;
  std::string text; ///< The source line; for a binary, the disassembled instruction.
};

} // namespace nibproof
