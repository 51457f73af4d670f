#include "verifier/prover/exec/data_access.h"
#include "verifier/model/monitor.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;

namespace {

/// The IWM's status has this bit set while a drive is enabled.
constexpr uint8_t kIwmEnabled = 0x20;
constexpr uint16_t kFirstBuffer = 0x200;

} // namespace

Role DataAccess::role(bool write) const {
  return state_.watch.card(world_.context, target_.card)
      .role(world_.context, {.offset = target_.offset, .write = write});
}

ByteSet DataAccess::senseBytes() const {
  const Switches switches = state_.watch.card(world_.context, target_.card)
                                .switches.after(world_.context, {.offset = target_.offset});
  if (!world_.context.hasIwm()) // Phase 1 looks like a protected disk.
    return switches.phase1() && switches.motor == Motor::On ? kWholeNibbles : ByteSet::all();
  ByteSet bytes;
  for (unsigned high = 0; high < 256; high += kIwmModeBits + 1)
    if (switches.motor == Motor::On || ((high & kIwmEnabled) != 0) == (switches.motor == Motor::RunningOn))
      bytes.insert(high | switches.iwmMode);
  return bytes;
}

Value DataAccess::read() {
  if (!readsDevice()) {
    const VarId var = address_.soleVariable();
    const ByteSet& choices = domain_.values.domain(state_.path, var);
    world_.lastLoad.next = opcode_.op == Op::LDA && isIndexed() ? state_.pc + opcode_.size : 0;
    world_.lastLoad.from.clear();
    if (address_.isConstant() || (var != 0 && !address_.unknown && address_.index.isConstant()))
      for (uint8_t x : choices)
        if (const uint16_t cell = address_.at(domain_.values, x);
            world_.lastLoad.from.size() <= kMostPages && !llvm::is_contained(world_.lastLoad.from, cell))
          world_.lastLoad.from.push_back(cell);
    if (address_.isConstant() && state_.memory.get(world_.lastLoad.from[0]).isBlur())
      domain_.inputs.hold(state_, world_.lastLoad.from[0]);
    if (var != 0 && address_.low.isConstant() && address_.high.isConstant() &&
        domain_.values.foreign(address_.index) &&
        domain_.problem.map.holds(address_.at(domain_.values, choices.min()))) {
      world_.record.tableReads[var] = {state_.pc, address_.index};
      world_.record.tableIndexes[state_.pc].push_back(address_.index);
    }
    if (address_.isConstant()) {
      world_.record.read.set(world_.lastLoad.from[0]);
    } else if (!address_.unknown && address_.low.isConstant() && address_.high.isConstant()) {
      const unsigned base = address_.sum(address_.low.byte(), address_.high.byte(), 0);
      world_.record.read.set(base, std::min(base + 256, kAddresses));
    } else {
      world_.record.readAnywhere = true;
    }
    const Value value = load(domain_, state_, address_);
    if (var != 0 && world_.context.family == Family::Writes)
      noteOverrun(value);
    return value;
  }
  // A dummy read at another address could change the switches first; then nothing is claimed of the byte.
  const Role what = dummy_.card == kNoCard ? role(false) : Role::Other;
  if (what == Role::ReadSense)
    return domain_.values.create({.kind = Variable::Kind::Sense, .address = state_.pc}, senseBytes());
  const bool latch = what == Role::ReadData;
  return read_ = domain_.values.create({.kind = latch ? Variable::Kind::Latch : Variable::Kind::Hardware,
                                        .foreign = true,
                                        .fromDisk = latch,
                                        .address = state_.pc},
                                       ByteSet::all());
}

bool DataAccess::setsMode() const { return readsDevice() && role(true) == Role::ModeStore; }

bool DataAccess::touch(Touch where, bool write, Value data) {
  Watch& watch = state_.watch;
  if (where.card == kNoCard) {
    watch.elapse(world_.context, 1);
    return true;
  }
  const Access access{where.offset, write, write ? domain_.possible(state_, data) : ByteSet()};
  if (const Card* writer = watch.writer();
      writer != nullptr && writer->id != where.card && access.which() == Switch::Q7 && access.on()) {
    world_.giveUp(state_, "turns Q7 on in a second slot while the first is still writing");
    return false;
  }
  world_.record.touchedCard = true;
  world_.record.stepsElsewhere |= access.which() <= Switch::Phase3 && access.on() && !world_.inWatched;
  if (!world_.record.executed[state_.pc])
    world_.record.lastTouch = {.trail = state_.trail, .card = where.card, .path = state_.path};
  state_.marks.touch = domain_.effort.steps();
  const bool wasWriting = watch.writer() != nullptr;
  const size_t faults = world_.context.faults.size();
  const Role what =
      watch.access(world_.context, where.card, access, domain_.possible(state_, state_[Reg::Stored]));
  if (wasWriting && watch.writer() == nullptr)
    domain_.bursts.end(std::exchange(state_.lastStore, 0));
  if (what == Role::Store && watch.writer() != nullptr) {
    if (state_.lastStore == 0)
      world_.record.callsAround[{state_.pc, world_.context.caller}].insert(world_.context.calls.begin(),
                                                                           world_.context.calls.end());
    state_.lastStore = domain_.bursts.store(state_.lastStore, domain_.values.intern(access.value),
                                            {state_.pc, world_.context.caller});
    if (llvm::none_of(llvm::drop_begin(world_.context.faults, faults),
                      [](const Fault& fault) { return fault.derails; }))
      checkOverrun(data);
  }
  if (what == Role::Store) {
    world_.suspicions.previousStored = std::exchange(state_[Reg::Stored], data);
    state_.marks.nibble = domain_.effort.steps();
  } else if (what == Role::ReadHandshake ||
             (what == Role::ReadData && world_.context.judges(Family::Reads))) {
    state_[Reg::Read] = data.isSet() ? data : unknownByte(domain_, state_.pc);
  }
  world_.record.readLatch |= what == Role::ReadData;
  return true;
}

void DataAccess::write(Value data) {
  if (state_.watch.watchesRead() && domain_.values.derivesFrom(data, state_[Reg::Read].var))
    state_.watch.kept();
  if (world_.context.isIIgs() && address_.isConstant() && address_.at(domain_.values, 0) == kDiskRegister) {
    Values& values = domain_.values;
    const Value change =
        values.apply(state_.path, state_.pc, Fn::Eor, data, domain_.inputs.hold(state_, kDiskRegister));
    if (domain_.possible(state_, change).max() >= kSelLine)
      state_.watch.changeSel(world_.context);
  }
  store(domain_, state_, address_, data);
  if (world_.context.isIIgs() && !address_.unknown && mayReachIo() &&
      domain_.inputs.content(state_, kDiskRegister) != domain_.inputs.cell(kDiskRegister, 0)) {
    const ByteSet& settings = domain_.possible(state_, domain_.inputs.content(state_, kDiskRegister));
    const ByteSet threeInch = ByteSet::range(0x40, 0x7F) | ByteSet::range(0xC0, 0xFF);
    state_.watch.chooseDrives(settings.subsetOf(threeInch)    ? Level::On
                              : settings.subsetOf(~threeInch) ? Level::Off
                                                              : Level::Unknown);
  }
  if (!address_.isConstant())
    return;
  const uint16_t cell = address_.at(domain_.values, 0);
  if (const uint16_t vector = cell & ~1; vector == kOutputHook || vector == kInputHook) {
    const Value low = state_.memory.get(vector);
    const Value high = state_.memory.get(vector + 1);
    world_.record.hooked |= low.isSet() && low.isConstant() && high.isSet() && high.isConstant() &&
                            domain_.problem.code[high.byte() << 8 | low.byte()];
  }
  if (state_.mayBeSpurious && domain_.problem.map.holds(cell))
    world_.record.doubtfulStores
        .try_emplace(state_.pc, Record::DoubtfulStore{{.trail = state_.trail, .path = state_.path}})
        .first->second.cells.insert(cell);
  const bool copies =
      world_.lastLoad.next == state_.pc && opcode_.op == Op::STA &&
      world_.lastLoad.from.size() <= kMostPages &&
      llvm::any_of(world_.lastLoad.from, [&](uint16_t from) { return domain_.problem.map.holds(from); });
  if (!copies)
    world_.record.patched.set(cell);
  for (uint16_t from : copies ? llvm::ArrayRef<uint16_t>(world_.lastLoad.from) : llvm::ArrayRef<uint16_t>())
    world_.record.addCopy(state_.pc, from, cell);
  const bool indexed =
      isIndexed() || opcode_.mode == Mode::ZeroPageX || opcode_.mode == Mode::ZeroPageIndirect;
  if (indexed) {
    state_.marks.fill = domain_.effort.steps();
    world_.record.filled.set(cell);
  }
  if (indexed && !copies && cell >= kFirstBuffer && !data.isConstant() &&
      !domain_.possible(state_, data).full())
    state_.marks.encode = domain_.effort.steps();
}

bool DataAccess::run(Value data, unsigned extra) {
  const unsigned cycles = opcode_.cycles + (crossed_ ? 1 : 0);
  if (dummy_.card == kNoCard && !readsDevice()) {
    // A fast processor waits for any I/O, as long as four of its own cycles for each access.
    constexpr unsigned kIoWait = 4;
    const bool waits = world_.context.fast && !address_.unknown && address_.high.isSet() && mayReachIo();
    state_.watch.elapse(world_.context,
                        cycles + extra + (waits ? kIoWait * (use_ == Use::Modify ? 4 : 2) : 0));
  } else {
    // The access takes the last cycle, or the last three if it modifies, and the dummy read comes before it.
    const unsigned accessCycles = use_ == Use::Modify ? 3 : 1;
    state_.watch.elapse(world_.context, cycles - accessCycles - 1);
    if (!touch(dummy_, false, {}))
      return false;
    // Between reading and writing, the 65C02 reads again; the others write the old byte back.
    const bool rewrites = domain_.problem.map.cpu() != Cpu::Cmos65C02;
    if (use_ == Use::Modify &&
        !(touch(target_, false, read_) &&
          touch(target_, rewrites, rewrites ? unknownByte(domain_, state_.pc) : read_)))
      return false;
    if (!touch(target_, use_ != Use::Read, data))
      return false;
    state_.watch.elapse(world_.context, extra);
  }
  if (use_ != Use::Read && !readsDevice())
    write(data);
  return true;
}

} // namespace nibproof::prover
