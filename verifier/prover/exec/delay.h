// A summary for a subroutine that only passes time, such as a driver's own WAIT. Seeks call one for every
// step, and running it turn by turn for each entry of an acceleration table is what would eat the budget.
//
// The routine may count in registers, on the stack and in cells that it only increments or decrements. It is
// run with A known and all else unknown, along every path.
#pragma once

#include "verifier/prover/domain/alu.h"
#include "verifier/spec/problem.h"

#include <llvm/ADT/DenseMap.h>

namespace nibproof::prover {

class Delay {
public:
  /// A byte, or else one of these.
  using Byte = uint16_t;
  static constexpr Byte kUnknown = 256;
  static constexpr Byte kKept = 257; ///< What the same register held at the call.

  /// `result` is the byte that set N and Z.
  struct Registers {
    Byte a = kUnknown;
    Byte x = kKept;
    Byte y = kKept;
    Byte result = kKept;
    Byte carry = kKept;
    void join(const Registers& other);
  };
  struct Outcome {
    uint32_t leastCycles = 0; ///< With the RTS, and without the JSR.
    Registers registers;
  };

  Delay(const spec::Problem& problem, uint16_t entry);

  /// Gives nothing if this is no such routine, or its end cannot be shown.
  std::optional<Outcome> run(uint8_t a);

  /// The instructions that it may run; empty if it is no such routine.
  const std::map<uint16_t, Instruction>& code() const { return code_; }
  /// How many states run() has been through, over all calls.
  size_t work() const { return outcomes_.size(); }

private:
  struct Point {
    uint16_t pc = 0;
    Registers registers;
    std::optional<Byte> pushed;
    std::pair<uint64_t, uint64_t> key() const;
  };
  struct Edge {
    Point to;
    uint32_t cycles = 0;
  };

  /// Gives nothing where the stack is used in a way that is not followed, and no edges at the RTS.
  std::optional<llvm::SmallVector<Edge, 2>> successors(const Point& from) const;

  uint16_t entry_;
  std::map<uint16_t, Instruction> code_;
  llvm::DenseMap<std::pair<uint64_t, uint64_t>, std::optional<Outcome>>
      outcomes_; ///< Empty while being worked out.
};

} // namespace nibproof::prover
