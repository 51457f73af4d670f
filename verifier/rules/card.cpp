#include "verifier/rules/card.h"

#include "verifier/rules/write_mode.h"
#include "verifier/rules/write_nibble.h"

namespace nibproof::rules {
namespace {

/// An IWM writes only once its motor is switched on.
bool mayWrite(const RuleContext& context, const Switches& switches) {
  return !context.hasIwm() || switches.motor == Motor::On;
}

} // namespace

Card::Card(RuleContext& context, CardId which) : id(which) {
  const spec::Problem& problem = context.problem;
  if (const Fact* q6 = problem.fact(Fact::Target::Q6);
      q6 != nullptr && q6->values.contains(0) != q6->values.contains(1))
    switches.q6 = q6->values.contains(1) ? Level::On : Level::Off;
  if (context.exactCounts) { // The machine starts with these off.
    switches.q6 = switches.q6 == Level::On ? Level::On : Level::Off;
    switches.drive2 = Level::Off;
  }
  if (problem.fact(Fact::Target::Q7) == nullptr)
    context.assumptions.use(Default::Q7Off);
  if (const Fact* motor = problem.fact(Fact::Target::Motor); motor != nullptr && !motor->values.contains(1))
    switches.motor = Motor::Off;
  for (Fact::Target target : kPhaseTargets)
    if (const Fact* phase = problem.fact(target);
        phase != nullptr && !phase->values.contains(0) && context.judges(Family::Writes))
      switches.phases |= 1 << phaseOf(target);
  if (const Fact* mode = problem.fact(Fact::Target::IwmMode); mode != nullptr && context.hasIwm())
    switches.iwmMode = mode->values.min() & kIwmModeBits;
  else if (context.hasIwm())
    context.assumptions.use(Default::IwmModeZero);
}

Switches Switches::after(const RuleContext& context, const Access& access) const {
  Switches next = *this;
  const Level level = access.on() ? Level::On : Level::Off;
  switch (access.which()) {
  case Switch::Motor: {
    const bool runsOn = context.hasIwm() && motor != Motor::Off && (iwmMode & kIwmNoRunOn) == 0;
    next.motor = access.on() ? Motor::On : runsOn ? Motor::RunningOn : Motor::Off;
    break;
  }
  case Switch::Drive:
    next.drive2 = context.forgetsDrive ? Level::Unknown : level;
    break;
  case Switch::Q6:
    next.q6 = level;
    break;
  case Switch::Q7:
    next.q7 = access.on();
    break;
  default: {
    const uint8_t bit = context.judges(Family::Writes) ? 1 << static_cast<unsigned>(access.which()) : 0;
    next.phases = access.on() ? phases | bit : phases & ~bit;
  }
  }
  return next;
}

Role Card::role(const RuleContext& context, const Access& access) const {
  const Switches next = switches.after(context, access);
  if (access.write) {
    // The IWM takes data at odd addresses only; the Disk II's latch takes whatever is on the bus.
    if (!next.q7 || next.q6 != Level::On || (context.hasIwm() && !access.on()))
      return Role::Other;
    return mayWrite(context, next) || writing() || pace_.active() ? Role::Store : Role::ModeStore;
  }
  if (access.on() || next.q6 == Level::Unknown)
    return Role::Other;
  if (next.q7)
    return next.q6 == Level::Off && (handshaking_ || pace_.active()) ? Role::ReadHandshake : Role::Other;
  if (next.q6 == Level::On)
    return Role::ReadSense;
  return Role::ReadData;
}

bool Card::atRest(const Switches& entry) const {
  return !switches.q7 && switches.q6 != Level::On && switches.phases == 0 && entry.phases == 0 &&
         switches.motor == entry.motor && switches.iwmMode == entry.iwmMode && reads_ == ReadTiming() &&
         steps_ == StepTime();
}

void Card::advance(RuleContext& context, uint32_t cycles, bool atCard) {
  if (burst_.open) {
    burst_.grid = (burst_.grid + cycles) % kCellCycles;
    context.count(burst_.sinceStore, cycles, WriteInterval::limit(context.problem.spec, burst_.storeAt));
  }
  if (context.family != Family::Writes) {
    reads_.elapse(context, cycles);
    steps_.elapse(cycles);
    if (pace_.active())
      pace_.elapse(context, cycles, atCard);
  }
}

void Card::elapse(RuleContext& context, uint32_t cycles) {
  if (burst_.open && switches.q6 == Level::On) {
    const uint32_t untilLoad = (kCellCycles - burst_.grid) % kCellCycles + 1;
    if (untilLoad <= cycles)
      strobe_.strayLoad(context, burst_, burst_.sinceStore + untilLoad);
  }
  advance(context, cycles);
}

Role Card::access(RuleContext& context, const Access& access, const ByteSet& stored, bool threeInch) {
  advance(context, 1, true);
  const Role what = role(context, access);
  const Switches before = switches;
  switches = before.after(context, access);

  if (!switches.q7)
    pace_ = {};
  if (writing() && !switches.q7)
    stopWriting(context, stored);
  else if (writing())
    write_end::access(context, access, before.drive2);
  else if (switches.q7 && mayWrite(context, switches))
    startWriting(context, before);

  if (writing() && access.write)
    pattern_.write(context);
  if (burst_.open && switches.q6 == Level::On && (before.q6 != Level::On || !before.q7))
    strobe_.select(context);

  if (access.which() <= Switch::Phase3 && !threeInch && !switches.asynchronous()) {
    if (context.judges(Family::Steps))
      steps_.change(context, access.which(), access.on());
    if (access.on()) {
      context.seen.steps.insert(context.at);
      reads_ = {};
    }
  }
  switch (what) {
  case Role::Store:
    store(context, access, stored);
    return what;
  case Role::ModeStore:
    context.seen.stores.insert(context.at);
    // In the run-on, the chip takes the byte for data.
    if (switches.motor == Motor::Off)
      switches.iwmMode = access.value.min() & kIwmModeBits;
    break;
  case Role::ReadData:
    context.seen.untimedReads |= switches.asynchronous() && access.which() == Switch::Q6;
    if (switches.asynchronous())
      break;
    // Every even address gives the latch, but most reads of the others are only for their switch.
    if (access.which() == Switch::Q6 || spec::testsNext(context.problem.map, context.at))
      context.seen.reads.insert(context.at);
    else
      return Role::Other;
    steps_.endSeek();
    if (context.family == Family::Steps && spec::testsNext(context.problem.map, context.at))
      steps_.stopCounting();
    if (context.judges(Family::Reads))
      reads_.read(context);
    break;
  case Role::ReadHandshake:
    if (pace_.active())
      pace_.read(context);
    else
      handshake_.read();
    break;
  default:
    // Sense mode clears the sequencer, so reading starts afresh.
    if (switches.q6 == Level::On)
      reads_ = {};
  }
  if (burst_.open && burst_.inLoadCycle() && switches.q6 == Level::On)
    strobe_.strayLoad(context, burst_, burst_.sinceStore);
  return what;
}

void Card::tested(RuleContext& context, const ByteSet& value) {
  if (pace_.active())
    pace_.tested(value);
  else if (handshake_.awaitsTest())
    handshake_.tested(value);
  else
    reads_.tested(context, value);
}

void Card::startWriting(RuleContext& context, const Switches& before) {
  reads_ = {};
  if (context.family == Family::Pace && switches.asynchronous() && !pace_.active())
    pace_.begin((switches.iwmMode & kIwmShortCells) != 0);
  if (!context.judges(Family::Writes))
    return;
  context.seen.bursts.insert(context.at);
  burstStart_ = context.at;
  handshaking_ = switches.asynchronous();
  context.assumptions.use(Default::DriveReady);
  if (handshaking_)
    return;
  burst_ = {.open = true, .storeAt = context.at};
  write_start::enter(context, before.q7 ? Level::Off : before.q6, switches.phase1());
}

void Card::store(RuleContext& context, const Access& access, const ByteSet& stored) {
  context.seen.stores.insert(context.at);
  if (pace_.active())
    pace_.store(context);
  if (writing())
    pattern_.store(context, access.value);
  if (handshaking_)
    handshake_.store(context);
  if (!burst_.open)
    return;
  if (!burst_.stored)
    write_start::firstStore(context, burst_);
  else
    context.interval = burst_.sinceStore;
  if (interval_.store(context, burst_, stored, access.value)) {
    strobe_.store(context, burst_);
    write_nibble::store(context, burst_, stored, access.value);
  }
  burst_.stored = true;
  burst_.storeAt = context.at;
  burst_.sinceStore = 0;
}

void Card::stopWriting(RuleContext& context, const ByteSet& stored) {
  const size_t faults = context.faults.size();
  if (burst_.open) {
    context.interval = burst_.sinceStore;
    strobe_.end(context, burst_);
    write_tail::end(context, burst_, stored);
  }
  handshake_.end(context);
  pattern_.end(context);
  for (size_t index = faults; index < context.faults.size(); ++index)
    context.faults[index].burst = burstStart_;
  burst_ = {};
  handshaking_ = false;
  burstStart_ = 0;
  interval_ = {};
  strobe_ = {};
  interrupts_ = {};
  pattern_ = {};
  handshake_ = {};
}

} // namespace nibproof::rules
