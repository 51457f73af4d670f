#include "support/hex.h"
#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {

using namespace rules;

namespace {

// What the Monitor's text routines may change.
constexpr uint16_t kFirstTextVariable = 0x20;
constexpr uint16_t kLastTextVariable = 0x35;
constexpr uint16_t kTextPage = 0x400;
constexpr uint16_t kTextPageEnd = 0x800;
/// The last 8 of every 128 bytes are not shown, and belong to the cards.
constexpr unsigned kShownOf128 = 120;
constexpr unsigned kStackUsed = 16;

} // namespace

bool Executor::mayEnter(uint16_t address) {
  if ((!isIo(address) && isLoaded(address)) || domain_.problem.spec.exits.contains(address))
    return true;
  const MonitorRoutine* routine = findMonitorRoutine(address);
  if (routine == nullptr)
    giveUp("goes to " + hexWord(address) + ", which is " +
               (address >= kRomStart ? "a ROM routine that has no model" : "outside the program"),
           state_.watch.inWriteMode() ? ""
           : opcode_ != nullptr && opcode_->op == Op::JSR
               ? "if it comes back past N inline bytes, put `;@ returns skip N` on this line; if the disk "
                 "work is over by now, `;@ exit`"
               : "if the disk work is over by now, put `;@ exit` on this line");
  else if (!routine->exactTime() && (state_.watch.writer() != nullptr || state_.watch.exact(world_.context)))
    giveUp(std::string(routine->name) + " takes a time that depends on the screen");
  else if (routine->kind == MonitorRoutine::Kind::Wait && world_.context.isIIgs() &&
           state_.watch.exact(world_.context))
    giveUp("on a IIgs, the formula for WAIT gives only the least time that it takes");
  else
    return true;
  return false;
}

void Executor::forgetScreen(uint16_t lastVariable) {
  forgetCells(domain_, state_, kFirstTextVariable, lastVariable - kFirstTextVariable + 1);
  for (uint16_t rows = kTextPage; rows < kTextPageEnd; rows += 128)
    forgetCells(domain_, state_, rows, kShownOf128);
}

/// Once the program has hooked input or output, the Monitor may run any of its code.
void Executor::forgetAfterHook() {
  if (!world_.record.hooked)
    return;
  domain_.assumptions.use("the program's own input and output hooks return with Q7 off, and with D, I and "
                          "its code and constant data as they were");
  forgetAllButCode({});
}

Stepped Executor::monitor(const MonitorRoutine& routine) {
  unsigned cycles = kRtsCycles;
  const bool waits = routine.kind == MonitorRoutine::Kind::Wait;
  if (waits) {
    domain_.assumptions.use(Default::MonitorWait);
    Value decimal = mask(state_[Reg::D], flag::kD);
    // Where no count runs, any time will do that outlasts a nibble.
    Value count = state_.watch.counting(world_.context) ? state_[Reg::A] : Value::of(0xFF);
    if (!settle(decimal, "D") || !settle(count, "A", 256))
      return stalled();
    if (decimal.byte() != 0)
      return giveUp("WAIT is called with D set, where its time follows no simple formula");
    cycles = waitCycles(count.byte()) - kJsrCycles;
  }
  const uint8_t top = state_.s;
  const Stepped outcome = leave(cycles);
  if (outcome == Stepped::Returned && (!routine.exactTime() || (waits && world_.context.isIIgs()))) {
    if (!waits)
      keep(state_[Reg::A]);
    state_.watch.elapseAtLeast(world_.context, 0);
  }
  if ((outcome != Stepped::Returned && !returned_) || routine.kind == MonitorRoutine::Kind::Return)
    return outcome;

  if (waits) {
    state_[Reg::A] = setResult(Value::of(0));
    changeStatus(flag::kC, true);
    changeStatus(flag::kV, false);
    state_.memory.set(kStackPage + top, Value::of(1));
    return outcome;
  }
  if (domain_.written[kOutputHook] || domain_.written[kOutputHook + 1])
    world_.noteVariables(state_);
  domain_.assumptions.use(Default::MonitorText);
  forgetAfterHook();
  for (Reg reg : {Reg::N, Reg::V, Reg::Z, Reg::C})
    state_[reg] = unknownByte(domain_, at_);
  for (const auto& [letter, reg] : {std::pair{'A', Reg::A}, {'X', Reg::X}, {'Y', Reg::Y}})
    if (routine.changes.find(letter) != std::string_view::npos)
      state_[reg] = unknownByte(domain_, at_);
  forgetScreen(kLastTextVariable);
  for (unsigned depth = 0; depth < kStackUsed; ++depth)
    forgetCells(domain_, state_, kStackPage + static_cast<uint8_t>(top - depth), 1);
  forgetUnknownCells(domain_, state_);
  return outcome;
}

} // namespace nibproof::prover
