#include "verifier/replay/replay.h"

#include "verifier/media/format.h"
#include "verifier/model/monitor.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::replay {

using namespace machine;
using namespace media;
using namespace rules;
using namespace spec;

namespace {

/// Enough to spin up and cross the disk. A run that writes nothing for this long is waiting in vain.
constexpr uint64_t kMostIdleCycles = 5'000'000;
/// After a fault, enough to finish a sector or a track, so that the damage can be read back.
constexpr uint64_t kCyclesAfterFault = 150'000;

/// What a call that is stepped over takes: longer than any count that a rule keeps.
constexpr uint32_t kCallCycles = 10'000;

const Disk& formattedFor(const Scenario& scenario) {
  if (scenario.thirteenSectors) {
    static const Disk thirteen = formattedDisk({.encoding = Encoding::FiveAndThree});
    return thirteen;
  }
  static const Disk sixteen = formattedDisk({});
  return sixteen;
}

Disk diskFor(const Scenario& scenario) {
  Disk disk = scenario.readsDisk && !scenario.ownTrack ? formattedFor(scenario) : Disk();
  if (scenario.ownTrack) {
    BitTrack track;
    while (track.size() < nominalCells(DiskKind::FiveInch, 0)) {
      for (unsigned sync = 0; sync < 8; ++sync)
        track.append(0xFF << 2, 10);
      for (uint8_t nibble : scenario.nibbles)
        track.append(nibble, 8);
      for (unsigned filler = 0; filler < 400; ++filler)
        track.append(0x96, 8);
    }
    disk.setTrack(0, std::move(track));
  }
  disk.writeProtected = scenario.writeProtected;
  return disk;
}

/// The instructions that stay within the registers, page zero and the stack, and so mean only time to the
/// rules.
std::bitset<256> quietOpcodes(Cpu cpu) {
  constexpr Op kQuiet[] = {Op::DEX, Op::DEY, Op::INX, Op::INY, Op::NOP, Op::SEC, Op::CLC,
                           Op::PHA, Op::PLA, Op::TAX, Op::TAY, Op::TXA, Op::TYA};
  std::bitset<256> quiet;
  for (unsigned code = 0; code < quiet.size(); ++code) {
    const Opcode& opcode = decode(cpu, code);
    quiet[code] = decode(Cpu::Nmos6502, code).op != Op::Invalid && opcode.op != Op::BRK &&
                  (llvm::is_contained(kQuiet, opcode.op) || opcode.mode == Mode::Relative ||
                   opcode.mode == Mode::Immediate || opcode.mode == Mode::ZeroPage);
  }
  return quiet;
}

/// Tells a loop that never ends from a long one: registers and memory come round to an earlier state.
class HangDetector {
public:
  void wrote(uint16_t address) {
    if (!memory_.empty())
      written_.insert(address);
  }
  void reset() { *this = {}; }

  bool repeats(Machine& machine) {
    if (!memory_.empty() && machine.registers() == registers_ &&
        llvm::all_of(written_, [&](uint16_t address) { return machine.peek(address) == memory_[address]; }))
      return true;
    if (std::has_single_bit(++visits_)) {
      registers_ = machine.registers();
      written_.clear();
      memory_.resize(kAddresses);
      for (uint32_t address = 0; address < kAddresses; ++address)
        memory_[address] = machine.peek(address);
    }
    return false;
  }

private:
  uint64_t visits_ = 0;
  Registers registers_;
  std::vector<uint8_t> memory_;
  std::set<uint16_t> written_;
};

class Replayer {
public:
  Replayer(const Problem& problem, const Scenario& scenario, const ReplayOptions& options)
      : problem_(problem), scenario_(scenario), options_(options),
        machine_({.kind = problem.spec.machine,
                  .cpu = problem.map.cpu(),
                  .slot = scenario.slot,
                  .disk = diskFor(scenario),
                  .otherDisk = diskFor(scenario),
                  .otherSlots = [&scenario] { return diskFor(scenario); }}),
        rules_{.problem = problem_, .assumptions = assumptions_, .exactCounts = true},
        deadline_(options.mostCycles) {
    machine_.load(problem.map.program());
    // The rules start each card from the facts, so these are narrowed to what the machine has.
    for (const Fact& fact : scenario.facts()) {
      machine_.apply(fact);
      if (fact.target == Fact::Target::Q6)
        problem_.facts.push_back(fact);
    }
    machine_.call(problem.entry);
    if (seeksUnderrun())
      machine_.hideUnderruns();
    for (const Promise& promise : problem.ensures)
      onEntry_.push_back(subjectOf(promise.fact));
    for (const CycleClaim& claim : problem.spec.claims)
      stops_.set(claim.from).set(claim.to);
    for (uint16_t exit : problem.spec.exits)
      stops_.set(exit);
    for (const PlacedFact& placed : problem.placedFacts)
      stops_.set(placed.at);
    stops_.set(kIoPage - 3, kIoPage);
  }

  Replay run() {
    while (result_.stop == Stop::None) {
      if (machine_.cycles() > std::min(deadline_, lastWrite_ + kMostIdleCycles) ||
          (found_ && !watch_.inWriteMode() && problem_.placedFacts.empty()) || result_.brokeAssumption) {
        result_.stop = Stop::CycleLimit;
        break;
      }
      if (options_.hurries && problem_.prelude.empty() && !watch_.inWriteMode())
        passDelay();
      advance();
    }
    machine_.finish();
    result_.cycles = machine_.cycles();
    result_.stoppedAt = machine_.lastInstruction();
    result_.seen = std::move(rules_.seen);
    for (const Burst& burst : machine_.bursts())
      if (const auto watched = watched_.find(burst.start); watched != watched_.end()) {
        watched->second.log = burst;
        result_.bursts.push_back(std::move(watched->second));
      }
    return std::move(result_);
  }

private:
  /// Most of a driver's time goes on waiting for the motor and the head.
  void passDelay() {
    constexpr unsigned kMostInstructions = 10'000;
    const uint64_t start = machine_.cycles();
    machine_.runQuietly(quiet_, stops_, kMostInstructions);
    watch_.elapse(rules_, machine_.cycles() - start);
  }

  void advance() {
    const Registers before = machine_.registers();
    rules_.at = before.pc;
    while (!calls_.empty() && static_cast<int8_t>(before.s - callStacks_.back()) >= 0) {
      calls_.pop_back();
      callStacks_.pop_back();
    }
    rules_.caller = calls_.empty() ? 0 : calls_.back();
    rules_.calls = calls_;
    result_.executed.set(before.pc);
    for (const auto& [fact, at] : problem_.placedFacts)
      result_.brokeAssumption |= at == before.pc && !holds(fact, fact.allowed(scenario_.slot));
    watch_.arrive(rules_);
    collect();
    if (seeksHang() && before.pc == options_.sought->at && watch_.writer() != nullptr && repeats())
      watch_.loopsForever(rules_);

    const uint8_t lines = rules_.isIIgs() ? machine_.peek(kDiskRegister) : 0;
    const std::array operand{machine_.peek(before.pc + 1), machine_.peek(before.pc + 2)};
    const Step step = nextStep();
    result_.stop = step.stop;
    if (!step.bus.empty() && decode(problem_.map.cpu(), step.bus[0].data).op == Op::JSR) {
      calls_.push_back(before.pc);
      callStacks_.push_back(before.s);
      rules_.calls = std::span(calls_).first(calls_.size() - 1);
    }
    if (options_.sought != nullptr && options_.sought->rule == Rule::Assume &&
        before.pc == options_.sought->at)
      checkAssumed(options_.sought->site.at);
    uint32_t quiet = step.bus.empty() ? step.cycles : 0;
    if (step.bus.empty() && takesLonger(before.pc))
      watch_.elapseAtLeast(rules_, std::exchange(quiet, 0));
    for (const BusCycle& cycle : step.bus) {
      if (!cycle.write && !found_)
        result_.read.set(cycle.address);
      else if (cycle.write && seeksHang())
        hang_.wrote(cycle.address);
      if (cycle.write && cycle.address == kDiskRegister && rules_.isIIgs()) {
        watch_.chooseDrives((cycle.data & 0x40) != 0 ? Level::On : Level::Off);
        if (((lines ^ cycle.data) & kSelLine) != 0)
          watch_.changeSel(rules_);
      }
      if (slotOf(cycle.address) == 0 || problem_.spec.forAnotherCard(before.pc)) {
        ++quiet;
        continue;
      }
      watch_.elapse(rules_, std::exchange(quiet, 0));
      access(cycle);
    }
    watch_.elapse(rules_, quiet);
    watch_.retire(rules_, machine_.registers().flag(Registers::I) ? Level::On : Level::Off);
    if (step.stop == Stop::Returned)
      watch_.leave(rules_);
    if (step.stop == Stop::Returned && !quit_)
      checkEnsured();

    const uint16_t target = step.bus.empty() ? 0 : step.bus.back().address;
    if (!found_ && !step.bus.empty() && options_.unknownPointers.contains(step.address))
      result_.brokeAssumption |= isIo(target) || (step.bus.back().write && isKnown(target));
    result_.brokeAssumption |=
        !found_ && problem_.code[target] && options_.sparingStores.contains(step.address);
    if (!found_ && options_.decoders.contains(step.address))
      result_.brokeAssumption |= !kSixAndTwoNibbles.contains(
          problem_.map.instruction(step.address).opcode.mode == Mode::AbsoluteX ? before.x : before.y);
    if (options_.sought != nullptr && !found_ && step.cycles != 0)
      result_.steps.push_back({step.address, target, step.cycles,
                               step.bus.empty() ? uint8_t{0} : step.bus[0].data, before.x, before.y,
                               step.bus.empty(), operand});
    collect();
  }

  Step nextStep() {
    const uint16_t at = rules_.at;
    if (problem_.endsAt(at, watch_.inWriteMode()))
      return {.address = at, .stop = Stop::Returned};
    const auto summary = options_.summarised.find(at);
    if (summary == options_.summarised.end() || (!summary->second.declared && goesToCode(at))) {
      if (rules_.hasIwm())
        noteStoppedMotors();
      return machine_.step();
    }
    quit_ = !summary->second.returns;
    if (quit_)
      return {.address = at, .stop = Stop::Returned};
    const Step step = machine_.stepOver(summary->second.effect.skip, kCallCycles);
    machine_.registers().setFlag(Registers::C, false);
    if (const auto returned = scenario_.returned.find(at); returned != scenario_.returned.end())
      for (const auto& [target, value] : returned->second)
        machine_.apply({.target = target, .values = ByteSet::of(value)});
    return step;
  }

  /// A call whose operand is patched may lead into the program on one run and out of it on another.
  bool goesToCode(uint16_t at) const {
    const Instruction call =
        Instruction::decode(problem_.map.cpu(), at, [&](uint16_t cell) { return machine_.peek(cell); });
    const uint16_t target = call.opcode.mode == Mode::Indirect
                                ? machine_.peek(call.operand + 1) << 8 | machine_.peek(call.operand)
                                : call.operand;
    return problem_.map.holds(target) || findMonitorRoutine(target) != nullptr;
  }

  void noteStoppedMotors() {
    for (CardId slot : watch_.runningOn())
      if (!machine_.driveEnabled(slot))
        watch_.stopMotor(rules_, slot);
  }

  /// Whether the machine has counted only the least time of the routine or call at this address.
  bool takesLonger(uint16_t at) const {
    const MonitorRoutine* routine = findMonitorRoutine(at);
    return routine == nullptr || !routine->exactTime() || (at == kMonitorWait && rules_.isIIgs());
  }

  /// A loop that reads the IWM's handshake may be in the same state twice and still end.
  bool repeats() {
    constexpr uint64_t kLongestHandshake = 1'000;
    return hang_.repeats(machine_) &&
           (watch_.writer()->burst().open || machine_.cycles() > burstStart_ + kLongestHandshake);
  }

  /// The register or flag that a fact is about, or its cells. Nothing for a switch.
  std::vector<uint8_t> subjectOf(const Fact& fact) {
    const Registers& r = machine_.registers();
    const std::array<unsigned, 10> held{r.a,
                                        r.x,
                                        r.y,
                                        r.s,
                                        r.flag(Registers::C),
                                        r.flag(Registers::Z),
                                        r.flag(Registers::I),
                                        r.flag(Registers::D),
                                        r.flag(Registers::V),
                                        r.flag(Registers::N)};
    std::vector<uint8_t> values;
    if (fact.target <= Fact::Target::N)
      values.push_back(held[static_cast<size_t>(fact.target)]);
    for (uint32_t cell = fact.first; fact.target == Fact::Target::Memory && cell <= fact.last; ++cell)
      values.push_back(machine_.peek(cell));
    return values;
  }

  bool holds(const Fact& fact, const ByteSet& allowed) {
    return llvm::all_of(subjectOf(fact), [&](uint8_t value) { return allowed.contains(value); });
  }

  void checkEnsured() {
    for (size_t index = 0; index < problem_.ensures.size(); ++index) {
      const Promise& promise = problem_.ensures[index];
      if (isSwitch(promise.fact.target))
        watch_.checkEnsured(rules_, index, scenario_.slot);
      const std::vector<uint8_t> values = subjectOf(promise.fact);
      for (size_t cell = 0; cell < values.size(); ++cell)
        if (promise.kept ? values[cell] != onEntry_[index][cell]
                         : !promise.fact.allowed(scenario_.slot).contains(values[cell])) {
          breakPromise(rules_, index, values[cell]);
          break;
        }
    }
  }

  void checkAssumed(size_t index) {
    if (const Fact& fact = problem_.spec.routineFacts[index].fact; !holds(fact, fact.allowedInAnySlot()))
      breakAssumption(rules_, index);
  }

  bool seeksUnderrun() const { return options_.sought != nullptr && options_.sought->underrun; }
  bool seeksHang() const { return options_.sought != nullptr && options_.sought->rule == Rule::WriteEnd; }

  bool isKnown(uint16_t address) const {
    const auto covers = [&](const Fact& fact) {
      return fact.target == Fact::Target::Memory && fact.first <= address && address <= fact.last;
    };
    return address < 0x200 || problem_.map.holds(address) || llvm::any_of(problem_.facts, covers) ||
           llvm::any_of(problem_.calleeFacts, covers);
  }

  void access(const BusCycle& cycle) {
    const Access access{static_cast<uint8_t>(cycle.address % 16), cycle.write, ByteSet::of(cycle.data)};
    const CardId card = slotOf(cycle.address);
    const auto writing = [&] { return watch_.writer() != nullptr && watch_.writer()->id == card; };
    const bool wasWriting = writing();
    const Level q6 = wasWriting ? watch_.writer()->switches.q6 : Level::Unknown;
    const Role role = watch_.access(rules_, card, access, stored_);
    if (role == Role::Store)
      stored_ = access.value;
    if (role == Role::Store && seeksUnderrun() && card == scenario_.slot && !machine_.bursts().empty())
      if (const Burst& burst = machine_.bursts().back(); burst.unfinished && burst.underrunAfter)
        reportUnderrun(rules_);
    if (role == Role::ReadHandshake || (role == Role::ReadData && options_.polls.contains(rules_.at)))
      watch_.tested(rules_, access.value);
    if (!wasWriting && writing())
      burstStart_ = cycle.cycle;
    if ((!wasWriting && !writing()) || card != scenario_.slot)
      return;

    if (!wasWriting)
      watched_[cycle.cycle];
    const uint64_t start = watched_.rbegin()->first;
    WatchedBurst& burst = watched_.rbegin()->second;
    const auto record = [&](BurstEvent::Kind kind) {
      burst.events.push_back({kind, static_cast<uint32_t>(cycle.cycle - start), cycle.data, rules_.at});
    };
    if (!wasWriting)
      record(BurstEvent::Kind::Start);
    if (!writing()) {
      record(BurstEvent::Kind::End);
      hang_.reset();
    } else if (role == Role::Store) {
      record(BurstEvent::Kind::Store);
    } else if (q6 == Level::On && watch_.writer()->switches.q6 == Level::Off) {
      record(BurstEvent::Kind::Strobe);
    }
    burst.headMoved |= access.which() <= Switch::Phase3;
    lastWrite_ = cycle.cycle;
  }

  void collect() {
    for (Fault& fault : rules_.faults) {
      if (found_ || llvm::any_of(result_.faults, [&](const Observed& old) { return old.fault.shows(fault); }))
        continue;
      if (options_.sought != nullptr && (fault.derails || fault.shows(*options_.sought))) {
        found_ = true;
        deadline_ = machine_.cycles() + kCyclesAfterFault;
        if (watch_.writer() != nullptr && !watched_.empty())
          watched_.rbegin()->second.events.back().faulty = true;
      }
      result_.faults.push_back({std::move(fault), result_.steps.size(), machine_.cycles()});
    }
    rules_.faults.clear();
  }

  Problem problem_;
  const Scenario& scenario_;
  const ReplayOptions& options_;
  Machine machine_;
  Assumptions assumptions_;
  RuleContext rules_;
  Watch watch_;
  ByteSet stored_ = ByteSet::of(0);
  std::vector<uint16_t> calls_;
  std::vector<uint8_t> callStacks_; ///< S before each.
  std::bitset<256> quiet_ = quietOpcodes(problem_.map.cpu());
  llvm::BitVector stops_{kAddresses};
  HangDetector hang_;
  std::map<uint64_t, WatchedBurst> watched_;  ///< By first cycle.
  std::vector<std::vector<uint8_t>> onEntry_; ///< What each promise is about.
  bool quit_ = false;                         ///< The run ended at a call that never comes back.
  bool found_ = false;
  uint64_t deadline_;
  uint64_t lastWrite_ = 0;
  uint64_t burstStart_ = 0;
  Replay result_;
};

} // namespace

Replay runScenario(const Problem& problem, const Scenario& scenario, const ReplayOptions& options) {
  return Replayer(problem, scenario, options).run();
}

} // namespace nibproof::replay
