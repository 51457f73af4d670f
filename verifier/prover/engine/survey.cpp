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

Survey::Survey(const AddressMap& map, const CheckSpec& spec)
    : map_(map), data_(kAddresses), labelled_(kAddresses), changeable_(kAddresses) {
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
        changeable_.set((statement.address + i) % kAddresses);
    }
  }
  if (instructions_.empty())
    recoverCode(spec);

  // An instruction may be spelt as data, to force its size or to overlap the next.
  llvm::BitVector starts(kAddresses);
  for (uint16_t address : instructions_)
    follow(address, starts);
  for (unsigned address : starts.set_bits()) {
    if (data_[address] && !program.statements.empty() && namedSwitch(map.instruction(address)))
      instructions_.push_back(address);
    if (const Instruction store = map.instruction(address); store.writesMemory() && store.namesData())
      markNamedCells(store);
  }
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
    for (uint16_t next : instruction.successors()) {
      plausible &= map_.holds(next) || op == Op::JMP;
      pending.push_back(next);
    }
    if (op == Op::JSR && instruction.opcode.mode == Mode::Absolute)
      pending.push_back(instruction.operand);
  }
  return plausible;
}

void Survey::recoverCode(const CheckSpec& spec) {
  llvm::BitVector starts(kAddresses);
  for (const Entry& entry : spec.entries)
    follow(entry.address, starts);
  for (const Segment& segment : map_.program().segments) {
    if (spec.entries.empty())
      follow(segment.origin, starts);
    for (size_t offset = 0; offset < segment.bytes.size();) {
      const uint16_t address = segment.origin + offset;
      if (!starts[address]) {
        llvm::BitVector trial = starts;
        if (follow(address, trial) && trial.count() >= starts.count() + kShortestRoutine)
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

void Survey::markNamedCells(const Instruction& store) {
  if (!store.indexed()) {
    changeable_.set(store.operand);
    return;
  }
  // An indexed store names the run of data that its base starts, stands just before, or lies in.
  uint16_t cell = store.operand;
  if (!labelled_[cell] && labelled_[static_cast<uint16_t>(cell + 1)])
    ++cell;
  do {
    if (!data_[cell])
      break;
    changeable_.set(cell++);
  } while (!labelled_[cell] && static_cast<uint16_t>(cell - store.operand) < 256);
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
