// The cycles and the proved total of each source line, as the HTML page and an editor both show them.
#pragma once

#include "asm/isa/isa.h"
#include "asm/program/program.h"
#include "verifier/model/line_timing.h"

namespace nibproof::report {

struct LineCycles {
  uint32_t address = 0;
  std::string cycles; ///< A macro call lists those of its first few instructions.
  std::string total;  ///< At the line's end.
};

/// `cpu`, or else the first that has this opcode.
Cpu cpuFor(Cpu cpu, uint8_t opcode);
std::string cyclesOf(const Program& program, const Statement& statement, Cpu cpu);
/// By line number, for the lines that made bytes.
std::map<uint32_t, LineCycles> cyclesByLine(const Program& program, uint32_t file, Cpu cpu,
                                            const LineTimings& timings);

} // namespace nibproof::report
