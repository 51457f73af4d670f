// The listing: each line with its address, bytes and cycles.
#pragma once

#include "asm/isa/isa.h"

#include <span>
#include <string>

namespace nibproof::output {

struct ListingLine {
  uint32_t number = 0;
  char nesting = ' '; ///< `+` within a macro, `>` within an included file.
  std::string_view text;
  std::optional<uint32_t> address;
  std::optional<uint32_t> equate;
  std::span<const uint8_t> bytes;
  std::optional<Cpu> cpu;       ///< Set for an instruction whose cycles can be told.
  std::string_view provedTotal; ///< Shown unless a running total is being kept.
};

struct ListedCycles {
  std::string text; ///< "4", "4+" if an index may cross a page, "2/3" for a branch, "2/4*" if it crosses one.
  unsigned least = 0;
};

ListedCycles cyclesOf(Cpu cpu, uint32_t address, std::span<const uint8_t> bytes);

std::string listingHeader(const std::string& path, const char* dialect);

/// Adds an instruction's least cycles to `total`, if that is being kept.
void appendListingLine(std::string& listing, const ListingLine& line, std::optional<uint32_t>& total);

} // namespace nibproof::output
