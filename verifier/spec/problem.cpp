#include "verifier/spec/problem.h"

#include "verifier/model/services.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::spec {

const Fact* Problem::fact(Fact::Target target) const {
  for (const Fact& candidate : llvm::reverse(facts))
    if (candidate.target == target)
      return &candidate;
  return nullptr;
}

const Fact* Problem::factFor(uint16_t address) const {
  for (const auto* list : {&facts, &calleeFacts})
    for (const Fact& candidate : llvm::reverse(*list))
      if (candidate.target == Fact::Target::Memory && candidate.first <= address && address <= candidate.last)
        return &candidate;
  return nullptr;
}

void Problem::untie(size_t index) {
  Fact& fact = facts[facts.size() - inferred.size() + index];
  if (fact.target == Fact::Target::Memory && code[fact.first])
    return;
  fact.values = fact.allowedInAnySlot();
  fact.slotTerm.reset();
  fact.text = textOf(fact);
  inferred[index].fact = fact;
}

std::string Problem::textOf(const Fact& fact) const {
  return formatFact(fact, fact.target == Fact::Target::Behind ? map.name(fact.pointer.cell)
                                                              : map.name(fact.first, fact.last));
}

bool Problem::hasFactAt(uint16_t address) const {
  return llvm::any_of(placedFacts, [&](const PlacedFact& placed) { return placed.at == address; });
}

bool testsNext(const AddressMap& map, uint16_t address) {
  constexpr Op kKeepN[] = {Op::NOP, Op::CLC, Op::SEC, Op::STA, Op::STX, Op::STY, Op::PHA};
  Instruction next = map.instruction(map.instruction(address).next());
  for (unsigned skipped = 0; skipped < 16 && llvm::is_contained(kKeepN, next.opcode.op); ++skipped)
    next = map.instruction(next.next());
  return next.opcode.op == Op::BPL || next.opcode.op == Op::BMI;
}

llvm::SmallVector<uint16_t, 2> successorsOf(const Instruction& instruction, const AddressMap& map,
                                            const CheckSpec& spec) {
  if (instruction.opcode.op != Op::JSR || instruction.opcode.mode != Mode::Absolute)
    return instruction.successors();
  if (const Returns* declared = spec.returnsFor(instruction.address, instruction.operand))
    return {static_cast<uint16_t>(instruction.next() + declared->skip)};
  const Service* service = map.holds(instruction.operand) ? nullptr : findService(instruction.operand);
  if (service == nullptr)
    return instruction.successors();
  const bool quits = service->memory == Service::Memory::ProDos && map.byte(instruction.next()) == kMliQuit;
  if (quits || !service->returns)
    return {};
  return {static_cast<uint16_t>(instruction.next() + service->inlineBytes)};
}

} // namespace nibproof::spec
