#include "support/hex.h"
#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {

using namespace rules;

Stepped Executor::checkWriting(Stepped outcome) {
  const Card* writer = state_.watch.writer();
  if (writer == nullptr || outcome == Stepped::Forked || outcome == Stepped::Ended)
    return outcome;
  world_.record.writing.set(at_);
  if (writer->burstStart() == at_)
    world_.record.bursts.try_emplace(
        {at_, world_.context.caller},
        Occurrence{.trail = state_.trail, .card = writer->id, .path = state_.path});

  // Where paths were blurred together, one of them may have cleared I; a finer try will tell.
  const Value masked = mask(state_[Reg::I], flag::kI);
  const Variable::Kind origin = values_.variable(masked.var).kind;
  const bool blurred = origin == Variable::Kind::Merged || origin == Variable::Kind::Widened;
  state_.watch.retire(world_.context, masked.isConstant() ? (masked.byte() != 0 ? Level::On : Level::Off)
                                      : blurred           ? Level::Off
                                                          : Level::Unknown);
  if (!writer->burst().open)
    return outcome;
  if (writer->switches.motor != Motor::On)
    return giveUp("writes with the motor switched off, and its run-on is not timed");
  if (!world_.context.hasIwm())
    return outcome;
  if ((writer->switches.iwmMode & kIwmOtherTiming) != 0)
    return giveUp("the IWM is in mode " + hexByte(writer->switches.iwmMode) +
                  ", where a nibble does not last 32 cycles");
  if (world_.context.isIIgs() && speeds(writer->id).contains(1))
    return giveUp("CYAREG may leave the processor at 2.8 MHz during a write that is timed in software");
  return outcome;
}

/// Whether the processor may be slow, as 0, and whether it may be fast, as 1. CYAREG's bit 7 asks for 2.8
/// MHz, and bits 0 to 3 undo that while the motor of slot 4 to 7 is on.
ByteSet Executor::speeds(CardId card) {
  const Value speed = domain_.inputs.content(state_, kSpeedRegister);
  if (speed == domain_.inputs.cell(kSpeedRegister, 0) && domain_.problem.factFor(kSpeedRegister) == nullptr) {
    domain_.assumptions.use(Default::OneMegahertz);
    return ByteSet::of(0);
  }
  ByteSet found;
  const ByteSet slots =
      card == kOwnCard ? domain_.possible(state_, domain_.inputs.slotNumber()) : ByteSet::of(card);
  for (uint8_t setting : domain_.possible(state_, speed))
    for (uint8_t slot : slots)
      found.insert(setting >= 0x80 && (slot < 4 || (setting >> (slot - 4) & 1) == 0) ? 1 : 0);
  return found;
}

/// As dispatch(), and notes the instruction's LineTiming. The budget is not charged, so verdicts stay the
/// same.
Stepped Executor::dispatchAndDescribe() {
  if (world_.context.family != Family::Writes)
    return dispatch();
  std::array<ByteSet, 3> before;
  for (unsigned reg = 0; reg < before.size(); ++reg) {
    const Value value = state_.registers[reg];
    const ByteSet& domain = values_.domain(state_.path, value.var);
    before[reg] = value.code == Value::kIdentity ? domain : ByteSet();
    for (uint8_t x : value.code == Value::kIdentity ? ByteSet() : domain)
      before[reg].insert(values_.at(value, x));
  }
  world_.context.interval.reset();
  const Stepped outcome = dispatch();
  if (outcome == Stepped::Forked)
    return outcome;
  LineTiming& line = world_.record.lines[at_];
  for (unsigned reg = 0; reg < before.size(); ++reg)
    line.registers[reg] = line.registers[reg] | before[reg];
  const Card* writer = state_.watch.writer();
  if (world_.context.interval)
    line.totals.insert(*world_.context.interval);
  else if (writer != nullptr && writer->burst().stored && outcome != Stepped::Called &&
           writer->burst().sinceStore != 0)
    line.totals.insert(writer->burst().sinceStore);
  if (outcome == Stepped::Returned && writer != nullptr && writer->burst().stored &&
      world_.context.caller != 0)
    world_.record.lines[world_.context.caller].totals.insert(writer->burst().sinceStore);
  return outcome;
}

/// Gives false if the value is none that the fact allows.
bool Executor::impose(const Fact& fact, Value& value) {
  const ByteSet& open = values_.domain(state_.path, value.var);
  const VarId slot = domain_.inputs.slot();
  Table bySlot{};
  ByteSet kept = values_.preimage(value, open, fact.allowedInAnySlot());
  if (fact.slotTerm) {
    ByteSet slots;
    for (uint8_t x : values_.domain(state_.path, slot)) {
      bySlot[x] = fact.slotTerm->at(Inputs::slotIn(x));
      if (value.var == slot ? values_.at(value, x) == bySlot[x]
                            : domain_.possible(state_, value).contains(bySlot[x]))
        slots.insert(x);
    }
    if (slots.empty())
      return false;
    if (slots != values_.domain(state_.path, slot))
      domain_.narrow(state_, slot, slots);
    kept = value.var == slot ? slots : kept;
  }
  if (kept.empty()) {
    // The program itself has put this value here.
    if (value.isConstant() && !state_.mayBeSpurious && world_.context.judges(Family::Writes)) {
      world_.context
          .report(Rule::Assume, Severity::Warning, at_,
                  "a path gets here with " + hexByte(value.byte()) + ", against `" + fact.text +
                      "`, and is not checked")
          .evident = true;
      world_.settle(state_);
    }
    return false;
  }
  if (kept != open)
    domain_.narrow(state_, value.var, kept, true);
  if (fact.slotTerm)
    value = values_.function(state_.path, slot, bySlot);
  return true;
}

/// Gives false if the facts rule the path out.
bool Executor::takePlacedFacts() {
  for (size_t index = 0; index < domain_.problem.placedFacts.size(); ++index) {
    const auto& [fact, at] = domain_.problem.placedFacts[index];
    if (at != at_)
      continue;
    domain_.assumptions.use(fact.text);
    bool& met = world_.record.placedFactsMet[index];
    if (fact.target != Fact::Target::Memory && !impose(fact, state_[static_cast<Reg>(fact.target)]))
      return false;
    for (uint32_t cell = fact.first; fact.target == Fact::Target::Memory && cell <= fact.last; ++cell) {
      domain_.effort.spend(price::kChange);
      if (isIo(cell))
        continue;
      Value value = domain_.inputs.hold(state_, cell);
      if (!impose(fact, value))
        return false;
      state_.memory.set(cell, value);
    }
    met = true;
  }
  return true;
}

void Executor::checkAssumed(uint16_t callee) {
  const spec::CheckSpec& spec = domain_.problem.spec;
  if (!world_.context.judges(Family::Writes))
    return;
  for (size_t index = 0; index < spec.routineFacts.size(); ++index) {
    if (!calleeAssumes(spec, index, opcode_->op, at_, callee))
      continue;
    const Fact& fact = spec.routineFacts[index].fact;
    const ByteSet wrong = ~fact.allowedInAnySlot();
    const auto breaks = [&](Value value) {
      // What the caller only hands on is for its own caller to get right.
      const Variable& origin = values_.variable(value.var);
      if ((origin.kind == Variable::Kind::Input && origin.foreign &&
           (value.code == Value::kIdentity || origin.target == fact.target)) ||
          (domain_.possible(state_, value) & wrong).empty())
        return false;
      State failing = state_;
      if (!value.isConstant())
        domain_.narrow(failing, value.var,
                       values_.preimage(value, values_.domain(state_.path, value.var), wrong));
      breakAssumption(world_.context, index);
      world_.settle(failing, value);
      return true;
    };
    if (fact.target == Fact::Target::Memory) {
      domain_.effort.spend(price::kComparison, fact.last - fact.first);
      for (uint32_t cell = fact.first; cell <= fact.last && !breaks(domain_.inputs.cell(state_, cell));)
        ++cell;
    } else if (fact.target <= Fact::Target::N && fact.target != Fact::Target::S) {
      breaks(subject(state_.registers, fact.target));
    }
  }
}

} // namespace nibproof::prover
