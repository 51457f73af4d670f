#include "verifier/replay/causes.h"

#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::replay {
namespace {

constexpr size_t kMostCauses = 3;

/// An indexed read, taken apart.
struct IndexedRead {
  IndexedRead(const AddressMap& map, const Executed& step) {
    const Mode mode = decode(map.cpu(), step.opcode).mode;
    index = mode == Mode::AbsoluteX ? step.x : step.y;
    letter = mode == Mode::AbsoluteX ? "X" : "Y";
    base = step.target - index;
    pointer = mode == Mode::IndirectY;
    // An operand that was patched no longer means the table that its line names.
    const bool named = !pointer && map.instruction(step.address).operand == base;
    table = named ? map.tableOf(step.address) : DataTable{base};
    name = pointer                   ? "the data"
           : table.symbol != nullptr ? table.symbol->scope + table.symbol->name
                                     : "the table";
  }
  /// The least index that crosses.
  std::string threshold() const { return hexByte(256 - base % 256); }

  uint16_t base;
  DataTable table;
  uint8_t index;
  bool pointer;
  std::string letter;
  std::string name;
};

void addCause(Finding& finding, const AddressMap& map, const Executed& step, std::string note,
              std::string help) {
  if (finding.causes.size() == kMostCauses ||
      llvm::any_of(finding.causes, [&](const Remark& old) { return old.place.address == step.address; }))
    return;
  finding.causes.push_back({map.place(step.address), std::move(note)});
  if (!help.empty() && !llvm::is_contained(finding.help, help))
    finding.help.push_back(std::move(help));
}

void blameCrossing(Finding& finding, const AddressMap& map, const Executed& step, const ByteSet* indexes) {
  const IndexedRead read(map, step);
  const int bias = read.table.first - read.base;
  const unsigned length = read.table.length == 0 ? 0 : std::clamp<int>(bias + read.table.length, 1, 256);
  finding.leavesTable |=
      length != 0 && std::max(read.index, indexes != nullptr ? indexes->max() : read.index) >= length;
  const unsigned reach =
      indexes != nullptr && (indexes->max() < length || length == 0) ? indexes->max() + 1 : length;
  std::string help;
  if (read.pointer)
    help = "keep the pointer's low byte small enough, and say so with a fact";
  else if (reach > read.index)
    help = "move " + read.name + " to " + hexWord((read.base & 0xFF00) + 256 - reach + bias) +
           (reach == 256 ? "" : " or below") + ", or to the next page";
  else if (length == 0)
    help = "move " + read.name + " so that every index stays in its page";
  addCause(finding, map, step,
           "this read takes " + std::to_string(step.cycles) + " cycles when " + read.letter +
               " >= " + read.threshold() + ": " + read.name +
               (bias == 0 ? "" : (bias > 0 ? "-" : "+") + std::to_string(std::abs(bias))) + " (" +
               hexWord(read.base) + ") runs into page " + hexByte(step.target >> 8),
           help);
}

void blameBranch(Finding& finding, const AddressMap& map, const Executed& step) {
  const Instruction branch = Instruction::decode(map.cpu(), step.address, [&](uint16_t cell) {
    return cell == step.address ? step.opcode : step.operand[0];
  });
  addCause(finding, map, step,
           "this branch takes 4 cycles, not 3: it goes from page " + hexByte(branch.next() >> 8) + " to " +
               hexWord(branch.operand),
           "move the code so that " + hexWord(std::min(branch.operand, branch.next())) + " to " +
               hexWord(std::max(branch.operand, branch.next())) + " lie in one page");
}

} // namespace

uint32_t extraCycles(Cpu cpu, const Executed& step) {
  const Opcode& opcode = decode(cpu, step.opcode);
  const uint32_t plain = opcode.cycles + (opcode.mode == Mode::Relative ? 1 : 0);
  return step.modelled || step.cycles < plain ? 0 : step.cycles - plain;
}

void addCauses(Finding& finding, const AddressMap& map, llvm::ArrayRef<Executed> history,
               llvm::ArrayRef<Executed> stretch, const std::map<uint16_t, ByteSet>& crossingIndexes) {
  if (!finding.cycles || !finding.wanted || finding.rule == Rule::StepTime)
    return;
  const Cpu cpu = map.cpu();
  const bool tooLong = *finding.cycles > *finding.wanted;
  const uint32_t miss = tooLong ? *finding.cycles - *finding.wanted : *finding.wanted - *finding.cycles;
  const auto opcodeOf = [&](const Executed& step) {
    return step.modelled ? Opcode{} : decode(cpu, step.opcode);
  };
  const auto indexesOf = [&](const Executed& step) {
    const auto found = crossingIndexes.find(step.address);
    return found == crossingIndexes.end() ? nullptr : &found->second;
  };
  std::map<uint16_t, std::set<uint32_t>> lengths;
  for (const Executed& step : history)
    if (opcodeOf(step).pagePenalty)
      lengths[step.address].insert(step.cycles);
  const auto varies = [&](const Executed& step) {
    return opcodeOf(step).pagePenalty && (indexesOf(step) != nullptr || lengths[step.address].size() > 1);
  };

  // What varies, or was surely not meant, comes before what the author may have counted on.
  for (const Executed& step : stretch) {
    const bool slow = extraCycles(cpu, step) != 0;
    if (tooLong && slow && opcodeOf(step).mode == Mode::Relative) {
      blameBranch(finding, map, step);
    } else if (tooLong && opcodeOf(step).op == Op::STA && slotOf(step.target) != 0 &&
               step.target % 16 == 0x0C) {
      addCause(finding, map, step, "this stores to $C0nC, which loads nothing: a nibble goes to $C0nD", "");
    } else if (tooLong && slow && varies(step)) {
      blameCrossing(finding, map, step, indexesOf(step));
    } else if (!tooLong && !slow && varies(step)) {
      const IndexedRead read(map, step);
      addCause(finding, map, step,
               "this read takes " + std::to_string(step.cycles) + " cycles when " + read.letter + " < " +
                   read.threshold() + ", and one more when it crosses a page",
               "place " + read.name + " so that the read always crosses a page, or never does");
    }
  }
  if (!finding.causes.empty())
    return;

  const auto onPageZero = [&](const Executed& step) { return opcodeOf(step).mode == Mode::ZeroPage; };
  const bool zeroPageExplains = !tooLong && miss <= static_cast<size_t>(llvm::count_if(stretch, onPageZero));
  for (const Executed& step : stretch) {
    const Op op = opcodeOf(step).op;
    if (tooLong && extraCycles(cpu, step) != 0 && opcodeOf(step).pagePenalty)
      blameCrossing(finding, map, step, nullptr);
    else if (tooLong && extraCycles(cpu, step) != 0 && (op == Op::ADC || op == Op::SBC))
      addCause(finding, map, step, "in decimal mode this takes a cycle more on the 65C02", "");
    else if (zeroPageExplains && onPageZero(step))
      addCause(finding, map, step,
               map.name(step.target) + " is on page zero, so this takes " + std::to_string(step.cycles) +
                   " cycles, not " + std::to_string(step.cycles + 1),
               "");
  }
}

} // namespace nibproof::replay
