#include "verifier/prover/exec/slot_inference.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// Whether each byte that the term allows makes the address the same switch in the term's own slot.
bool picksSlot(const Values& values, const Address& address, const Fact::SlotTerm& term) {
  const unsigned offset = address.at(values, term.at(1)) % 16;
  for (unsigned slot = 1; slot <= kLastSlot; ++slot)
    for (const ByteSet bytes = term.allowed(slot); uint8_t x : bytes)
      if (address.at(values, x) != kSlotSwitches + 16 * slot + offset)
        return false;
  return true;
}

/// Whether the byte has no say in which switch it is.
bool offsetIsFixed(const Values& values, const Address& address) {
  for (unsigned x = 1; x < 256; ++x)
    if (address.at(values, x) % 16 != address.at(values, 0) % 16)
      return false;
  return true;
}

bool hasFact(const spec::Problem& problem, const Fact& subject) {
  if (subject.target == Fact::Target::Memory)
    return problem.factFor(subject.first) != nullptr;
  return llvm::any_of(problem.facts, [&](const Fact& fact) {
    return fact.target == subject.target && fact.pointer == subject.pointer && fact.first == subject.first;
  });
}

/// A cell that goes into the index, with a phase or a drive added, and that is the slot elsewhere in the
/// program.
std::optional<Fact> slotCellBehind(const Domain& domain, VarId index) {
  constexpr size_t kMostVisited = 12;
  llvm::SmallVector<VarId, kMostVisited> vars{index};
  for (size_t next = 0; next < vars.size() && next < kMostVisited; ++next) {
    const Variable& variable = domain.values.variable(vars[next]);
    Fact fact{.target = Fact::Target::Memory,
              .first = variable.address,
              .last = variable.address,
              .slotTerm = Fact::SlotTerm()};
    if (variable.kind == Variable::Kind::Input && variable.target == Fact::Target::Memory &&
        variable.foreign && domain.problem.slotCells.contains(variable.address) &&
        !hasFact(domain.problem, fact) && !contradicted(domain.problem, fact)) {
      fact.text = domain.problem.textOf(fact);
      return fact;
    }
    if (variable.kind == Variable::Kind::Computed || variable.kind == Variable::Kind::Merged)
      for (const Source& source : domain.values.sources(vars[next]))
        if (!source.value.isConstant())
          vars.push_back(source.value.var);
  }
  return std::nullopt;
}

} // namespace

std::optional<Fact> subjectOf(const Domain& domain, VarId var) {
  const Variable& variable = domain.values.variable(var);
  if (variable.kind == Variable::Kind::Input && variable.target == Fact::Target::Behind) {
    const Fact& stated = *domain.inputs.behind()[variable.address];
    return Fact{.target = Fact::Target::Behind,
                .first = stated.first,
                .last = stated.first,
                .pointer = stated.pointer};
  }
  if (variable.kind == Variable::Kind::Input)
    return Fact{.target = variable.target, .first = variable.address, .last = variable.address};
  if (variable.kind != Variable::Kind::Fetched)
    return std::nullopt;
  const llvm::ArrayRef<Source> parts = domain.values.sources(var);
  const std::optional<Fact::Pointer> pointer = domain.inputs.pointerOf(parts[0].value, parts[1].value);
  if (!pointer || !parts[2].value.isConstant())
    return std::nullopt;
  const uint8_t offset = parts[2].value.byte();
  return Fact{.target = Fact::Target::Behind, .first = offset, .last = offset, .pointer = *pointer};
}

bool contradicted(const spec::Problem& problem, const Fact& fact) {
  const std::optional<spec::Leftover> left = problem.leftIn(fact.first);
  if (fact.target != Fact::Target::Memory || !left || left->likely.full())
    return false;
  // Slot 0 is what a mask leaves possible, and the assembled byte is a placeholder.
  ByteSet allowed = ByteSet::of(problem.map.byte(fact.first));
  for (unsigned slot = 0; slot <= kLastSlot; ++slot)
    allowed = allowed | fact.allowed(slot);
  return !left->likely.subsetOf(allowed);
}

std::optional<Fact> inferSlot(Domain& domain, const State& state, const Address& address) {
  const Values& values = domain.values;
  if (!address.high.isConstant() ||
      (address.high.byte() != kIoPage >> 8 && domain.possible(state, address.low).min() < 0x80))
    return std::nullopt;
  // X is the slot by convention, however it gets to the address.
  if (values.variable(address.index.var).fromEntryX || values.variable(address.low.var).fromEntryX)
    return Fact{.target = Fact::Target::X, .slotTerm = Fact::SlotTerm(), .text = "X = slot*16"};

  const VarId var = address.soleVariable();
  if (values.variable(var).kind != Variable::Kind::Input && address.low.isConstant())
    if (std::optional<Fact> fact = slotCellBehind(domain, var))
      return fact;
  std::optional<Fact> fact = var != 0 ? subjectOf(domain, var) : std::nullopt;
  if (!fact || (fact->target > Fact::Target::Y && fact->target < Fact::Target::Memory) ||
      hasFact(domain.problem, *fact))
    return std::nullopt;
  const bool copied = address.index.code == Value::kIdentity || address.low.code == Value::kIdentity;
  if (!copied && !offsetIsFixed(values, address))
    return address.low.isConstant() ? slotCellBehind(domain, var) : std::nullopt;
  const uint8_t operand = kSlotSwitches % 256 + domain.problem.map.byte(fact->first) % 16;
  // A ProDOS unit number, the page of the card's ROM, slot*16, the slot, and an operand that names a switch.
  for (const Fact::SlotTerm term :
       {Fact::SlotTerm{16, 0, 0x70}, {1, 0, 0x07}, {16, 0}, {1, 0}, {16, operand}}) {
    const bool isOperand = term.offset != 0;
    if (isOperand && (fact->target != Fact::Target::Memory || !domain.problem.code[fact->first]))
      continue;
    fact->slotTerm = term;
    if (picksSlot(values, address, term) && !contradicted(domain.problem, *fact)) {
      fact->text = domain.problem.textOf(*fact);
      spec::Problem trial = domain.problem;
      trial.facts.push_back(*fact);
      return unusableFact(trial) ? std::nullopt : fact;
    }
  }
  return std::nullopt;
}

} // namespace nibproof::prover
