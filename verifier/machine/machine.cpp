#include "verifier/machine/machine.h"

#include "support/random.h"
#include "verifier/machine/board.h"
#include "verifier/machine/cpu/processor.h"
#include "verifier/machine/monitor_call.h"

namespace nibproof::machine {

using namespace media;

namespace {

/// Formatting and filling a whole disk takes a few thousand.
constexpr size_t kMostBursts = 200'000;
/// Enough to format an 800K disk and then fill it.
constexpr size_t kMostStores = 4'000'000;

} // namespace

struct Machine::Parts {
  explicit Parts(MachineConfig& config)
      : kind(config.disk ? config.disk->kind() : DiskKind::FiveInch), drive(config.drive), slot(config.slot),
        seed(config.seed), random(config.seed), board(config),
        processor(config.cpu.value_or(cpuOf(config.kind)), board) {}

  Stop advance(uint64_t cycleLimit);
  Stop runMonitorRoutine();
  Stop returnFrom(uint8_t frame);
  Stop returnFromRoutine(); ///< As an RTS would.
  uint8_t& stack(uint8_t s) { return board.memory[kStackPage + s]; }

  DiskKind kind;
  unsigned drive;
  unsigned slot;
  uint64_t seed;
  uint64_t random;
  std::optional<uint8_t> entryLevel;
  std::optional<uint16_t> lastCall;
  std::bitset<256> ownFrames; ///< The values of S at which a JSR of the routine's has left a return address.
  std::vector<BusCycle> stepCycles;
  std::string output;
  Board board;
  Processor processor;
};

Stop Machine::Parts::returnFrom(uint8_t frame) {
  const bool own = ownFrames[frame];
  ownFrames.reset(frame);
  // The stack wraps round its page, and so may a routine that drops its callers' return addresses.
  const bool outer =
      entryLevel && (frame >= *entryLevel || static_cast<uint8_t>(frame - *entryLevel) <= kMostDroppedBytes);
  return !own && outer ? Stop::Returned : Stop::None;
}

Stop Machine::Parts::runMonitorRoutine() {
  Registers& r = processor.registers;
  const MonitorRoutine* routine = findMonitorRoutine(r.pc);
  if (routine == nullptr)
    return Stop::RomCall;
  if (routine->kind == MonitorRoutine::Kind::Wait) {
    if (r.flag(Registers::D))
      return Stop::DecimalWait;
    stack(r.s) = 1;
  }
  board.wait(callMonitor(*routine, r, output));
  return returnFromRoutine();
}

Stop Machine::Parts::returnFromRoutine() {
  Registers& r = processor.registers;
  const uint8_t frame = r.s;
  r.s += 2;
  r.pc = (stack(r.s) << 8 | stack(r.s - 1)) + 1;
  return returnFrom(frame);
}

/// Runs one instruction or Monitor routine, and more instructions while there is nothing to look into.
Stop Machine::Parts::advance(uint64_t cycleLimit) {
  if (!board.runnable(processor.registers.pc))
    return runMonitorRoutine();
  switch (processor.run(cycleLimit, kIoPage)) {
  case Processor::Event::None:
    break;
  case Processor::Event::Call:
    ownFrames.set(processor.frame);
    lastCall = board.instruction;
    break;
  case Processor::Event::Return:
    return returnFrom(processor.frame);
  case Processor::Event::Break:
    return Stop::Break;
  case Processor::Event::Undocumented:
    return Stop::Undocumented;
  case Processor::Event::Halt:
    return Stop::Halt;
  case Processor::Event::NativeMode:
    return Stop::NativeMode;
  case Processor::Event::OtherBank:
    return Stop::OtherBank;
  }
  return Stop::None;
}

Machine::Machine(MachineConfig config) : parts_(std::make_unique<Parts>(config)) {
  registers().x = Fact::SlotTerm().at(config.slot);
}

Machine::~Machine() = default;
Machine::Machine(Machine&&) noexcept = default;
Machine& Machine::operator=(Machine&&) noexcept = default;

void Machine::load(const Program& program) {
  for (const Segment& segment : program.segments)
    if (segment.origin < Bus::kSize)
      load(segment.origin, std::span(segment.bytes)
                               .first(std::min<size_t>(segment.bytes.size(), Bus::kSize - segment.origin)));
}

void Machine::load(uint16_t address, std::span<const uint8_t> bytes) { parts_->board.load(address, bytes); }

void Machine::apply(const Fact& fact) {
  Board& board = parts_->board;
  Registers& r = registers();
  const auto pick = [&]() -> uint8_t {
    if (fact.slotTerm)
      return fact.slotTerm->allowed(parts_->slot).nth(parts_->seed);
    const uint64_t random = nextRandom(parts_->random);
    return fact.values.full() ? static_cast<uint8_t>(random) : fact.values.nth(random);
  };
  const auto setFlag = [&](Registers::Flag flag) { r.setFlag(flag, pick() % 2 != 0); };
  const auto setSwitch = [&](Controller::Switch which) {
    board.controller().preset(which, pick() % 2 != 0, board.moment());
    board.refresh();
  };
  const auto setMode = [&] {
    if (Iwm* iwm = board.iwm())
      iwm->presetMode(pick(), board.moment());
    board.refresh();
  };
  using Target = Fact::Target;
  // clang-format off
  switch (fact.target) {
  case Target::A: r.a = pick(); break;
  case Target::X: r.x = pick(); break;
  case Target::Y: r.y = pick(); break;
  case Target::S: r.s = pick(); parts_->entryLevel.reset(); break;
  case Target::C: setFlag(Registers::C); break;
  case Target::Z: setFlag(Registers::Z); break;
  case Target::I: setFlag(Registers::I); break;
  case Target::D: setFlag(Registers::D); break;
  case Target::V: setFlag(Registers::V); break;
  case Target::N: setFlag(Registers::N); break;
  case Target::Q6: setSwitch(Controller::Switch::Q6); break;
  case Target::Q7: setSwitch(Controller::Switch::Q7); break;
  case Target::Motor: setSwitch(Controller::Switch::Motor); break;
  case Target::Phase0: case Target::Phase1: case Target::Phase2: case Target::Phase3:
    setSwitch(static_cast<Controller::Switch>(phaseOf(fact.target))); break;
  case Target::IwmMode: setMode(); break;
  case Target::Slot: break;
  // clang-format on
  case Target::Memory:
    for (unsigned address = fact.first; address <= fact.last; ++address)
      board.poke(address, pick());
    break;
  case Target::Behind:
    board.poke(pointedAt(fact), pick());
    break;
  }
}

uint16_t Machine::pointedAt(const Fact& fact) const {
  const Registers& r = parts_->processor.registers;
  const auto byte = [&](Fact::Target target, uint16_t cell) {
    return target == Fact::Target::A   ? r.a
           : target == Fact::Target::X ? r.x
           : target == Fact::Target::Y ? r.y
                                       : peek(cell);
  };
  const Fact::Pointer& pointer = fact.pointer;
  return (byte(pointer.high, pointer.cell + 1) << 8 | byte(pointer.low, pointer.cell)) + fact.first;
}

Registers& Machine::registers() { return parts_->processor.registers; }
uint8_t Machine::peek(uint16_t address) const { return parts_->board.peek(address); }
void Machine::poke(uint16_t address, uint8_t value) { parts_->board.poke(address, value); }

void Machine::call(uint16_t entry) {
  Registers& r = registers();
  r.s = parts_->entryLevel.value_or(r.s);
  r.pc = parts_->board.instruction = entry;
  parts_->entryLevel = r.s;
  parts_->ownFrames.reset();
  parts_->stack(r.s + 1) = kReturnAddress & 0xFF;
  parts_->stack(r.s + 2) = kReturnAddress >> 8;
}

Step Machine::step() {
  Step step{registers().pc, cycles()};
  parts_->stepCycles.clear();
  parts_->board.record(&parts_->stepCycles);
  step.stop = parts_->advance(0);
  parts_->board.record(nullptr);
  step.cycles = cycles() - step.start;
  step.bus = parts_->stepCycles;
  return step;
}

void Machine::runQuietly(const std::bitset<256>& opcodes, const llvm::BitVector& stops, unsigned most) {
  const Board& board = parts_->board;
  for (const uint16_t& pc = registers().pc;
       most > 0 && board.runnable(pc) && opcodes[board.memory[pc]] && !stops[pc]; --most)
    parts_->processor.run(0, kIoPage);
}

Step Machine::stepOver(unsigned skip, uint32_t cycles) {
  constexpr uint8_t kJsr = 0x20;
  Registers& r = registers();
  Step step{r.pc, this->cycles(), cycles};
  parts_->board.instruction = r.pc;
  parts_->board.wait(cycles);
  if (peek(r.pc) == kJsr) {
    r.pc += 3 + skip;
    return step;
  }
  step.stop = parts_->returnFromRoutine();
  return step;
}

Stop Machine::run(uint64_t cycleLimit) {
  constexpr uint64_t kCyclesBetweenLogChecks = 100'000;
  size_t counted = 0;
  size_t stores = 0;
  while (cycles() < cycleLimit) {
    if (const Stop stop = parts_->advance(std::min(cycleLimit, cycles() + kCyclesBetweenLogChecks));
        stop != Stop::None)
      return stop;
    if (bursts().empty())
      continue;
    for (; counted + 1 < bursts().size(); ++counted)
      stores += bursts()[counted].stores.size();
    if (bursts().size() > kMostBursts || stores + bursts().back().stores.size() > kMostStores)
      return Stop::TooManyBursts;
  }
  return Stop::CycleLimit;
}

void Machine::finish() { parts_->board.controller().finish(parts_->board.moment()); }

std::vector<Burst> Machine::takeBursts() {
  finish();
  return parts_->board.controller().takeBursts();
}

uint64_t Machine::cycles() const { return parts_->board.cycle; }
uint16_t Machine::lastInstruction() const { return parts_->board.instruction; }
const std::vector<Burst>& Machine::bursts() const { return parts_->board.controller().bursts(); }
const std::vector<Hazard>& Machine::hazards() const { return parts_->board.controller().hazards(); }
const std::string& Machine::output() const { return parts_->output; }
bool Machine::q6() const { return parts_->board.controller().on(Controller::Switch::Q6); }
bool Machine::q7() const { return parts_->board.controller().on(Controller::Switch::Q7); }

bool Machine::motor() const { return parts_->board.controller().on(Controller::Switch::Motor); }
bool Machine::driveEnabled(unsigned slot) const { return parts_->board.driveEnabled(slot); }
uint8_t Machine::iwmMode() const {
  return parts_->board.iwm() != nullptr ? parts_->board.iwm()->modeRegister() : 0;
}
bool Machine::phase(unsigned number) const {
  return parts_->board.controller().on(static_cast<Controller::Switch>(number));
}
void Machine::hideUnderruns() {
  if (Iwm* iwm = parts_->board.iwm())
    iwm->hideUnderruns();
}
std::optional<uint16_t> Machine::lastCall() const { return parts_->lastCall; }

const Disk* Machine::disk() const {
  return parts_->board.controller().drive(parts_->kind, parts_->drive).disk();
}

unsigned Machine::position() const {
  return parts_->board.controller().drive(parts_->kind, parts_->drive).position();
}

void Machine::observe(std::function<void(const BusCycle&, uint16_t)> observer) {
  parts_->board.observer = std::move(observer);
}

} // namespace nibproof::machine
