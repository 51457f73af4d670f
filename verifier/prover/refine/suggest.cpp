#include "verifier/prover/refine/suggest.h"

#include "support/hex.h"
#include "verifier/prover/engine/survey.h"
#include "verifier/prover/exec/slot_inference.h"
#include "verifier/prover/refine/blame.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

constexpr size_t kMostInputs = 4;
constexpr size_t kMostFacts = 12;
constexpr size_t kMostGuesses = 4;

std::vector<VarId> culprits(const World& world, const Suspicion& suspicion) {
  const Occurrence& first = suspicion.occurrences.front();
  std::vector<VarId> inputs = blame(world, first, Reach::Involved).inputs;
  if (inputs.empty() && suspicion.fault.rule != Rule::Unfollowed)
    inputs = blame(world, first, Reach::Recent).inputs;
  inputs.resize(std::min(inputs.size(), kMostInputs));
  return inputs;
}

/// The cells round `address` that are unknown too and that the routine reads: most likely one buffer.
std::pair<uint16_t, uint16_t> bufferAround(const World& world, uint16_t address) {
  llvm::BitVector read(kAddresses);
  for (VarId var = 1; var < world.domain.values.variableCount(); ++var)
    if (const Variable& input = world.domain.values.variable(var);
        input.kind == Variable::Kind::Input && input.foreign && input.target == Target::Memory)
      read.set(input.address);
  uint16_t first = address;
  uint16_t last = address;
  while (first > 0x200 && read[first - 1] && world.domain.problem.map.symbolAt(first) == nullptr)
    --first;
  while (last >= 0x200 && last < 0xFFFF && read[last + 1])
    ++last;
  return {first, last};
}

/// The indexes that stay within each table that the routine reads: first for the reads that may cross a page.
std::vector<ByteSet> tableIndexes(const World& world) {
  const AddressMap& map = world.domain.problem.map;
  std::vector<ByteSet> sets;
  for (const bool crossing : {true, false})
    for (unsigned at : world.record.executed.set_bits()) {
      const Instruction read = map.instruction(at);
      if (!read.indexed() || read.writesMemory() || world.record.crossingIndexes.contains(at) != crossing)
        continue;
      DataTable table = map.tableOf(at);
      // With no labels to go by, a table of nibbles ends where they do. Their codes have 32 or 64.
      if (map.statement(table.first) == nullptr) {
        while (table.length < 64 && map.holds(table.first + table.length) &&
               map.byte(table.first + table.length) >= 0x96)
          ++table.length;
        table.length &= 0x60;
      }
      const int least = table.first - read.operand;
      if (table.length > 1 && table.length < 256 && least >= 0 && world.domain.inputs.fixed(table.first))
        if (const ByteSet set = ByteSet::range(least, std::min(least + table.length - 1, 255U));
            !llvm::is_contained(sets, set))
          sets.push_back(set);
    }
  return sets;
}

/// The values that each AND with a constant leaves, anywhere in the program: others are masked to match.
std::vector<ByteSet> maskedValues(const World& world) {
  const Problem& problem = world.domain.problem;
  std::vector<ByteSet> sets;
  for (const uint8_t mask : {0xFC, 0x3F, 0x1F})
    for (unsigned at : problem.code.set_bits())
      if (const Instruction use = problem.map.instruction(at);
          use.opcode.op == Op::AND && use.opcode.mode == Mode::Immediate && use.operand == mask) {
        sets.push_back(ByteSet::range(0, mask, mask & -mask));
        break;
      }
  return sets;
}

std::vector<Fact> guesses(const World& world, const Suspicion& suspicion, VarId var) {
  const Problem& problem = world.domain.problem;
  const AddressMap& map = problem.map;
  const Fault& fault = suspicion.fault;
  const Fact base = subjectOf(world.domain, var).value_or(Fact());
  const bool isCell = base.target == Target::Memory;
  std::vector<Fact> facts;
  const auto add = [&](const ByteSet& values) -> Fact& {
    facts.push_back(base);
    facts.back().values = values;
    return facts.back();
  };
  if (!holdsByte(base)) {
    if (fault.severity == Severity::Error && fault.rule == Rule::Unfollowed)
      add(ByteSet::of(0));
    return facts;
  }
  const bool atCard =
      namedSwitch(map.instruction(fault.at)) || map.instruction(fault.at).operand >> 8 == (kIoPage >> 8) - 1;
  if (fault.rule == Rule::Unfollowed && atCard) {
    // The loosest first: a unit number has the drive in bit 7.
    for (const Fact::SlotTerm term :
         {Fact::SlotTerm{16, 0, 0x70}, {16, 0, 0x7F}, {16, 0}, {1, 0, 0x07}, {1, 0}})
      add({}).slotTerm = term;
    llvm::erase_if(facts, [&](const Fact& fact) { return contradicted(problem, fact); });
    return facts;
  }
  if (fault.rule == Rule::Unfollowed && isCell && map.holds(base.first))
    add(ByteSet::of(map.byte(base.first)));
  if (!world.domain.values.variable(var).foreign)
    return facts;

  // The low byte of a pointer or an operand: what keeps the reads through it in one page.
  bool isBase = false;
  for (const auto& [at, indexes] : world.record.crossingIndexes) {
    const Instruction read = map.instruction(at);
    if (isCell && base.first == (read.opcode.mode == Mode::IndirectY ? read.operand : at + 1)) {
      add(ByteSet::range(0, 255 - indexes.max()));
      isBase = true;
    }
  }
  std::stable_sort(facts.begin(), facts.end(),
                   [](const Fact& a, const Fact& b) { return a.values.count() > b.values.count(); });
  if (isBase)
    return facts;
  std::vector<ByteSet> sets = tableIndexes(world);
  llvm::append_range(sets, maskedValues(world));
  for (const ByteSet& values : llvm::ArrayRef<ByteSet>(sets).take_front(kMostGuesses)) {
    Fact& fact = add(values);
    if (isCell)
      std::tie(fact.first, fact.last) = bufferAround(world, base.first);
  }
  return facts;
}

const Suspicion* firstError(const World& world) {
  const auto found = llvm::find_if(world.suspicions.all(),
                                   [](const Suspicion& s) { return s.fault.severity == Severity::Error; });
  return found == world.suspicions.all().end() ? nullptr : &*found;
}

} // namespace

std::string describeUnknown(const World& world, const Suspicion& suspicion) {
  const AddressMap& map = world.domain.problem.map;
  std::string names;
  const std::vector<VarId> inputs = culprits(world, suspicion);
  for (VarId var : inputs) {
    Fact subject = subjectOf(world.domain, var).value_or(Fact());
    subject.values = ByteSet::of(0);
    const std::string fact = world.domain.problem.textOf(subject);
    names += (names.empty() ? "" : var == inputs.back() ? " and " : ", ") + fact.substr(0, fact.find(" ="));
  }
  if (!names.empty())
    return "; it depends on " + names + ", not known well enough on entry";
  const Reach reach = suspicion.fault.rule == Rule::Unfollowed ? Reach::Involved : Reach::Recent;
  const Blame blamed = blame(world, suspicion.occurrences.front(), reach);
  if (blamed.call)
    return "; it depends on what " + map.instructionText(*blamed.call) + " at " + hexWord(*blamed.call) +
           " leaves, which is not followed";
  if (!blamed.cells.empty())
    return "; it depends on [" + map.name(*blamed.cells.begin()) +
           "], which is not known well enough by then";
  if (const std::optional<uint16_t> device = blamed.device)
    return "; it depends on what " + map.instructionText(*device) + " at " + hexWord(*device) + " reads";
  return "";
}

std::vector<std::string> suggestFacts(const World& world, const Suspicion& suspicion, Flow& flow,
                                      uint64_t& budget) {
  std::vector<std::string> texts;
  std::unique_ptr<World> owner;
  const World* current = &world;
  for (const Suspicion* obstacle = &suspicion; obstacle != nullptr && texts.size() < kMostFacts;) {
    const Fault fault = obstacle->fault;
    std::vector<Fact> candidates;
    for (VarId var : culprits(*current, *obstacle))
      llvm::append_range(candidates, guesses(*current, *obstacle, var));
    obstacle = nullptr;
    for (const Fact& candidate : candidates) {
      Problem problem = current->domain.problem;
      problem.facts.insert(problem.facts.end() - problem.inferred.size(), candidate);
      if (unusableFact(problem))
        continue;
      std::unique_ptr<World> trial =
          attempt(problem, world.domain.precision, world.context.family, flow, budget);
      const bool remains = llvm::any_of(trial->suspicions.all(), [&](const Suspicion& other) {
        // The same fault may stand for another reason, such as a second buffer.
        return other.fault.sameAs(fault) && llvm::all_of(culprits(*trial, other), [&](VarId var) {
                 return candidate.first == candidate.last || !trial->domain.values.variable(var).foreign;
               });
      });
      // A fact that only keeps the path from the faulty line is no answer.
      if (!remains && trial->record.executed[fault.at] &&
          (!trial->record.outOfBudget || candidate.slotTerm)) {
        texts.push_back(problem.textOf(candidate));
        owner = std::move(trial);
        current = owner.get();
        obstacle = budget > 0 ? firstError(*current) : nullptr;
        break;
      }
      if (budget == 0)
        return texts;
    }
  }
  return texts;
}

} // namespace nibproof::prover
