#include "verifier/prover/refine/suggest.h"

#include "support/hex.h"
#include "verifier/prover/engine/survey.h"
#include "verifier/prover/exec/slot_inference.h"
#include "verifier/prover/refine/blame.h"
#include "verifier/prover/refine/placed_guesses.h"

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
  llvm::erase_if(inputs, [&](VarId var) { return world.domain.values.variable(var).fromCaller; });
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

/// What keeps the input within each table whose index it goes into: first for the reads that may cross a
/// page. Gives nothing if it goes into none.
std::optional<std::vector<ByteSet>> tableBounds(const World& world, VarId input, bool onlyCrossing) {
  std::optional<std::vector<ByteSet>> sets;
  for (const bool crossing : {true, false})
    for (const auto& [at, indexes] : world.record.tableIndexes) {
      if (world.record.crossingIndexes.contains(at) != crossing || (onlyCrossing && !crossing) ||
          !llvm::is_contained(
              blame(world, {.involved = {indexes.begin(), indexes.end()}}, Reach::Involved).inputs, input))
        continue;
      sets = sets.value_or(std::vector<ByteSet>());
      std::optional<ByteSet> set = indexesWithinTable(world, at);
      // Where the code scales or shifts it on the way, the bound is the input's own.
      if (const auto direct = llvm::find_if(indexes, [&](Value index) { return index.var == input; });
          set && direct != indexes.end()) {
        const ByteSet within = world.domain.values.preimage(*direct, ByteSet::all(), *set);
        set = within.contains(0) && !within.full() ? ByteSet::range(0, (~within).min() - 1) : within;
      }
      if (set && !set->empty() && !set->full() && !llvm::is_contained(*sets, *set))
        sets->push_back(*set);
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

/// Whether the input, if it were as the term says, would put the slot into the high half of the address's low
/// byte.
bool carriesSlot(const World& world, const Suspicion& suspicion, VarId input, const Fact::SlotTerm& term) {
  constexpr size_t kMostVisited = 64;
  const Values& values = world.domain.values;
  const auto& involved = suspicion.occurrences.front().involved;
  std::vector<Value> pending(involved.begin(), involved.end());
  for (size_t next = 0; next < pending.size() && next < kMostVisited; ++next) {
    const Value value = pending[next];
    bool carries = value.var == input;
    for (unsigned slot = 2; carries && slot <= kLastSlot; ++slot)
      carries = values.at(value, term.at(slot)) / 16 - values.at(value, term.at(slot - 1)) / 16 == 1;
    if (carries)
      return true;
    for (const Source& source : values.sources(value.var))
      pending.push_back(source.value);
  }
  return false;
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
    llvm::erase_if(facts, [&](const Fact& fact) {
      return contradicted(problem, fact) ||
             !carriesSlot(world, suspicion, var, fact.slotTerm.value_or(Fact::SlotTerm()));
    });
    return facts;
  }
  if (fault.rule == Rule::Unfollowed && isCell && map.holds(base.first))
    add(ByteSet::of(map.byte(base.first)));
  if (!world.domain.values.variable(var).foreign || fault.rule == Rule::WriteEnd)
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
  std::optional<std::vector<ByteSet>> sets =
      isBase ? std::nullopt : tableBounds(world, var, fault.cycles && !world.record.crossingIndexes.empty());
  if (!sets)
    return facts;
  llvm::append_range(*sets, maskedValues(world));
  for (const ByteSet& values : llvm::ArrayRef<ByteSet>(*sets).take_front(kMostGuesses)) {
    Fact& fact = add(values);
    if (isCell)
      std::tie(fact.first, fact.last) = bufferAround(world, base.first);
  }
  return facts;
}

struct Candidate {
  Fact fact;
  std::optional<uint16_t> at; ///< Else it is about the entry.
};

/// A cell that the routine fills itself need hold nothing in particular on entry. A part's entry is not the
/// user's, so its facts name it.
std::vector<Candidate> candidatesFor(const World& world, const Suspicion& suspicion) {
  std::vector<Candidate> candidates;
  for (VarId var : culprits(world, suspicion))
    for (Fact& fact : guesses(world, suspicion, var))
      if (fact.target != Fact::Target::Memory || fact.slotTerm || !world.record.filled[fact.first])
        candidates.push_back({fact, world.domain.problem.isPart && !fact.slotTerm &&
                                            (fact.target <= Target::Y || fact.target == Target::Memory)
                                        ? std::optional(world.domain.problem.entry)
                                        : std::nullopt});
  for (PlacedFact& placed : guessPlacedFacts(world, suspicion))
    candidates.push_back({std::move(placed.fact), placed.at});
  return candidates;
}

/// A loop that is not shown to end most often wants a finer try, and no fact.
const Suspicion* firstError(const World& world) {
  const auto found = llvm::find_if(world.suspicions.all(), [](const Suspicion& each) {
    return each.fault.severity == Severity::Error && each.fault.rule != Rule::WriteEnd;
  });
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
  if (llvm::any_of(blamed.inputs, [&](VarId var) { return world.domain.values.variable(var).fromCaller; }))
    return "; it depends on an argument that follows the call";
  if (!blamed.cells.empty())
    return "; it depends on [" + map.name(*blamed.cells.begin()) +
           "], which is not known well enough by then";
  if (const std::optional<uint16_t> device = blamed.device)
    return "; it depends on what " + map.instructionText(*device) + " at " + hexWord(*device) + " reads";
  return "";
}

Advice suggestFacts(const World& world, const Suspicion& suspicion, Flow& flow, uint64_t& budget) {
  std::vector<std::string> texts;
  std::unique_ptr<World> owner;
  const World* current = &world;
  for (const Suspicion* obstacle = &suspicion; obstacle != nullptr && texts.size() < kMostFacts;) {
    const Fault fault = obstacle->fault;
    const std::vector<Candidate> candidates = candidatesFor(*current, *obstacle);
    obstacle = nullptr;
    for (const auto& [fact, at] : candidates) {
      Problem problem = current->domain.problem;
      const std::string text = at ? problem.textOf(PlacedFact{fact, *at}) : problem.textOf(fact);
      if (at)
        problem.placedFacts.push_back({fact, *at});
      else
        problem.facts.insert(problem.facts.end() - problem.inferred.size(), fact);
      if (unusableFact(problem) || llvm::is_contained(texts, text))
        continue;
      std::unique_ptr<World> trial =
          world.domain.precision.coarse && world.context.family == Family::Writes
              ? firstAttempt(problem, flow, budget)
              : attempt(problem, world.domain.precision, world.context.family, flow, budget);
      const bool buffer = fact.first != fact.last;
      const bool remains = llvm::any_of(trial->suspicions.all(), [&](const Suspicion& other) {
        // The same fault may stand for another reason, such as a second buffer.
        return other.fault.sameAs(fault) && llvm::all_of(culprits(*trial, other), [&](VarId var) {
                 return !buffer || !trial->domain.values.variable(var).foreign;
               });
      });
      // A fact that only keeps the path from the faulty line is no answer.
      if (!remains && trial->record.executed[fault.at] && (!trial->record.outOfBudget || fact.slotTerm)) {
        texts.push_back(text);
        owner = std::move(trial);
        current = owner.get();
        obstacle = budget > 0 ? firstError(*current) : nullptr;
        break;
      }
      if (budget == 0)
        return {texts};
    }
  }
  return {texts, owner && !owner->record.outOfBudget && !owner->suspicions.anyError()};
}

} // namespace nibproof::prover
