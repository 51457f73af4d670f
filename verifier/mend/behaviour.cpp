#include "verifier/mend/behaviour.h"

#include "support/random.h"
#include "verifier/machine/machine.h"
#include "verifier/prover/engine/survey.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::mend {

using namespace machine;
using namespace spec;

namespace {

constexpr uint64_t kInputs = 6;
/// For one run. Where it is cut off, what has happened so far is compared.
constexpr size_t kMostInstructions = 20'000;

/// Where each byte of the program lies after the edit.
class Move {
public:
  Move(const AddressMap& old, const AddressMap& now, const Edit& edit) : old_(old), now_(now), edit_(edit) {
    const std::vector<Statement>& lines = old.program().statements;
    first_ = llvm::find_if(lines, [&](const Statement& line) { return isFromEdit(line); }) - lines.begin();
    for (const Statement& line : lines)
      if (const Statement* twin = counterpart(line); twin != nullptr && twin->size == line.size)
        for (uint32_t offset = 0; offset < line.size; ++offset)
          if (const uint8_t was = old.byte(line.address + offset), is = now.byte(twin->address + offset);
              was != is && (line.kind == Statement::Kind::Data ||
                            old.instruction(line.address).opcode.mode == Mode::Immediate))
            addressBytes_.emplace(was, is);
  }

  /// Null for a line that the edit changes.
  const Statement* counterpart(const Statement& line) const {
    const std::vector<Statement>& before = old_.program().statements;
    const std::vector<Statement>& after = now_.program().statements;
    // The lines before the edit keep their places in the list, and those after it count from its end.
    const size_t index = &line - before.data();
    const bool edited = isFromEdit(line) && line.loc.line < edit_.to.line + (edit_.to.column != 0 ? 1 : 0);
    const size_t moved = index < first_ ? index : index + after.size() - before.size();
    return edited || moved >= after.size() ? nullptr : &after[moved];
  }

  /// Nothing for a byte of a line that the edit changes.
  std::optional<uint16_t> to(uint16_t address) const {
    const Statement* line = old_.statement(address);
    const Statement* twin = line != nullptr ? counterpart(*line) : nullptr;
    return line == nullptr   ? std::optional(address)
           : twin != nullptr ? std::optional<uint16_t>(twin->address + (address - line->address))
                             : std::nullopt;
  }

  /// Whether the two are the same byte, or the same part of an address that has moved.
  bool same(uint8_t was, uint8_t is) const { return was == is || addressBytes_.contains({was, is}); }

private:
  bool isFromEdit(const Statement& line) const {
    return line.loc.file == edit_.file && line.loc.line >= edit_.from.line;
  }

  const AddressMap& old_;
  const AddressMap& now_;
  const Edit& edit_;
  size_t first_ = 0;
  std::set<std::pair<uint8_t, uint8_t>> addressBytes_;
};

bool referencesHold(const AddressMap& old, const AddressMap& now, const Move& move) {
  for (const Statement& line : old.program().statements) {
    const Statement* twin = line.kind == Statement::Kind::Instruction ? move.counterpart(line) : nullptr;
    const Instruction was = old.instruction(line.address);
    if (twin == nullptr || (was.opcode.size < 3 && was.opcode.mode != Mode::Relative) ||
        old.statement(was.operand) == nullptr)
      continue;
    // TABLE-1 lies in the line before TABLE, and follows TABLE.
    const uint16_t meant = was.indexed() ? old.tableOf(line.address).first : was.operand;
    const auto follows = [&](uint16_t address) {
      const std::optional<uint16_t> moved = move.to(address);
      // A jump to an edited line goes to its label. A patch of it would hit the padding.
      return moved ? static_cast<uint16_t>(now.instruction(twin->address).operand - *moved) ==
                         static_cast<uint16_t>(was.operand - address)
                   : !was.namesData();
    };
    if (!follows(was.operand) && !(was.indexed() && (follows(meant) || follows(was.operand + 1))))
      return false;
  }
  return true;
}

struct Trace {
  std::vector<BusCycle> accesses; ///< Stores but for the stack's, and reads of the program's own bytes.
  Stop stop = Stop::None;
  Registers registers;
  bool readCard = false;
};

Trace trace(const AddressMap& map, const CheckSpec& spec, uint16_t entry, const std::vector<Fact>& facts,
            const std::set<uint16_t>& exits, uint64_t seed) {
  Machine machine({.kind = spec.machine, .cpu = map.cpu(), .seed = seed});
  // Pointers aim at pages that are most likely free, and counts stay small.
  uint64_t random = seed;
  for (uint16_t cell = 0; seed != 0 && cell < 256; ++cell)
    machine.poke(cell, 0x40 + nextRandom(random) % 0x20);
  machine.registers().a = seed != 0 ? nextRandom(random) : 0;
  machine.registers().y = seed;
  machine.load(map.program());
  for (const Fact& fact : facts)
    machine.apply(fact);
  machine.call(entry);
  Trace result;
  for (size_t count = 0;
       count < kMostInstructions && result.stop == Stop::None && !exits.contains(machine.registers().pc);
       ++count) {
    const Step step = machine.step();
    result.stop = step.stop;
    if (step.bus.empty())
      continue;
    const Instruction run{.opcode = decode(map.cpu(), step.bus[0].data)};
    const BusCycle& last = step.bus.back();
    result.readCard |= !last.write && slotOf(last.address) != 0;
    const bool readsData = run.namesData() || llvm::is_contained(std::array{Mode::IndirectX, Mode::IndirectY,
                                                                            Mode::ZeroPageIndirect},
                                                                 run.opcode.mode);
    if (last.write ? run.writesMemory() : readsData && last.address >= kStackPage && map.holds(last.address))
      result.accesses.push_back(last);
  }
  result.registers = machine.registers();
  return result;
}

bool agree(const Trace& was, const Trace& is, const Move& move) {
  const auto sameAccess = [&](const BusCycle& a, const BusCycle& b) {
    return a.write == b.write && move.to(a.address) == b.address &&
           (isIo(a.address) ? a.data == b.data : move.same(a.data, b.data));
  };
  const auto [left, right] = std::mismatch(was.accesses.begin(), was.accesses.end(), is.accesses.begin(),
                                           is.accesses.end(), sameAccess);
  if (left != was.accesses.end() && right != is.accesses.end())
    return false;
  if (was.stop == Stop::None || is.stop == Stop::None)
    return true;
  const Registers& a = was.registers;
  const Registers& b = is.registers;
  // After a read of the controller, a register may hold what depends on the time.
  return was.stop == is.stop && was.accesses.size() == is.accesses.size() &&
         (was.readCard || (move.same(a.a, b.a) && move.same(a.x, b.x) && move.same(a.y, b.y) &&
                           a.flag(Registers::C) == b.flag(Registers::C)));
}

} // namespace

bool keepsBehaviour(const Program& before, const Program& after, const Edit& edit, const CheckSpec& spec,
                    Cpu cpu) {
  const AddressMap old(before, cpu);
  const AddressMap now(after, cpu);
  const Move move(old, now, edit);
  if (!referencesHold(old, now, move))
    return false;

  // An edited line's label stands before whatever was put in.
  const auto place = [&](uint16_t address) { return move.to(address).value_or(address); };
  std::vector<uint16_t> entries = prover::Survey(old, spec, llvm::BitVector(kAddresses)).roots(spec.entries);
  for (const Entry& entry : spec.entries)
    entries.push_back(entry.address);
  std::set<uint16_t> exits;
  for (uint16_t address : spec.exits)
    exits.insert(place(address));
  for (uint16_t entry : entries) {
    std::vector<Fact> facts;
    for (const RoutineFact& stated : spec.routineFacts)
      if (stated.entry.value_or(entry) == entry || stated.fact.target == Fact::Target::Memory)
        facts.push_back(stated.fact);
    llvm::append_range(facts, spec.facts);
    std::vector<Fact> moved = facts;
    for (Fact& fact : moved)
      if (fact.target == Fact::Target::Memory) {
        fact.last += place(fact.first) - fact.first;
        fact.first = place(fact.first);
      }
    for (uint64_t seed = 0; seed < kInputs; ++seed)
      if (!agree(trace(old, spec, entry, facts, spec.exits, seed),
                 trace(now, spec, place(entry), moved, exits, seed), move))
        return false;
  }
  return true;
}

} // namespace nibproof::mend
