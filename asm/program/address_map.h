// A Program laid out in the 64K address space, and the one place that gives an address its name and its
// source line.
#pragma once

#include "asm/isa/instruction.h"
#include "asm/program/place.h"
#include "asm/program/program.h"

#include <llvm/ADT/BitVector.h>

#include <map>
#include <mutex>

namespace nibproof {

/// The run of data that an indexed instruction means.
struct DataTable {
  uint16_t first = 0;
  unsigned length = 0; ///< Up to the next label or code, and 256 at most; 0 if that cannot be told.
  const Symbol* symbol = nullptr; ///< The one that the line names.
};

class AddressMap {
public:
  AddressMap(const Program& program, Cpu cpu);

  const Program& program() const { return program_; }
  Cpu cpu() const { return cpu_; }
  bool holds(uint16_t address) const { return held_[address]; }
  const llvm::BitVector& held() const { return held_; }
  uint8_t byte(uint16_t address) const { return bytes_[address]; }
  Instruction instruction(uint16_t address) const {
    return Instruction::decode(cpu_, address, [&](uint16_t at) { return bytes_[at]; });
  }
  /// An address that two segments both fill, where only the later is seen.
  std::optional<uint16_t> overlap() const { return overlap_; }

  const Statement* statement(uint16_t address) const;
  Place place(uint16_t address) const;
  Place place(SourceLoc loc) const;
  std::string instructionText(uint16_t address) const;
  /// A label here, or else an equate of this value that some instruction uses as an address.
  const Symbol* symbolAt(uint16_t address) const;
  /// For the indexed instruction at `address`: `DATA-1,Y` means DATA.
  DataTable tableOf(uint16_t address) const;
  /// What a routine that starts here is called: "WRITE", "WRITE:LOOP" or "$0300".
  std::string routineName(uint16_t address) const;
  /// "TABLE", "TABLE+3" or "$1234": always something that a fact may use.
  std::string name(uint16_t address) const;
  /// "BUF..BUF+255", or one name for one cell.
  std::string name(uint16_t first, uint16_t last) const;

private:
  const Symbol* operandSymbol(const Statement& line) const;
  void indexNames() const;

  const Program& program_;
  Cpu cpu_;
  std::vector<uint8_t> bytes_;
  llvm::BitVector held_;
  std::optional<uint16_t> overlap_;
  std::vector<const Statement*> statements_; ///< By address; empty for a binary.
  // Made when a name is first asked for.
  mutable std::once_flag indexed_;
  mutable std::multimap<std::string, const Symbol*, std::less<>> byName_;
  mutable std::map<uint16_t, const Symbol*> symbols_;
  mutable std::map<uint16_t, const Symbol*> bases_; ///< For an operand such as PTR+1, PTR.
};

} // namespace nibproof
