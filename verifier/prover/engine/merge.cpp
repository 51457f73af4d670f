#include "verifier/prover/engine/merge.h"

#include "verifier/prover/domain/lattice.h"

namespace nibproof::prover {
namespace {

constexpr size_t kMostKeptApart = 300;

/// Whether the two are about to part again: at a branch, or in the caller that tests the carry for an error.
bool aboutToPart(Domain& domain, const State& a, const State& b) {
  const auto differ = [&](Reg reg, Fn fn, uint8_t operand) {
    const Value left = domain.values.apply(a.path, a.pc, fn, a[reg], Value::of(operand));
    const Value right = domain.values.apply(b.path, b.pc, fn, b[reg], Value::of(operand));
    return left.isConstant() && right.isConstant() && left != right;
  };
  const Op op = domain.problem.map.instruction(a.pc).opcode.op;
  return ((op == Op::BCC || op == Op::BCS || op == Op::RTS) && differ(Reg::C, Fn::And, flag::kC)) ||
         ((op == Op::BNE || op == Op::BEQ) && differ(Reg::Z, Fn::ZeroFlag, 0)) ||
         ((op == Op::BPL || op == Op::BMI) && differ(Reg::N, Fn::And, flag::kN));
}

Loss affordable(Domain& domain, const State& a, const State& b, size_t alike) {
  if (!sameSlots(domain, a, b))
    return Loss::OnlyTheSlot;
  if (domain.precision.keepApart)
    return alike <= kMostKeptApart ? Loss::None : Loss::Any;
  return alike == 1 ? Loss::ButNoTie : Loss::Any;
}

} // namespace

bool merge(Domain& domain, State& into, const State& other, size_t alike) {
  if (!sameInterruptMask(domain, into, other) || aboutToPart(domain, into, other))
    return false;
  std::optional<State> both = join(domain, into, other, affordable(domain, into, other, alike));
  if (both)
    into = std::move(*both);
  return both.has_value();
}

} // namespace nibproof::prover
