#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {

using namespace rules;

/// Stands in for a JSR to a Delay. Gives nothing if the call has to be followed after all.
std::optional<Stepped> Executor::passDelay(uint16_t target) {
  Watch& watch = state_.watch;
  if (!domain_.precision.coarse || watch.exact(world_.context) || watch.inWriteMode() || watch.watchesRead())
    return std::nullopt;
  Delay& delay = world_.delays.try_emplace(target, domain_.problem, target).first->second;
  if (delay.code().empty() || mask(state_[Reg::D], flag::kD) != Value::of(0))
    return std::nullopt;
  for (const auto& [address, instruction] : delay.code())
    for (uint16_t cell = address; cell != instruction.next(); ++cell)
      if (domain_.inputs.content(state_, cell) != Value::of(domain_.problem.map.byte(cell)))
        return std::nullopt;

  const Value count = values_.fold(state_.path, state_[Reg::A]);
  const size_t work = delay.work();
  std::array<uint32_t, 256> cycles{};
  std::optional<Delay::Registers> left;
  for (uint8_t a : domain_.possible(state_, count)) {
    const std::optional<Delay::Outcome> outcome = delay.run(a);
    if (!outcome)
      return std::nullopt;
    cycles[a] = watch.timing() ? std::min(outcome->leastCycles, kStepCycles) : kStepCycles;
    left = left.value_or(outcome->registers);
    left->join(outcome->registers);
  }
  domain_.effort.spend(price::kItem, delay.work() - work);
  domain_.effort.spend(price::kComparison, domain_.possible(state_, count).count() + delay.code().size());
  if (Fork byTime =
          forkBy(world_, state_, count.var, [&](uint8_t x) { return cycles[values_.at(count, x)]; });
      byTime.parts.size() > 1) {
    fork_ = std::move(byTime);
    return Stepped::Forked;
  }
  const uint32_t least = cycles[domain_.possible(state_, count).min()];
  if (!left || !watch.mayTakeLeast(least))
    return std::nullopt;

  pass(opcode_->cycles + least);
  for (const auto& [address, instruction] : delay.code()) {
    world_.record.executed.set(address);
    if (instruction.writesMemory())
      store(domain_, state_, instruction.operand, values_.blur(ByteSet::all(), false));
  }
  for (unsigned depth = 0; depth < 3; ++depth)
    forgetCells(domain_, state_, kStackPage + static_cast<uint8_t>(state_.s - depth), 1);
  const auto leave = [&](Reg reg, Delay::Byte byte) {
    if (byte != Delay::kKept)
      state_[reg] = byte == Delay::kUnknown
                        ? values_.create({.kind = Variable::Kind::Widened, .address = target}, ByteSet::all())
                        : Value::of(byte);
  };
  leave(Reg::A, left->a);
  leave(Reg::X, left->x);
  leave(Reg::Y, left->y);
  leave(Reg::N, left->result);
  leave(Reg::Z, left->result);
  leave(Reg::C, left->carry);
  leave(Reg::V, Delay::kUnknown);
  return Stepped::Next;
}

} // namespace nibproof::prover
