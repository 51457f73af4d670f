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

/// Code often pushes the flags and then branches on one of them. What it learns holds of the pushed byte too.
void narrowPushedFlags(Domain& domain, State& state, VarId tested) {
  constexpr unsigned kDeepest = 4;
  for (unsigned depth = 1; depth <= kDeepest; ++depth) {
    const Value pushed = state.memory.get(kStackPage + static_cast<uint8_t>(state.s + depth));
    if (pushed.code != Value::kIdentity || domain.values.variable(pushed.var).kind != Variable::Kind::Status)
      continue;
    ByteSet kept = domain.possible(state, pushed);
    const llvm::ArrayRef<Source> flags = domain.values.sources(pushed.var);
    for (size_t index = 0; index < flags.size(); ++index)
      if (const Value flag = domain.values.fold(state.path, flags[index].value);
          flags[index].value.var == tested && flag.isConstant())
        for (const ByteSet before = std::exchange(kept, {}); uint8_t byte : before)
          if ((byte & kStatusBits[index]) == flag.byte())
            kept.insert(byte);
    if (!kept.empty() && kept != domain.possible(state, pushed))
      domain.narrow(state, pushed.var, kept, true);
  }
}

/// The same for a result of two unknowns that has set N, once one of them has been tested.
void narrowResult(Domain& domain, State& state, VarId tested) {
  Values& values = domain.values;
  const VarId result = state[Reg::N].var;
  const Variable variable = values.variable(result);
  if (variable.kind != Variable::Kind::Computed || !values.derivesFrom(state[Reg::N], tested) ||
      result == tested)
    return;
  const llvm::SmallVector<Source, 3> from(values.sources(result).begin(), values.sources(result).end());
  const Value again =
      values.apply(state.path, variable.address, variable.fn, from[0].value, from[1].value, from[2].value);
  if (const ByteSet kept = values.domain(state.path, result) & domain.possible(state, again); !kept.empty())
    domain.narrow(state, result, kept, true);
}

/// A branch on a comparison of two unknowns bounds each by the other.
void narrowCompared(Domain& domain, State& state, VarId tested) {
  Values& values = domain.values;
  if (const Variable& variable = values.variable(tested);
      variable.kind != Variable::Kind::Computed || variable.fn != Fn::CompareFlags)
    return;
  const Value left = values.sources(tested)[0].value;
  const Value right = values.sources(tested)[1].value;
  const ByteSet lefts = domain.possible(state, left);
  const ByteSet rights = domain.possible(state, right);
  ByteSet keptLeft;
  ByteSet keptRight;
  domain.effort.spend(price::kSet);
  for (uint8_t flags : values.domain(state.path, tested))
    if ((flags & flag::kZ) != 0) {
      keptLeft = keptLeft | rights;
      keptRight = keptRight | lefts;
    } else if ((flags & flag::kC) != 0) {
      keptLeft = keptLeft | ~ByteSet::range(0, rights.min());
      keptRight = keptRight | ~ByteSet::range(lefts.max(), 255);
    } else {
      keptLeft = keptLeft | ~ByteSet::range(rights.max(), 255);
      keptRight = keptRight | ~ByteSet::range(0, lefts.min());
    }
  for (const auto& [value, allowed] : {std::pair{left, keptLeft}, {right, keptRight}}) {
    const ByteSet& open = values.domain(state.path, value.var);
    if (const ByteSet kept = values.preimage(value, open, allowed); !kept.empty() && kept != open)
      domain.narrow(state, value.var, kept, true);
  }
}

/// A branch on the handshake combined with another unknown, as by ROL or AND, may still tell of the
/// handshake.
bool narrowHandshake(Domain& domain, State& state, VarId tested) {
  Values& values = domain.values;
  const VarId read = state[Reg::Read].var;
  const Variable variable = values.variable(tested);
  if (variable.kind != Variable::Kind::Computed || read == 0)
    return false;
  const llvm::SmallVector<Source, 3> from(values.sources(tested).begin(), values.sources(tested).end());
  const ByteSet results = values.domain(state.path, tested);
  ByteSet kept;
  for (const ByteSet open = values.domain(state.path, read); uint8_t x : open) {
    const auto choices = [&](const Source& source) {
      return source.value.var == read ? ByteSet::of(values.at(source.value, x))
                                      : domain.possible(state, source.value);
    };
    const ByteSet seconds = choices(from[1]);
    const ByteSet carries = choices(from[2]);
    for (uint8_t first : choices(from[0]))
      for (uint8_t second : seconds)
        for (uint8_t carry : carries)
          if (results.contains(evaluate(variable.fn, first, second, carry)))
            kept.insert(x);
    domain.effort.spend(price::kEvaluation,
                        uint64_t{choices(from[0]).count()} * seconds.count() * carries.count());
  }
  if (!kept.empty())
    domain.narrow(state, read, kept, true);
  return !kept.empty();
}

/// The length of a burst hangs on a value that stands for several paths. If it was an input that told those
/// apart, each of its cases is better followed by itself.
std::optional<InputCase> caseBehind(const Values& values, VarId tested) {
  constexpr size_t kMostVisited = 64;
  llvm::SmallVector<VarId, kMostVisited> vars{tested};
  for (size_t index = 0; index < std::min(vars.size(), kMostVisited); ++index) {
    const Variable::Kind kind = values.variable(vars[index]).kind;
    if (kind != Variable::Kind::Merged && kind != Variable::Kind::Widened)
      continue;
    for (const Source& side : values.sources(vars[index])) {
      if (const Variable& gate = values.variable(side.when);
          side.when != 0 && gate.kind == Variable::Kind::Input &&
          (gate.target == Fact::Target::Memory || gate.target <= Fact::Target::Y))
        return InputCase{gate.target, gate.address, values.set(side.is)};
      if (!side.value.isConstant() && !side.value.isBlur())
        vars.push_back(side.value.var);
    }
  }
  return std::nullopt;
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
    always |= operand.var == world.domain.inputs.slot() && !world.domain.precision.coarse;
    if (!fewest.isSet() || rank(operand) < rank(fewest))
      fewest = operand;
  }
  return several && always ? std::optional(forkOn(world, state, fewest)) : std::nullopt;
}

bool takePart(World& world, State& state, const Fork& fork, size_t part) {
  world.domain.effort.spend(price::kFork);
  if (fork.kind == Fork::Kind::RunOn) {
    state.stillRunning = part == 0;
    if (!state.stillRunning)
      state.watch.stopMotor(world.context, fork.card);
    return true;
  }
  const bool branches = fork.kind == Fork::Kind::Branch;
  world.domain.narrow(state, fork.var, fork.parts[part], branches);
  if (const std::vector<InputCase>& cases = world.domain.precision.cases;
      branches && cases.size() < Precision::kMostCases && state.watch.countsNibbles(world.context))
    if (const std::optional<InputCase> found = caseBehind(world.domain.values, fork.var);
        found && !llvm::is_contained(cases, *found))
      world.record.wantedCase = found;
  state.mayBeSpurious |= branches && world.domain.values.variable(fork.var).kind == Variable::Kind::Computed;
  if (const Values& values = world.domain.values;
      branches && values.variable(fork.var).kind == Variable::Kind::Computed) {
    const llvm::ArrayRef<Source> operands = values.sources(fork.var);
    state.lostTie |= values.derivesFrom(operands[0].value, operands[1].value.var) ||
                     values.derivesFrom(operands[1].value, operands[0].value.var);
  }
  if (branches)
    narrowPushedFlags(world.domain, state, fork.var);
  if (branches && state.watch.writer() != nullptr)
    narrowCompared(world.domain, state, fork.var);
  if (branches && state.watch.watchesRead()) {
    if (fork.var == state[Reg::Read].var) {
      state.watch.tested(world.context, world.domain.possible(state, state[Reg::Read]));
      narrowResult(world.domain, state, fork.var);
    } else if (state.watch.watchesHandshake() &&
               world.domain.values.derivesFrom(Value::variable(fork.var), state[Reg::Read].var) &&
               narrowHandshake(world.domain, state, fork.var)) {
      state.watch.tested(world.context, world.domain.possible(state, state[Reg::Read]));
    } else if (comparesRead(world.domain.values, state, fork.var)) {
      state.watch.compared();
    }
  }
  return world.settle(state);
}

} // namespace nibproof::prover
