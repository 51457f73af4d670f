// The cycles and the proved total of each source line, as the HTML page and an editor both show them.
#pragma once

#include "asm/isa/instruction.h"
#include "asm/program/program.h"
#include "verifier/model/results.h"

namespace nibproof::report {

/// An instruction as its own line made it.
struct SourceInstruction {
  const Statement* statement = nullptr;
  std::vector<uint8_t> bytes;
  Instruction use;
  std::string cycles;
  /// A later origin puts other bytes here, so what the prover knows of the address is not about this line.
  bool displaced = false;

  /// Null if the prover knows nothing of it.
  const LineTiming* timingIn(const LineTimings& timings) const;
};

/// In source order. Each is decoded for `cpu`, or else for the first CPU that has its opcode.
std::vector<SourceInstruction> instructionsOf(const Program& program, Cpu cpu);

/// A line may be assembled more than once: in a loop, in a file that is included twice, in several programs.
struct LineCycles {
  uint32_t address = 0;            ///< The first.
  std::vector<std::string> counts; ///< Those that differ. A macro call lists its first few instructions.
  LineTiming stores;               ///< Of the stores within a macro call, after which the count starts anew.
  LineTiming end;                  ///< At the line's end.

  void merge(const LineCycles& other);
  /// "4+", "5 4+" or "2/3 or 2/4*"
  std::string cycles() const;
  /// "27,28?" or "32 then 4"; empty outside a burst.
  std::string total() const;
};

void mergeTiming(LineTiming& timing, const LineTiming& other);

/// The result's lines. They are those of the first CPU, so none counts as proved if another CPU fails alone.
LineTimings timingsOf(const CheckResult& result);

/// By line number, for the lines that made bytes.
std::map<uint32_t, LineCycles> cyclesByLine(const Program& program, uint32_t file, Cpu cpu,
                                            const LineTimings& timings);

} // namespace nibproof::report
