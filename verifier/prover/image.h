// A Program laid out in the 64K address space, with what is code, what is data and what may change.
#pragma once

#include "asm/isa/isa.h"
#include "asm/program.h"
#include "verifier/report/results.h"

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/SmallVector.h>

namespace nibproof::prover {

inline constexpr uint32_t kAddresses = 0x10000;

struct Instruction {
  uint16_t address = 0;
  Opcode opcode;
  uint16_t operand = 0; ///< For a branch, its target.

  uint16_t next() const { return address + opcode.size; }
  /// Where control may go without leaving the subroutine, as far as the bytes tell: a call is stepped over.
  llvm::SmallVector<uint16_t, 2> successors() const;
  bool writesMemory() const;
  /// Whether the operand is the address, or the base address, of the byte read or written.
  bool namesData() const;
  bool indexed() const;

  template <class ReadByte>
  static Instruction decode(Cpu cpu, uint16_t address, ReadByte&& read) {
    Instruction result{address, nibproof::decode(cpu, read(address))};
    if (result.opcode.size > 1)
      result.operand = read(address + 1);
    if (result.opcode.size > 2)
      result.operand |= read(address + 2) << 8;
    if (result.opcode.mode == Mode::Relative)
      result.operand = result.next() + static_cast<int8_t>(result.operand);
    if (result.opcode.mode == Mode::RelativeLong)
      result.operand += result.next();
    return result;
  }
};

class Image {
public:
  Image(const Program& program, Cpu cpu);

  const Program& program() const { return program_; }
  Cpu cpu() const { return cpu_; }
  bool holds(uint16_t address) const { return held_[address]; }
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
  /// The symbol with this value, a label for choice.
  const Symbol* symbolAt(uint16_t address) const;
  /// "TABLE", "TABLE+3" or "$1234": always something that a fact may use.
  std::string name(uint16_t address) const;
  /// "BUF..BUF+255", or one name for one cell.
  std::string name(uint16_t first, uint16_t last) const;

private:
  const Program& program_;
  Cpu cpu_;
  std::vector<uint8_t> bytes_;
  llvm::BitVector held_;
  std::optional<uint16_t> overlap_;
};

} // namespace nibproof::prover
