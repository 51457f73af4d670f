#include "support/hex.h"
#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {
namespace {

// What the Monitor's text routines may change.
constexpr uint16_t kFirstTextVariable = 0x20;
constexpr uint16_t kLastTextVariable = 0x35;
constexpr uint16_t kTextPage = 0x400;
constexpr uint16_t kTextPageEnd = 0x800;
/// The last 8 of every 128 bytes are not shown, and belong to the cards.
constexpr bool isScreenHole(uint16_t address) { return address % 128 >= 120; }
constexpr unsigned kStackUsed = 16;

} // namespace

bool Executor::mayEnter(uint16_t address) {
  if ((!isIo(address) && isLoaded(address)) || domain_.problem.spec.exits.contains(address))
    return true;
  const MonitorRoutine* routine = findMonitorRoutine(address);
  if (routine == nullptr)
    giveUp("goes to " + hexWord(address) + ", which is " +
               (address >= kRomStart ? "a ROM routine that has no model" : "outside the program"),
           state_.watch.switches.q7 ? "" : "if the disk work is over by now, put `;@ exit` on this line");
  else if (!routine->exactTime() && (state_.watch.writing() || state_.watch.claiming(world_.context)))
    giveUp(std::string(routine->name) + " takes a time that depends on the screen");
  else
    return true;
  return false;
}

Stepped Executor::monitor(const MonitorRoutine& routine) {

  unsigned cycles = kRtsCycles;
  const bool waits = routine.kind == MonitorRoutine::Kind::Wait;
  if (waits) {
    domain_.inputs.use(Default::MonitorWait);
    domain_.inputs.use(Default::DecimalOff);
    Value decimal = mask(state_[Reg::D], flag::kD);
    Value count = state_.watch.counting(world_.context) ? state_[Reg::A] : Value::of(1);
    if (!settle(decimal, "D") || !settle(count, "A", 256))
      return stalled();
    if (decimal.byte() != 0)
      return giveUp("WAIT is called with D set, where its time follows no simple formula");
    cycles = waitCycles(count.byte()) - kJsrCycles;
  }
  const uint8_t top = state_.s;
  const Stepped outcome = leave(cycles);
  if (outcome != Stepped::Returned || routine.kind == MonitorRoutine::Kind::Return)
    return outcome;

  if (waits) {
    state_[Reg::A] = setResult(Value::of(0));
    changeStatus(flag::kC, true);
    changeStatus(flag::kV, false);
    state_.memory.set(kStackPage + top, Value::of(1));
    return outcome;
  }
  domain_.inputs.use(Default::MonitorText);
  for (Reg reg : {Reg::N, Reg::V, Reg::Z, Reg::C})
    state_[reg] = unknownByte(domain_, at_);
  for (const auto& [letter, reg] : {std::pair{'A', Reg::A}, {'X', Reg::X}, {'Y', Reg::Y}})
    if (routine.changes.find(letter) != std::string_view::npos)
      state_[reg] = unknownByte(domain_, at_);
  const auto forget = [&](uint16_t address) {
    if (domain_.inputs.lasting(address) || state_.memory.get(address).isSet())
      state_.memory.set(address, unknownByte(domain_, at_));
  };
  for (uint16_t address = kFirstTextVariable; address <= kLastTextVariable; ++address)
    forget(address);
  for (uint16_t address = kTextPage; address < kTextPageEnd; ++address)
    if (!isScreenHole(address))
      forget(address);
  for (unsigned depth = 0; depth < kStackUsed; ++depth)
    forget(kStackPage + static_cast<uint8_t>(top - depth));
  domain_.effort.spend(price::kEvaluation, kTextPageEnd - kTextPage);
  state_.epoch = domain_.inputs.newEpoch();
  return outcome;
}

} // namespace nibproof::prover
