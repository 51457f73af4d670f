#include "verifier/prover/exec/executor.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

constexpr uint16_t kLastMonitorVariable = 0x4F;
constexpr uint16_t kInputLine = 0x200;
constexpr uint16_t kProDosGlobals = 0xBF00;

/// The cells of page zero that Applesoft and the Monitor leave to their users.
constexpr bool isSpare(unsigned cell) {
  return (cell >= 0x06 && cell <= 0x09) || (cell >= 0xEB && cell <= 0xEF) || (cell >= 0xFA && cell <= 0xFD);
}

// Offsets in RWTS's parameter block.
constexpr uint8_t kIobBuffer = 8;
constexpr uint8_t kIobResults = 13;
constexpr uint8_t kIobResultBytes = 4;

} // namespace

Stepped Executor::callOut(const CallSummary& summary) {
  if (state_.watch.inWriteMode() || state_.watch.exact(world_.context))
    return giveUp("the time that this call takes is unknown");
  const bool calls = opcode_->op == Op::JSR;
  const uint8_t top = state_.s;
  const bool quits = summary.memory == Service::Memory::ProDos && operandByte(2) == Value::of(kMliQuit);
  world_.record.summarised.try_emplace(at_, summary).first->second.returns &= !quits;
  if (summary.stranger.empty())
    domain_.assumptions.use(summary.assumption);
  else
    domain_.assumptions.use("the code at ", summary.stranger, summary.assumption);
  if (!summary.returns || quits) {
    begin();
    return endPath(false);
  }
  // It may call the program back.
  if (summary.memory == Service::Memory::Any)
    world_.noteVariables(state_);
  forgetAfter(summary);
  // After a jump, it is this routine's caller that the code returns to.
  if (calls)
    pass(opcode_->cycles);
  else if (const Stepped outcome = leave(opcode_->cycles); outcome != Stepped::Returned && !returned_)
    return outcome;
  state_.watch.elapseAtLeast(world_.context, kRtsCycles);
  if (summary.memory >= Service::Memory::ProDos)
    state_.watch.forget(world_.context);

  for (unsigned cell = 0; cell <= top; ++cell)
    if (state_.memory.get(kStackPage + cell).isSet())
      forgetCells(domain_, state_, kStackPage + cell, 1);
  using Target = Fact::Target;
  for (const auto& [target, reg] : {std::pair{Target::A, Reg::A},
                                    {Target::X, Reg::X},
                                    {Target::Y, Reg::Y},
                                    {Target::N, Reg::N},
                                    {Target::V, Reg::V},
                                    {Target::Z, Reg::Z},
                                    {Target::C, Reg::C}})
    if (!summary.effect.keeps.contains(target))
      state_[reg] = values_.create({.kind = Variable::Kind::Returned,
                                    .target = target,
                                    .foreign = true,
                                    .fromCall = true,
                                    .address = at_},
                                   ByteSet::all());
  if (!calls)
    return returned_ ? Stepped::Ended : Stepped::Returned;
  next_ += summary.effect.skip;
  return Stepped::Next;
}

void Executor::forgetAfter(const CallSummary& summary) {
  switch (summary.memory) {
  case Service::Memory::None:
    return;
  case Service::Memory::Applesoft:
    for (unsigned cell = 0; cell < 256; ++cell)
      if (!isSpare(cell))
        forgetCells(domain_, state_, cell, 1);
    [[fallthrough]];
  case Service::Memory::Monitor:
    forgetAfterHook();
    forgetScreen(kLastMonitorVariable);
    forgetCells(domain_, state_, kInputLine, 256);
    break;
  case Service::Memory::ProDos:
  case Service::Memory::Rwts:
    if (summary.memory == Service::Memory::ProDos ? forgetAfterMli() : forgetAfterRwts())
      break;
    [[fallthrough]];
  case Service::Memory::Any:
    forgetAllButCode(summary.effect);
  }
  forgetUnknownCells(domain_, state_);
}

/// `count` cells, from `offset` past where a pointer may aim.
void Executor::forgetNamedBy(Value low, Value high, uint32_t offset, uint32_t count) {
  const ByteSet& pages = domain_.possible(state_, high);
  if (values_.whollyUnknown(state_.path, high) || pages.contains(kIoPage >> 8))
    return domain_.assumptions.useAll(Assumptions::bit(Default::UnknownPointer) |
                                      (domain_.precision.trusting ? Assumptions::bit(Default::PageZero) : 0));
  const ByteSet& lows = domain_.possible(state_, low);
  for (uint8_t page : pages)
    forgetCells(domain_, state_, page * 256 + lows.min() + offset, count + lows.max() - lows.min());
}

/// Gives false if the command or its parameters cannot be found.
bool Executor::forgetAfterMli() {
  const auto byte = [&](uint16_t address) {
    return values_.fold(state_.path, load(domain_, state_, address));
  };
  const Value low = byte(next_ + 1);
  const Value high = byte(next_ + 2);
  const ByteSet numbers = domain_.possible(state_, byte(next_));
  if (!low.isConstant() || !high.isConstant())
    return false;
  const uint16_t list = high.byte() << 8 | low.byte();
  for (uint8_t number : numbers) {
    const MliCommand* command = findMliCommand(number);
    if (command == nullptr)
      return false;
    if (const uint16_t buffer = list + command->buffer; command->buffer != 0) {
      const auto most = [&](uint16_t address) { return domain_.possible(state_, byte(address)).max(); };
      const bool sized = command->bufferBytes != 0;
      if (!sized && values_.whollyUnknown(state_.path, byte(buffer + 3)))
        return false;
      forgetNamedBy(byte(buffer), byte(buffer + 1), 0,
                    sized ? command->bufferBytes : most(buffer + 3) << 8 | most(buffer + 2));
    }
    forgetCells(domain_, state_, list + command->firstResult, command->end - command->firstResult);
  }
  forgetCells(domain_, state_, kProDosGlobals, 256);
  return true;
}

bool Executor::forgetAfterRwts() {
  const Value low = values_.fold(state_.path, state_[Reg::Y]);
  const Value high = values_.fold(state_.path, state_[Reg::A]);
  if (!low.isConstant() || !high.isConstant())
    return false;
  const uint16_t buffer = (high.byte() << 8 | low.byte()) + kIobBuffer;
  forgetNamedBy(load(domain_, state_, buffer), load(domain_, state_, buffer + 1), 0, 256);
  forgetNamedBy(low, high, kIobResults, kIobResultBytes);
  // It keeps its own variables among the Monitor's and in the screen holes.
  constexpr uint16_t kFirstVariable = 0x26;
  forgetCells(domain_, state_, kFirstVariable, kLastMonitorVariable - kFirstVariable);
  for (uint16_t holes = 0x478; holes < 0x800; holes += 0x80)
    forgetCells(domain_, state_, holes, 8);
  return true;
}

void Executor::forgetAllButCode(const Returns& effect) {
  const auto kept = [&](uint32_t cell) {
    return llvm::any_of(effect.keptCells,
                        [&](const auto& range) { return range.first <= cell && cell <= range.second; });
  };
  // A cell that is kept has to outlast the change of epoch.
  for (const auto& [first, last] : effect.keptCells)
    for (uint32_t cell = first; cell <= last; ++cell)
      if (!isIo(cell) && !domain_.inputs.lasting(cell))
        store(domain_, state_, cell, domain_.inputs.content(state_, cell));
  llvm::BitVector cells = domain_.inputs.variables();
  state_.memory.forEach([&](uint32_t cell, Value) { cells.set(cell); });
  cells.set(0, kStackPage);
  cells.reset(domain_.problem.code);
  cells.reset(kStackPage, kStackPage + 256);
  domain_.effort.spend(price::kComparison, cells.count());
  for (unsigned cell : cells.set_bits())
    if (!kept(cell) && (domain_.problem.map.holds(cell)
                            ? !domain_.inputs.fixed(cell) ||
                                  state_.memory.get(cell) != Value::of(domain_.problem.map.byte(cell))
                            : cell < kInputLine || !world_.record.copied[cell]))
      forgetCells(domain_, state_, cell, 1);
  for (size_t index = 0; index < domain_.inputs.behind().size(); ++index)
    state_.registers[kFirstBehind + index] = unknownByte(domain_, at_);
}

} // namespace nibproof::prover
