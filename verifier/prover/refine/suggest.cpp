#include "verifier/prover/refine/suggest.h"

#include "support/hex.h"
#include "verifier/prover/engine/attempt.h"
#include "verifier/prover/refine/blame.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

constexpr size_t kMostInputs = 4;
constexpr size_t kMostFacts = 12;

std::vector<VarId> culprits(const World& world, const Suspicion& suspicion) {
  const Occurrence& first = suspicion.occurrences.front();
  std::vector<VarId> inputs = blame(world, first, Reach::Involved).inputs;
  if (inputs.empty() && suspicion.fault.rule != Rule::Unfollowed)
    inputs = blame(world, first, Reach::Recent).inputs;
  inputs.resize(std::min(inputs.size(), kMostInputs));
  return inputs;
}

std::string textOf(const AddressMap& map, const Fact& fact) {
  return fact.target == Target::Memory ? formatFact(fact, map.name(fact.first, fact.last)) : formatFact(fact);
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

std::vector<Fact> guesses(const World& world, const Fault& fault, const Variable& input) {
  const AddressMap& map = world.domain.problem.map;
  const Fact base{.target = input.target, .first = input.address, .last = input.address};
  const bool isCell = input.target == Target::Memory;
  std::vector<Fact> facts;
  const auto add = [&](const ByteSet& values) -> Fact& {
    facts.push_back(base);
    facts.back().values = values;
    return facts.back();
  };
  if (!isCell && input.target > Target::Y) {
    if (fault.severity == Severity::Error && fault.rule == Rule::Unfollowed)
      add(ByteSet::of(0));
    return facts;
  }
  if (fault.rule == Rule::Unfollowed) {
    const uint8_t assembled = map.byte(input.address);
    if (isCell && input.address == fault.at + 1)
      add({}).slotTerm = {16, static_cast<uint8_t>(kSlotSwitches % 256 + assembled % 16)};
    add({}).slotTerm = Fact::SlotTerm{16, 0};
    add({}).slotTerm = Fact::SlotTerm{1, 0};
    if (isCell && map.holds(input.address))
      add(ByteSet::of(assembled));
    else if (isCell)
      add(ByteSet::of(0x20)); // As a pointer's page: the first of the hi-res screen, a usual buffer.
  } else if (input.foreign) {
    // Six bits at the top or the bottom of a byte, five bits, then a pointer to the start of a page.
    for (const ByteSet& values : {ByteSet::range(0, 252, 4), ByteSet::range(0, 63), ByteSet::range(0, 31)}) {
      Fact& fact = add(values);
      if (isCell)
        std::tie(fact.first, fact.last) = bufferAround(world, input.address);
    }
    if (isCell && input.address < 0x100)
      add(ByteSet::of(0));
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
    const Variable& input = world.domain.values.variable(var);
    const std::string fact = textOf(map, {input.target, input.address, input.address, ByteSet::of(0)});
    names += (names.empty() ? "" : var == inputs.back() ? " and " : ", ") + fact.substr(0, fact.find(" ="));
  }
  if (!names.empty())
    return "; it depends on " + names + ", not known well enough on entry";
  const Reach reach = suspicion.fault.rule == Rule::Unfollowed ? Reach::Involved : Reach::Recent;
  if (const std::optional<uint16_t> device = blame(world, suspicion.occurrences.front(), reach).device)
    return "; it depends on what " + map.instructionText(*device) + " at " + hexWord(*device) + " reads";
  return "";
}

std::vector<std::string> suggestFacts(const World& world, const Suspicion& suspicion, uint64_t& budget) {
  Problem problem = world.domain.problem;
  std::vector<std::string> texts;
  std::unique_ptr<World> owner;
  const World* current = &world;
  for (const Suspicion* obstacle = &suspicion; obstacle != nullptr && texts.size() < kMostFacts;) {
    const Fault fault = obstacle->fault;
    std::vector<Fact> candidates;
    for (VarId var : culprits(*current, *obstacle))
      llvm::append_range(candidates, guesses(*current, fault, current->domain.values.variable(var)));
    obstacle = nullptr;
    for (const Fact& candidate : candidates) {
      problem.facts.push_back(candidate);
      std::unique_ptr<World> trial = attempt(problem, world.domain.precision, budget);
      const bool remains = llvm::any_of(trial->suspicions.all(), [&](const Suspicion& other) {
        // The same fault may stand for another reason, such as a second buffer.
        return other.fault.sameAs(fault) && llvm::all_of(culprits(*trial, other), [&](VarId var) {
                 return candidate.first == candidate.last || !trial->domain.values.variable(var).foreign;
               });
      });
      if (trial->record.outOfBudget)
        return texts;
      if (!remains) {
        texts.push_back(textOf(problem.map, candidate));
        owner = std::move(trial);
        current = owner.get();
        obstacle = firstError(*current);
        break;
      }
      problem.facts.pop_back();
    }
  }
  return texts;
}

} // namespace nibproof::prover
