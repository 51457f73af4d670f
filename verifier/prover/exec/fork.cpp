#include "verifier/prover/exec/fork.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

bool comparesRead(const Values& values, const State& state, VarId var) {
  const Variable& variable = values.variable(var);
  return variable.kind == Variable::Kind::Computed &&
         (variable.fn == Fn::CompareFlags || variable.fn == Fn::Eor) &&
         llvm::any_of(values.sources(var), [&](const Source& source) {
           return source.value.var != 0 && source.value.var == state[Reg::Read].var;
         });
}

} // namespace

Fork forkOn(World& world, const State& state, Value value) {
  return forkBy(world, state, value.var, [&](uint8_t x) { return world.domain.values.at(value, x); });
}

std::optional<Fork> forkToSeparate(World& world, const State& state, llvm::ArrayRef<Value> operands,
                                   bool always) {
  // Beside the slot there is often a phase number, which will have to be told apart in any case.
  constexpr unsigned kSlotRank = 9;
  const auto rank = [&](Value value) {
    return value.var == world.domain.inputs.slot() ? kSlotRank : world.domain.possible(state, value).count();
  };
  Value fewest;
  bool several = false;
  for (Value operand : operands) {
    operand = world.domain.values.fold(state.path, operand);
    if (operand.isConstant())
      continue;
    several |= fewest.isSet() && fewest.var != operand.var;
    always |= operand.var == world.domain.inputs.slot();
    if (!fewest.isSet() || rank(operand) < rank(fewest))
      fewest = operand;
  }
  return several && always ? std::optional(forkOn(world, state, fewest)) : std::nullopt;
}

bool takePart(World& world, State& state, const Fork& fork, size_t part) {
  world.domain.effort.spend(price::kFork);
  world.domain.narrow(state, fork.var, fork.parts[part]);
  if (fork.kind == Fork::Kind::Branch && fork.var == state[Reg::Read].var && state.watch.awaitsTest())
    state.watch.tested(world.context, world.domain.possible(state, state[Reg::Read]));
  if (fork.kind == Fork::Kind::Branch && comparesRead(world.domain.values, state, fork.var))
    state.watch.compared();
  return world.settle(state);
}

} // namespace nibproof::prover
