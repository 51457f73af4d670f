#include "verifier/rules/watch.h"

#include "verifier/rules/write_mode.h"
#include "verifier/rules/write_nibble.h"

namespace nibproof::rules {

using namespace spec;

namespace {

/// An IWM whose drive is off takes stores as its mode, and writes nothing.
bool setsMode(const RuleContext& context, const Switches& switches) {
  return context.spec.machine == MachineKind::IIgs && !switches.motor;
}

} // namespace

Switches entrySwitches(const Problem& problem) {
  Switches result;
  if (const Fact* q6 = problem.fact(Fact::Target::Q6);
      q6 != nullptr && q6->values.contains(0) != q6->values.contains(1))
    result.q6 = q6->values.contains(1) ? Level::On : Level::Off;
  if (const Fact* motor = problem.fact(Fact::Target::Motor))
    result.motor = motor->values.contains(1);
  if (const Fact* mode = problem.fact(Fact::Target::IwmMode);
      mode != nullptr && problem.spec.machine == MachineKind::IIgs)
    result.iwmMode = mode->values.min() & kIwmModeBits;
  return result;
}

Switches Switches::after(const Access& access) const {
  Switches next = *this;
  const Level level = access.on() ? Level::On : Level::Off;
  switch (access.which()) {
  case Switch::Motor:
    next.motor = access.on();
    break;
  case Switch::Drive:
    next.drive2 = level;
    break;
  case Switch::Q6:
    next.q6 = level;
    break;
  case Switch::Q7:
    next.q7 = access.on();
    break;
  case Switch::Phase1:
    next.phase1 = access.on();
    break;
  default:
    break;
  }
  return next;
}

Role Watch::role(const RuleContext& context, const Access& access) const {
  const Switches next = switches.after(access);
  if (access.write) {
    if (!next.q7 || next.q6 != Level::On)
      return Role::Other;
    // The IWM takes data at odd addresses only; the Disk II's latch takes whatever is on the bus.
    if (context.spec.machine == MachineKind::IIgs && !access.on())
      return Role::Other;
    return setsMode(context, next) && !writing() ? Role::ModeStore : Role::Store;
  }
  if (access.on() || next.q6 == Level::Unknown)
    return Role::Other;
  if (next.q7)
    return next.q6 == Level::Off && handshaking_ ? Role::ReadHandshake : Role::Other;
  if (next.q6 == Level::On)
    return Role::ReadSense;
  return access.which() == Switch::Q6 ? Role::ReadData : Role::Other;
}

void Watch::advance(RuleContext& context, uint32_t cycles) {
  if (burst_.open) {
    burst_.grid = (burst_.grid + cycles) % kCellCycles;
    context.count(burst_.sinceStore, cycles, WriteInterval::limit(context.spec, burst_.storeAt));
  }
  reads_.elapse(context, cycles);
  steps_.elapse(cycles);
  if (claims_.open())
    claims_.elapse(context, cycles);
}

void Watch::elapse(RuleContext& context, uint32_t cycles) {
  if (burst_.open && switches.q6 == Level::On) {
    const uint32_t untilSlot = (kCellCycles - burst_.grid) % kCellCycles + 1;
    if (untilSlot <= cycles)
      strobe_.strayLoad(context, burst_, burst_.sinceStore + untilSlot);
  }
  advance(context, cycles);
}

Role Watch::access(RuleContext& context, const Access& access, const Recent& recent) {
  advance(context, 1);
  const Role what = role(context, access);
  const Switches before = switches;
  switches = before.after(access);

  if (writing() && !switches.q7)
    stopWriting(context, recent);
  else if (writing())
    write_end::access(context, access, before.drive2);
  else if (switches.q7 && !setsMode(context, switches))
    startWriting(context, before);

  if (burst_.open && switches.q6 == Level::On && (before.q6 != Level::On || !before.q7))
    strobe_.select(context);

  const bool timed = !context.drives35 && !switches.asynchronous();
  if (access.which() <= Switch::Phase3 && timed) {
    steps_.change(context, access.which(), access.on());
    if (access.on())
      reads_ = {};
  }
  switch (what) {
  case Role::Store:
    store(context, access, recent);
    return what;
  case Role::ModeStore:
    context.seen.modeStores = true;
    context.seen.stores.insert(context.at);
    switches.iwmMode = access.value.min() & kIwmModeBits;
    break;
  case Role::ReadData:
    if (timed)
      reads_.read(context, recent.read);
    break;
  case Role::ReadHandshake:
    handshake_.read();
    break;
  default:
    // Sense mode clears the sequencer, so reading starts afresh.
    if (switches.q6 == Level::On)
      reads_ = {};
  }
  if (burst_.open && burst_.inSlot() && switches.q6 == Level::On)
    strobe_.strayLoad(context, burst_, burst_.sinceStore);
  return what;
}

void Watch::leave(RuleContext& context) const {
  if (switches.q7)
    write_end::returns(context);
}

void Watch::loopsForever(RuleContext& context) const {
  if (mustEnd())
    write_end::hangs(context);
}

void Watch::tested(RuleContext& context, const ByteSet& value) {
  if (handshake_.awaitsTest())
    handshake_.tested(value);
  else
    reads_.tested(context, value);
}

void Watch::startWriting(RuleContext& context, const Switches& before) {
  reads_ = {};
  handshaking_ = switches.asynchronous();
  if (handshaking_)
    return;
  context.seen.bursts = true;
  burst_ = {.open = true, .storeAt = context.at};
  write_start::enter(context, before.q7 ? Level::Off : before.q6, switches.phase1);
}

void Watch::store(RuleContext& context, const Access& access, const Recent& recent) {
  context.seen.stores.insert(context.at);
  if (handshaking_) {
    handshake_.store(context);
    return;
  }
  if (!burst_.stored)
    write_start::firstStore(context, burst_);
  if (interval_.store(context, burst_, recent.stored, access.value)) {
    strobe_.store(context, burst_);
    write_nibble::store(context, burst_, recent.stored, access.value);
  }
  burst_.stored = true;
  burst_.storeAt = context.at;
  burst_.sinceStore = 0;
}

void Watch::stopWriting(RuleContext& context, const Recent& recent) {
  if (burst_.open) {
    strobe_.end(context, burst_);
    write_tail::end(context, burst_, recent.stored);
  }
  burst_ = {};
  handshaking_ = false;
  interval_ = {};
  strobe_ = {};
  interrupts_ = {};
  handshake_ = {};
}

} // namespace nibproof::rules
