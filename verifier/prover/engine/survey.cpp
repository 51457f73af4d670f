#include "verifier/prover/engine/survey.h"

#include "verifier/rules/event.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace spec;

namespace {

/// In a binary, fewer instructions than this that nothing leads to are more likely data.
constexpr size_t kShortestRoutine = 3;

} // namespace

std::optional<uint8_t> namedSwitch(const Instruction& instruction) {
  const bool slotIndexed = instruction.indexed() && instruction.operand / 16 == kSlotSwitches / 16;
  if (instruction.namesData() && (slotIndexed || slotOf(instruction.operand) != 0))
    return instruction.operand % 16;
  return std::nullopt;
}

DiskUse diskUse(const AddressMap& map, const Instruction& instruction) {
  // An operand in the language card's range that has no index is patched with the slot, if it is for a disk.
  const bool named =
      namedSwitch(instruction) || (instruction.namesData() && instruction.operand / 16 == kSlotSwitches / 16);
  if (!named)
    return DiskUse::None;
  const rules::Access access{static_cast<uint8_t>(instruction.operand % 16)};
  if (access.which() == rules::Switch::Q7 && access.on())
    return DiskUse::Write;
  if (access.which() == rules::Switch::Q6 && !access.on() && testsNext(map, instruction.address))
    return DiskUse::Poll;
  return access.which() <= rules::Switch::Phase3 && namedSwitch(instruction) ? DiskUse::Phase : DiskUse::None;
}

Survey::Survey(const AddressMap& map, const CheckSpec& spec, const llvm::BitVector& inert)
    : map_(map), spec_(spec), data_(kAddresses), labelled_(kAddresses), reserved_(kAddresses),
      code_(kAddresses) {
  const Program& program = map.program();
  for (const Symbol& symbol : program.symbols)
    if (symbol.value < kAddresses)
      labelled_.set(symbol.value);
  for (const Segment& segment : program.segments)
    labelled_.set(segment.origin % kAddresses);
  for (const Statement& statement : program.statements) {
    if (statement.kind == Statement::Kind::Instruction) {
      instructions_.push_back(statement.address);
      continue;
    }
    for (uint32_t i = 0; i < statement.size; ++i) {
      data_.set((statement.address + i) % kAddresses);
      if (statement.kind == Statement::Kind::Reserved)
        reserved_.set((statement.address + i) % kAddresses);
    }
  }
  if (instructions_.empty())
    recoverCode(inert);

  // An instruction may be spelt as data, to force its size or to overlap the next.
  llvm::BitVector starts(kAddresses);
  for (uint16_t address : instructions_)
    follow(address, starts);
  for (unsigned address : starts.set_bits()) {
    if (data_[address] && !program.statements.empty() && namedSwitch(map.instruction(address)))
      instructions_.push_back(address);
    const Instruction instruction = map.instruction(address);
    if (instruction.writesMemory() && instruction.namesData())
      stores_.push_back(address);
    if (instruction.opcode.op == Op::JSR && map.holds(instruction.operand))
      callees_.insert(instruction.operand);
    for (uint16_t next : ledToBy(instruction))
      edges_.emplace_back(next, address);
    // Data that follows a call is most likely its argument, though the bytes alone lead into it.
    if (!data_[address] || program.statements.empty() || namedSwitch(instruction))
      code_.set(address, std::min<uint32_t>(address + instruction.opcode.size, kAddresses));
  }
  llvm::sort(edges_);
  for (unsigned address : starts.set_bits())
    if (aimOf(map.instruction(address)))
      stores_.push_back(address);
  findSeekers(starts);
  sortOperands();
}

/// Works back from each use of the disk to all that leads there.
void Survey::findSeekers(const llvm::BitVector& starts) {
  std::array<std::vector<uint16_t>, 2> uses; // Of a phase, and any other.
  for (unsigned address : starts.set_bits()) {
    const Instruction instruction = map_.instruction(address);
    if (const DiskUse use = diskUse(map_, instruction); use != DiskUse::None)
      uses[use == DiskUse::Phase ? 0 : 1].push_back(address);
  }
  if (uses[0].empty())
    return;
  const auto allLeadingTo = [&](std::vector<uint16_t> pending) {
    llvm::BitVector found(kAddresses);
    while (!pending.empty()) {
      const uint16_t address = pending.back();
      pending.pop_back();
      if (!found[address])
        llvm::append_range(pending, leadingTo(address));
      found.set(address);
    }
    return found;
  };
  const llvm::BitVector onlySteps = allLeadingTo(uses[0]).reset(allLeadingTo(uses[1]));
  llvm::copy_if(callees_, std::inserter(seekers_, seekers_.end()),
                [&](uint16_t entry) { return onlySteps[entry]; });
}

llvm::SmallVector<uint16_t, 2> Survey::leadingTo(uint16_t address) const {
  llvm::SmallVector<uint16_t, 2> before;
  for (auto edge = llvm::lower_bound(edges_, std::pair<uint16_t, uint16_t>(address, 0));
       edge != edges_.end() && edge->first == address; ++edge)
    before.push_back(edge->second);
  return before;
}

llvm::SmallVector<uint16_t, 2> Survey::ledToBy(const Instruction& instruction) const {
  llvm::SmallVector<uint16_t, 2> next = successorsOf(instruction, map_, spec_);
  if (instruction.opcode.op == Op::JSR && instruction.opcode.mode == Mode::Absolute &&
      spec_.returnsFor(instruction.address, instruction.operand) == nullptr)
    next.push_back(instruction.operand);
  return next;
}

/// Adds what `entry` reaches to `starts`. Gives false if any of that does not look like code.
bool Survey::follow(uint16_t entry, llvm::BitVector& starts) const {
  bool plausible = true;
  for (llvm::SmallVector<uint16_t, 32> pending{entry}; !pending.empty();) {
    const uint16_t address = pending.pop_back_val();
    if (!map_.holds(address) || starts[address])
      continue;
    starts.set(address);
    const Instruction instruction = map_.instruction(address);
    const Op op = instruction.opcode.op;
    plausible &= op != Op::Invalid && op != Op::BRK && op != Op::RTI;
    for (uint16_t next : ledToBy(instruction)) {
      plausible &= map_.holds(next) || op == Op::JMP || (op == Op::JSR && next == instruction.operand);
      pending.push_back(next);
    }
  }
  return plausible;
}

/// Whether one of `fresh` starts within one of `sure`, or runs over its start. Data does that, and so does
/// code that is meant to run at another address.
bool Survey::overlaps(const llvm::BitVector& fresh, const llvm::BitVector& sure) const {
  for (unsigned address : fresh.set_bits()) {
    for (unsigned offset = 1; offset < map_.instruction(address).opcode.size; ++offset)
      if (sure[static_cast<uint16_t>(address + offset)] && map_.instruction(address).opcode.op != Op::BIT)
        return true;
    for (unsigned back = 1; back <= 2; ++back)
      if (const uint16_t start = address - back; sure[start] && map_.instruction(start).opcode.size > back &&
                                                 map_.instruction(start).opcode.op != Op::BIT)
        return true;
  }
  return false;
}

void Survey::recoverCode(const llvm::BitVector& inert) {
  llvm::BitVector starts(kAddresses);
  for (const Entry& entry : spec_.entries)
    follow(entry.address, starts);
  for (const Segment& segment : map_.program().segments) {
    if (spec_.entries.empty())
      follow(segment.origin, starts);
    const llvm::BitVector sure = starts;
    for (size_t offset = 0; offset < segment.bytes.size();) {
      const uint16_t address = segment.origin + offset;
      if (!starts[address] && !inert[address]) {
        llvm::BitVector trial = starts;
        if (follow(address, trial) && trial.count() >= starts.count() + kShortestRoutine &&
            (offset == 0 || !overlaps(llvm::BitVector(trial).reset(starts), sure)))
          starts = std::move(trial);
      }
      if (starts[address]) {
        instructions_.push_back(address);
        labelled_.set(address);
        offset += map_.instruction(address).opcode.size;
      } else {
        data_.set(address);
        ++offset;
      }
    }
  }

  // With no labels to show where a buffer ends, it ends where a table that is only read begins.
  llvm::BitVector stored(kAddresses + 1);
  for (const bool stores : {true, false})
    for (uint16_t address : instructions_)
      if (const Instruction use = map_.instruction(address); use.indexed() && use.writesMemory() == stores) {
        if (stores)
          stored.set(use.operand);
        else if (!stored[use.operand] && !stored[use.operand + 1])
          labelled_.set(use.operand);
      }
}

/// For a store through a pointer that the instructions just before it set from constants: the same store,
/// with the address in its operand.
std::optional<Instruction> Survey::aimOf(Instruction store) const {
  constexpr size_t kFarthest = 16;
  if (!store.writesMemory() ||
      (store.opcode.mode != Mode::IndirectY && store.opcode.mode != Mode::ZeroPageIndirect))
    return std::nullopt;
  std::map<uint16_t, uint8_t> cells;
  int y = -1;
  std::optional<Instruction> last;
  const std::vector<uint16_t> run = straightRunTo(store.address, kFarthest);
  for (uint16_t address : llvm::makeArrayRef(run).drop_back()) {
    const Instruction each = map_.instruction(address);
    const auto stores = [&](Op load, Op put) {
      return last && last->opcode.op == load && last->opcode.mode == Mode::Immediate && each.opcode.op == put;
    };
    if (each.opcode.mode == Mode::ZeroPage &&
        (stores(Op::LDA, Op::STA) || stores(Op::LDX, Op::STX) || stores(Op::LDY, Op::STY)))
      cells[each.operand] = last->operand;
    if (each.opcode.op == Op::LDY && each.opcode.mode == Mode::Immediate)
      y = each.operand;
    else if (llvm::is_contained(std::array{Op::LDY, Op::TAY, Op::INY, Op::DEY, Op::PLY}, each.opcode.op))
      y = -1;
    last = each;
  }
  if (!cells.contains(store.operand) || !cells.contains(store.operand + 1))
    return std::nullopt;
  const bool indexed = store.opcode.mode == Mode::IndirectY;
  store.operand = (cells[store.operand + 1] << 8 | cells[store.operand]) + (indexed ? std::max(y, 0) : 0);
  store.opcode.mode = indexed && y < 0 ? Mode::AbsoluteY : Mode::Absolute;
  return store;
}

std::vector<uint16_t> Survey::straightRunTo(uint16_t address, size_t longest) const {
  std::vector<uint16_t> run{address};
  for (auto before = leadingTo(address);
       run.size() < longest && before.size() == 1 && map_.instruction(before[0]).opcode.op != Op::JSR &&
       !llvm::is_contained(run, before[0]);
       before = leadingTo(before[0]))
    run.insert(run.begin(), before[0]);
  return run;
}

void Survey::markNamedCells(uint16_t address, llvm::BitVector& cells) const {
  const Instruction written = map_.instruction(address);
  const Instruction store = aimOf(written).value_or(written);
  if (!store.indexed()) {
    cells.set(store.operand);
    return;
  }
  // An indexed store names the run of data that its symbol starts; or that its base stands just before, or
  // lies in.
  const DataTable table = written.namesData() ? map_.tableOf(address) : DataTable{store.operand};
  uint16_t cell = table.first;
  if (table.symbol == nullptr && !labelled_[cell] && labelled_[static_cast<uint16_t>(cell + 1)])
    ++cell;
  const uint16_t first = cell;
  for (; data_[cell] && (cell == first || !labelled_[cell]) && static_cast<uint16_t>(cell - first) < 256;
       ++cell)
    cells.set(cell);
  // Within code, it names the operand that it starts in.
  const Statement* line = map_.statement(store.operand);
  if (line != nullptr && line->kind == Statement::Kind::Instruction &&
      (table.symbol != nullptr || !written.namesData()) && map_.statement(table.first) == line)
    cells.set(store.operand, std::min(line->address + line->size, kAddresses));
}

void Survey::sortOperands() {
  constexpr unsigned kFarthestUse = 8;
  for (uint16_t address : instructions_) {
    const Instruction load = map_.instruction(address);
    if (load.namesData() && isIo(load.operand) && load.operand >= kSlotSwitches)
      cardAccesses_.push_back(address);
    if ((load.opcode.op == Op::INC || load.opcode.op == Op::DEC) && load.namesData() && !load.indexed())
      counters_.insert(load.operand);
    if (load.opcode.op != Op::LDX || load.indexed())
      continue;
    const bool immediate = load.opcode.mode == Mode::Immediate;
    Instruction use = map_.instruction(load.next());
    for (unsigned steps = 0;
         steps < kFarthestUse && use.opcode.mode != Mode::AbsoluteX && use.successors().size() == 1 &&
         !llvm::is_contained(std::array{Op::LDX, Op::TAX, Op::JSR, Op::JMP, Op::INX, Op::DEX}, use.opcode.op);
         ++steps)
      use = map_.instruction(use.next());
    // With a small index, the first few are the language card's.
    const uint16_t least = kSlotSwitches + (immediate && load.operand < 16 ? 12 : 0);
    if (use.opcode.mode == Mode::AbsoluteX && use.operand >= least && use.operand < kSlotSwitches + 16)
      (immediate ? slotOperands_ : slotCells_).insert(immediate ? address + 1 : load.operand);
  }
}

llvm::BitVector Survey::reach(uint16_t entry) const {
  llvm::BitVector starts(kAddresses);
  follow(entry, starts);
  return starts;
}

std::vector<uint16_t> Survey::roots(const std::vector<Entry>& declared) const {
  llvm::BitVector reached(kAddresses);
  for (const Entry& entry : declared)
    follow(entry.address, reached);
  std::vector<uint16_t> found;
  for (uint16_t address : instructions_) {
    if (reached[address] || (!labelled_[address] && address != instructions_.front()))
      continue;
    const llvm::BitVector own = reach(address);
    llvm::erase_if(found, [&](uint16_t root) { return own[root] && root != instructions_.front(); });
    found.push_back(address);
    reached |= own;
  }
  return found;
}

} // namespace nibproof::prover
