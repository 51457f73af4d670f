#include "asm/output/listing.h"

#include "support/hex.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::output {
namespace {

constexpr size_t kBytesARow = 4;
constexpr size_t kMostRows = 8;

void appendRow(std::string& listing, const std::string& address, const std::string& bytes,
               const std::string& cycles, const std::string& total, const std::string& number,
               std::string_view text) {
  llvm::raw_string_ostream(listing) << llvm::left_justify(address, 6) << llvm::left_justify(bytes, 13)
                                    << llvm::left_justify(cycles, 6) << llvm::right_justify(total, 6)
                                    << llvm::right_justify(number, 7) << ' ' << text;
  listing.erase(listing.find_last_not_of(' ') + 1);
  listing += '\n';
}

} // namespace

ListedCycles cyclesOf(Cpu cpu, uint32_t address, std::span<const uint8_t> bytes) {
  const Opcode& opcode = decode(cpu, bytes[0]);
  ListedCycles cycles{std::to_string(opcode.cycles), opcode.cycles};
  if (opcode.mode == Mode::Relative) {
    const uint32_t next = address + opcode.size;
    const bool crosses = ((next + static_cast<int8_t>(bytes[1])) ^ next) > 0xFF;
    const unsigned taken = opcode.cycles + (crosses ? 2 : 1);
    cycles = opcode.op == Op::BRA ? ListedCycles{std::to_string(taken), taken}
                                  : ListedCycles{cycles.text + '/' + std::to_string(taken), cycles.least};
    if (crosses)
      cycles.text += '*';
  } else if (opcode.pagePenalty && (opcode.mode == Mode::IndirectY || bytes[1] != 0)) {
    cycles.text += '+';
  }
  return cycles;
}

std::string listingHeader(const std::string& path, const char* dialect) {
  std::string header =
      path + ", dialect " + dialect +
      "\nCycles: 4+ is one more if the index crosses a page; 2/3 is a branch not taken/taken;"
      " * marks one that crosses a page.\n\n";
  appendRow(header, "addr", "bytes", "cycles", "total", "line ", "source");
  return header;
}

void appendListingLine(std::string& listing, const ListingLine& line, std::optional<uint32_t>& total) {
  const auto row = [&](size_t offset) {
    return hexBytes(line.bytes.subspan(offset, std::min(kBytesARow, line.bytes.size() - offset)), " ");
  };
  const uint32_t address = line.address.value_or(0);
  ListedCycles cycles;
  std::string sum;
  if (line.cpu && !line.bytes.empty() && line.bytes.size() == decode(*line.cpu, line.bytes[0]).size) {
    cycles = cyclesOf(*line.cpu, address, line.bytes);
    sum = total ? std::to_string(*total += cycles.least) : std::string(line.provedTotal);
  }
  appendRow(listing, line.address ? hexDigits(address, 4) + ':' : "",
            line.equate ? "= " + hexWord(*line.equate) : row(0), cycles.text, sum,
            std::to_string(line.number) + line.nesting, line.text);
  for (size_t offset = kBytesARow; offset < line.bytes.size(); offset += kBytesARow) {
    if (offset == kBytesARow * kMostRows)
      return appendRow(listing, "", "... " + std::to_string(line.bytes.size() - offset) + " more", "", "", "",
                       "");
    appendRow(listing, hexDigits(address + offset, 4) + ':', row(offset), "", "", "", "");
  }
}

} // namespace nibproof::output
