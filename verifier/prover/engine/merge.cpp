#include "verifier/prover/engine/merge.h"

#include "verifier/prover/domain/lattice.h"
#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr size_t kMostKeptApart = 300;
constexpr size_t kMostTied = 4;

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

/// A poll is seen only if the branch goes by the very variable that was read, and a join would make a new
/// one.
bool cutsRead(const State& a, const State& b) {
  const VarId read = a[Reg::Read].var;
  bool cuts = false;
  if (read == 0 || !a.watch.awaitsTest())
    return false;
  const auto look = [&](uint32_t, Value left, Value right) {
    cuts |= (left.var == read) != (right.var == b[Reg::Read].var) ||
            (left.var == read && left.code != right.code);
  };
  for (unsigned reg = 0; reg < kRegisters; ++reg)
    look(reg, a.registers[reg], b.registers[reg]);
  a.memory.differences(b.memory, look);
  return cuts;
}

/// Whether the program has set the subject of a fact at a place to a value that keeps it on one path, and to
/// one that breaks it on the other. Merged, the second would be dropped with no warning.
bool partsOnFact(const Domain& domain, const State& a, const State& b) {
  return llvm::any_of(domain.problem.placedFacts, [&](const spec::PlacedFact& placed) {
    const Fact& fact = placed.fact;
    const auto valueIn = [&](const State& state) {
      return fact.target == Fact::Target::Memory ? state.memory.get(fact.first)
                                                 : state[static_cast<Reg>(fact.target)];
    };
    const Value left = valueIn(a);
    const Value right = valueIn(b);
    const ByteSet allowed = fact.allowedInAnySlot();
    return left.isSet() && left.isConstant() && right.isSet() && right.isConstant() &&
           allowed.contains(left.byte()) != allowed.contains(right.byte());
  });
}

Loss affordable(Domain& domain, const State& a, const State& b, size_t alike) {
  if (!sameSlots(domain, a, b) && (!domain.precision.coarse || domain.precision.keepApart))
    return Loss::OnlyTheSlot;
  if (domain.precision.keepApart)
    return alike <= kMostKeptApart ? Loss::None : Loss::Any;
  return alike <= (domain.precision.coarse &&
                           (domain.precision.forSteps || a.watch.timing() || a.watch.writer() != nullptr)
                       ? kMostTied
                       : 1)
             ? Loss::ButNoTie
             : Loss::Any;
}

} // namespace

bool merge(Domain& domain, State& into, const State& other, size_t alike) {
  // A ranking needs each turn to be traced to the invariant that it came from.
  if (domain.precision.coarse && into.marks.round != other.marks.round && into.watch.writer() != nullptr &&
      alike <= 2 * kMostTied)
    return false;
  if (!sameInterruptMask(domain, into, other) || aboutToPart(domain, into, other) || cutsRead(into, other))
    return false;
  if (alike <= kMostTied && partsOnFact(domain, into, other))
    return false;
  std::optional<State> both = join(domain, into, other, affordable(domain, into, other, alike));
  if (both)
    into = std::move(*both);
  return both.has_value();
}

} // namespace nibproof::prover
