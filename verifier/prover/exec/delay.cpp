#include "verifier/prover/exec/delay.h"

#include "verifier/model/apple2.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr size_t kLongestDelay = 24; ///< In instructions.
constexpr size_t kMostPoints = 80'000;

bool onlyCounts(const Instruction& instruction) {
  constexpr Op kImplied[] = {Op::DEX, Op::DEY, Op::SEC, Op::CLC, Op::NOP,
                             Op::PHA, Op::PLA, Op::TAX, Op::TAY, Op::RTS};
  const auto [op, mode] = std::pair{instruction.opcode.op, instruction.opcode.mode};
  if (mode == Mode::ZeroPage || mode == Mode::Absolute)
    return (op == Op::INC || op == Op::DEC) && instruction.operand / 256 != kStackPage / 256 &&
           instruction.operand / 4096 != kIoPage / 4096;
  if (mode == Mode::Relative)
    return llvm::is_contained(std::array{Op::BNE, Op::BEQ, Op::BPL, Op::BMI, Op::BCC, Op::BCS}, op);
  if (mode == Mode::Immediate)
    return op == Op::LDX || op == Op::LDY || op == Op::SBC;
  return mode == Mode::Implied && llvm::is_contained(kImplied, op);
}

uint32_t takenCycles(const Instruction& branch) {
  return branch.opcode.cycles + (branch.operand / 256 == branch.next() / 256 ? 1 : 2);
}

} // namespace

void Delay::Registers::join(const Registers& other) {
  for (Byte Registers::*each :
       {&Registers::a, &Registers::x, &Registers::y, &Registers::result, &Registers::carry})
    this->*each = this->*each == other.*each ? other.*each : kUnknown;
}

std::pair<uint64_t, uint64_t> Delay::Point::key() const {
  return {uint64_t{pc} << 48 | uint64_t{registers.a} << 32 | uint64_t{registers.x} << 16 | registers.y,
          uint64_t{registers.result} << 32 | uint64_t{registers.carry} << 16 | pushed.value_or(kKept)};
}

Delay::Delay(const spec::Problem& problem, uint16_t entry) : entry_(entry) {
  bool subtracts = false;
  bool fits = true;
  for (std::vector<uint16_t> pending{entry}; fits && !pending.empty();) {
    const Instruction instruction = problem.map.instruction(pending.back());
    pending.pop_back();
    const uint16_t at = instruction.address;
    fits = problem.map.holds(at) && !isIo(at) && !isIo(instruction.next()) && onlyCounts(instruction) &&
           code_.size() < kLongestDelay && !problem.spec.exits.contains(at) && !problem.hasFactAt(at) &&
           !(instruction.writesMemory() && problem.code[instruction.operand]) &&
           llvm::none_of(problem.spec.claims,
                         [&](const spec::CycleClaim& claim) { return claim.from == at || claim.to == at; });
    subtracts |= instruction.opcode.op == Op::SBC || instruction.opcode.op == Op::TAX ||
                 instruction.opcode.op == Op::TAY;
    if (code_.try_emplace(at, instruction).second)
      llvm::append_range(pending, instruction.successors());
  }
  if (!fits || !subtracts)
    code_.clear();
}

std::optional<llvm::SmallVector<Delay::Edge, 2>> Delay::successors(const Point& from) const {
  const Instruction& instruction = code_.at(from.pc);
  const Op op = instruction.opcode.op;
  Edge next{from, instruction.opcode.cycles};
  next.to.pc = instruction.next();
  Registers& r = next.to.registers;
  const auto less = [](Byte byte) -> Byte {
    return byte < kUnknown ? static_cast<uint8_t>(byte - 1) : kUnknown;
  };
  const auto subtract = [&](Fn fn) -> Byte {
    return r.a < kUnknown && r.carry < kUnknown ? evaluate(fn, r.a, instruction.operand, r.carry) : kUnknown;
  };
  if ((op == Op::PLA) != from.pushed.has_value() && (op == Op::PLA || op == Op::PHA || op == Op::RTS))
    return std::nullopt;
  // clang-format off
  switch (op) {
  case Op::RTS: return llvm::SmallVector<Edge, 2>();
  case Op::DEX: r.result = r.x = less(r.x); break;
  case Op::DEY: r.result = r.y = less(r.y); break;
  case Op::LDX: r.result = r.x = instruction.operand; break;
  case Op::LDY: r.result = r.y = instruction.operand; break;
  case Op::TAX: r.result = r.x = r.a; break;
  case Op::TAY: r.result = r.y = r.a; break;
  case Op::SEC: case Op::CLC: r.carry = op == Op::SEC ? 1 : 0; break;
  case Op::INC: case Op::DEC: r.result = kUnknown; break;
  case Op::PHA: next.to.pushed = r.a; break;
  case Op::PLA: r.result = r.a = std::exchange(next.to.pushed, std::nullopt).value_or(kUnknown); break;
  // clang-format on
  case Op::SBC: {
    const Byte flags = subtract(Fn::SubtractFlags);
    r.result = r.a = subtract(Fn::Subtract);
    r.carry = flags < kUnknown ? flags & flag::kC : kUnknown;
    break;
  }
  default:
    break;
  }
  // All the turns of a DEX or DEY that a BNE leads straight back to pass at once.
  if ((op == Op::DEX || op == Op::DEY) && r.result < kUnknown)
    if (const Instruction& back = code_.at(next.to.pc);
        back.opcode.op == Op::BNE && back.operand == from.pc) {
      next.cycles += r.result * (instruction.opcode.cycles + takenCycles(back));
      r.result = (op == Op::DEX ? r.x : r.y) = 0;
    }
  if (instruction.opcode.mode != Mode::Relative)
    return {{next}};

  Edge taken{next.to, takenCycles(instruction)};
  taken.to.pc = instruction.operand;
  const Byte tested = op == Op::BCC || op == Op::BCS ? r.carry : r.result;
  if (tested >= kUnknown)
    return {{next, taken}};
  const bool set = op == Op::BMI || op == Op::BPL   ? tested >= 0x80
                   : op == Op::BEQ || op == Op::BNE ? tested == 0
                                                    : tested != 0;
  return {{set == (op == Op::BMI || op == Op::BEQ || op == Op::BCS) ? taken : next}};
}

std::optional<Delay::Outcome> Delay::run(uint8_t a) {
  const Point start{entry_, {.a = a}};
  // Each point is visited twice: to put its successors above it, and to sum them up.
  for (std::vector<std::pair<Point, bool>> stack{{start, false}}; !stack.empty() && !code_.empty();) {
    const auto [point, again] = stack.back();
    if (!again && !outcomes_.try_emplace(point.key()).second) {
      stack.pop_back();
      continue;
    }
    const auto edges = successors(point);
    if (!edges || outcomes_.size() > kMostPoints) {
      code_.clear();
    } else if (!again) {
      stack.back().second = true;
      for (const Edge& edge : *edges)
        stack.emplace_back(edge.to, false);
    } else {
      stack.pop_back();
      Outcome sum{edges->empty() ? kRtsCycles : UINT32_MAX, point.registers};
      for (const Edge& edge : *edges) {
        const std::optional<Outcome> rest = outcomes_.lookup(edge.to.key());
        if (!rest) { // It has come round to a point that is still open, and so may never end.
          code_.clear();
          break;
        }
        if (&edge == edges->begin())
          sum.registers = rest->registers;
        sum.registers.join(rest->registers);
        sum.leastCycles = std::min(sum.leastCycles, rest->leastCycles + edge.cycles);
      }
      outcomes_[point.key()] = sum;
    }
  }
  return code_.empty() ? std::nullopt : outcomes_.lookup(start.key());
}

} // namespace nibproof::prover
