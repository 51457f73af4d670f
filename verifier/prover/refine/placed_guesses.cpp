#include "verifier/prover/refine/placed_guesses.h"

#include "verifier/prover/engine/survey.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

/// A register at the start of an instruction.
struct Spot {
  Fact::Target target = Fact::Target::A;
  uint16_t at = 0;
};

bool isAnyOf(Op op, std::initializer_list<Op> ops) { return llvm::is_contained(ops, op); }

bool changes(const Instruction& instruction, Fact::Target target) {
  const Op op = instruction.opcode.op;
  if (op == Op::JSR)
    return true;
  if (target == Fact::Target::X)
    return isAnyOf(op, {Op::LDX, Op::TAX, Op::TSX, Op::TYX, Op::INX, Op::DEX, Op::PLX});
  if (target == Fact::Target::Y)
    return isAnyOf(op, {Op::LDY, Op::TAY, Op::TXY, Op::INY, Op::DEY, Op::PLY});
  return instruction.opcode.mode == Mode::Accumulator ||
         isAnyOf(op,
                 {Op::LDA, Op::TXA, Op::TYA, Op::PLA, Op::ADC, Op::SBC, Op::AND, Op::ORA, Op::EOR, Op::XBA});
}

class Guesser {
public:
  Guesser(const World& world, const Suspicion& suspicion)
      : world_(world), map_(world.domain.problem.map), suspicion_(suspicion) {
    for (unsigned address : world.record.executed.set_bits())
      for (uint16_t next : map_.instruction(address).successors())
        before_.emplace(next, address);
  }

  std::vector<spec::PlacedFact> run() {
    const rules::Fault& fault = suspicion_.fault;
    const Instruction faulty = map_.instruction(fault.at);
    if (fault.rule != Rule::Unfollowed) {
      for (uint16_t at : llvm::make_first_range(world_.record.crossingIndexes))
        if (const std::optional<ByteSet> indexes = indexesWithinTable(world_, at))
          add(sourceOf(indexOf(at)), *indexes);
      guessCount();
    } else if (const std::optional<uint8_t> offset = namedSwitch(faulty); offset && faulty.indexed()) {
      guessSwitch(*offset);
    } else {
      for (const auto& [at, indexes] : world_.record.jumpIndexes)
        add(sourceOf(indexOf(at)), indexes);
    }
    return std::move(facts_);
  }

private:
  Fact& add(Spot spot, const ByteSet& values) {
    return facts_.emplace_back(spec::PlacedFact{{.target = spot.target, .values = values}, spot.at}).fact;
  }

  Spot indexOf(uint16_t at) const {
    return {map_.instruction(at).opcode.mode == Mode::AbsoluteX ? Fact::Target::X : Fact::Target::Y, at};
  }

  /// The instruction that runs just before, if there is only one and it leads nowhere else.
  std::optional<Instruction> onlyBefore(uint16_t at) const {
    if (before_.count(at) != 1 || at == world_.domain.problem.entry)
      return std::nullopt;
    const Instruction before = map_.instruction(before_.find(at)->second);
    return before.next() == at && before.successors().size() == 1 ? std::optional(before) : std::nullopt;
  }

  /// The earliest spot in the same straight run of code that holds the same byte. A fact there covers its
  /// other copies too.
  Spot sourceOf(Spot spot) const {
    while (const std::optional<Instruction> before = onlyBefore(spot.at)) {
      const Op op = before->opcode.op;
      if (changes(*before, spot.target)) {
        if (!isAnyOf(op, {Op::TAX, Op::TAY, Op::TXA, Op::TYA}))
          break;
        spot.target = op == Op::TXA ? Fact::Target::X : op == Op::TYA ? Fact::Target::Y : Fact::Target::A;
      }
      spot.at = before->address;
    }
    return spot;
  }

  /// The index is the slot; or something is added to the slot, to pick among the phases or the drives.
  void guessSwitch(uint8_t offset) {
    constexpr uint8_t kLastPhase = 7;
    constexpr uint8_t kLastDrive = 11;
    const Spot index = sourceOf(indexOf(suspicion_.fault.at));
    const std::optional<Instruction> sum = onlyBefore(index.at);
    if (!sum || !isAnyOf(sum->opcode.op, {Op::ORA, Op::EOR, Op::ADC})) {
      add(index, {}).slotTerm = Fact::SlotTerm();
    } else if (offset <= kLastDrive) {
      const ByteSet added = ByteSet::range(0, (offset <= kLastPhase ? kLastPhase : kLastDrive) - offset);
      add({Fact::Target::A, sum->address}, added);
      if (sum->namesData() && !sum->indexed()) {
        Fact& cell = add({Fact::Target::Memory, sum->address}, added);
        cell.first = cell.last = sum->operand;
      }
    }
  }

  /// A branch just after a load, that goes wrong only for a count of zero, is meant always to be taken.
  void guessCount() {
    const Domain& domain = world_.domain;
    const Trail::Node& last = domain.trail[suspicion_.occurrences.front().trail];
    if (!last.tested || !domain.values.variable(last.var).fromMerge ||
        map_.instruction(last.at).opcode.op != Op::BNE || domain.values.set(last.kept).count() != 1)
      return;
    std::optional<Instruction> load = onlyBefore(last.at);
    while (load && isAnyOf(load->opcode.op, {Op::NOP, Op::CLC, Op::SEC}))
      load = onlyBefore(load->address);
    if (!load || !isAnyOf(load->opcode.op, {Op::LDX, Op::LDY}) || !load->namesData() || load->indexed())
      return;
    Fact& cell = add({Fact::Target::Memory, load->address}, ByteSet::range(1, 255));
    cell.first = cell.last = load->operand;
  }

  const World& world_;
  const AddressMap& map_;
  const Suspicion& suspicion_;
  std::multimap<uint16_t, uint16_t> before_;
  std::vector<spec::PlacedFact> facts_;
};

} // namespace

std::vector<spec::PlacedFact> guessPlacedFacts(const World& world, const Suspicion& suspicion) {
  return Guesser(world, suspicion).run();
}

std::optional<ByteSet> indexesWithinTable(const World& world, uint16_t at) {
  const AddressMap& map = world.domain.problem.map;
  const Instruction read = map.instruction(at);
  if (!read.indexed() || read.writesMemory())
    return std::nullopt;
  DataTable table = map.tableOf(at);
  // With no labels to go by, a table of nibbles ends where they do. Their codes have 32 or 64.
  if (map.statement(table.first) == nullptr) {
    while (table.length < 64 && map.holds(table.first + table.length) &&
           map.byte(table.first + table.length) >= 0x96)
      ++table.length;
    table.length &= 0x60;
  }
  const int least = table.first - read.operand;
  if (table.length <= 1 || table.length >= 256 || least < 0 || !world.domain.inputs.fixed(table.first))
    return std::nullopt;
  return ByteSet::range(least, std::min(least + table.length - 1, 255U));
}

} // namespace nibproof::prover
