// The keywords of the three CPUs, and the parts that Sweet 16's are made of.
#pragma once

#include "asm/core/syntax.h"
#include "asm/isa/isa.h"

namespace nibproof::assembler {

/// Every mnemonic up to `cpu`, and BLT and BGE.
std::vector<Keyword> instructionKeywords(Cpu cpu);
/// `op` under another name.
Keyword instructionKeyword(std::string_view name, Op op);

/// Emits the opcode and the distance, in `size` bytes, to the address in the operand.
void emitBranch(Assembler& a, uint8_t opcode, unsigned size);

/// As Wozniak wrote them: LD R1, LD @R1.
std::span<const Keyword> sweet16Keywords();
/// EDASM's further ones: LDI for LD @, long branches and CPIM.
std::span<const Keyword> edasmSweet16Keywords();

} // namespace nibproof::assembler
