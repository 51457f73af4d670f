#include "verifier/prover/refine/witness.h"

#include "support/random.h"
#include "verifier/machine/machine.h"
#include "verifier/media/gcr.h"
#include "verifier/prover/domain/memory.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace media;
using namespace replay;
using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

/// How many values of the other operands are tried for one sum or mask.
constexpr unsigned kMostTries = 2048;

class Search {
public:
  Search(const World& world, Fill fill, uint64_t seed)
      : world_(world), values_(world.domain.values), fill_(fill), seeded_(seed != 0), random_(seed) {}

  Scenario run(const Occurrence& path) {
    if (!world_.record.unknownPointers.empty())
      aimPointers();
    for (TrailId id = path.trail; id != 0;) {
      const Trail::Node& node = world_.domain.trail[id];
      if (node.var != 0) {
        require({Value::variable(node.var), node.kept}, ByteSet::all());
        id = node.before[0];
      } else {
        resolveFrom(node.firstLater);
        id = node.before[chooseSide(world_.domain.trail.links(node))];
      }
    }
    resolveFrom(0);
    return scenario(path.card);
  }

private:
  ByteSet needed(VarId var) const {
    const auto found = needs_.find(var);
    return found != needs_.end() ? found->second : values_.set(values_.variable(var).domain);
  }

  /// The values of the source's variable that are still open and make it one of `wanted`.
  ByteSet options(const Source& source, const ByteSet& wanted) const {
    return values_.preimage(source.value, needed(source.value.var) & values_.set(source.domain), wanted);
  }

  /// A need that cannot be met is dropped: the path may do without it, and the replay will tell.
  void require(const Source& source, const ByteSet& wanted) {
    const ByteSet open = options(source, wanted);
    if (source.value.isConstant() || open.empty() || open == needed(source.value.var))
      return;
    needs_[source.value.var] = open;
    unresolved_.insert(source.value.var);
  }

  uint64_t offset() { return seeded_ ? nextRandom(random_) : 0; }

  /// Settles a source on one byte, and gives it.
  uint8_t pin(const Source& source, const ByteSet& preferred) {
    ByteSet open = options(source, preferred);
    if (open.empty())
      open = options(source, ByteSet::all());
    const uint8_t byte = values_.at(source.value, open.empty() ? 0 : open.nth(offset()));
    require(source, ByteSet::of(byte));
    return byte;
  }

  /// Pages at which an unknown pointer does what was assumed of it, even with an index added.
  void aimPointers() {
    ByteSet used = ByteSet::range(0, 7) | ByteSet::range(kIoPage >> 8, 0xFF);
    for (uint32_t address = 0; address < kAddresses; ++address)
      if (world_.domain.inputs.known(address) || world_.domain.written[address])
        used.insert(address >> 8);
    // The middle of the longest free stretch leaves a pointer room to be stepped either way.
    unsigned bestFirst = 0;
    unsigned bestLength = 0;
    for (unsigned first = (~used).next(0); first < 256; first = (~used).next(used.next(first)))
      if (used.next(first) - first > bestLength) {
        bestFirst = first;
        bestLength = used.next(first) - first;
      }
    freePages_ =
        bestLength < 2 ? ~used : ByteSet::range(bestFirst + bestLength / 4, bestFirst + (bestLength - 2) / 2);
    for (const auto& [at, highs] : world_.record.unknownPointers)
      for (Value high : highs)
        require({high, values_.variable(high.var).domain}, freePages_);
  }

  unsigned chooseSide(llvm::ArrayRef<Trail::Link> links) {
    std::array<unsigned, 2> conflicts{};
    for (const Trail::Link& link : links)
      if (needs_.count(link.var) != 0)
        for (unsigned side = 0; side < 2; ++side)
          conflicts[side] += options(link.sides[side], needed(link.var)).empty() ? 1 : 0;
    const unsigned side = conflicts[0] == conflicts[1] ? offset() % 2 : conflicts[1] < conflicts[0] ? 1 : 0;
    for (const Trail::Link& link : links)
      if (needs_.count(link.var) != 0)
        require(link.sides[side], needed(link.var));
    return side;
  }

  void resolveFrom(VarId first) {
    while (!unresolved_.empty() && *unresolved_.rbegin() >= first) {
      const VarId var = unresolved_.extract(std::prev(unresolved_.end())).value();
      const Variable& variable = values_.variable(var);
      const llvm::ArrayRef<Source> sources = values_.sources(var);
      const ByteSet wanted = needed(var);
      if (variable.kind == Variable::Kind::Computed) {
        resolveComputed(variable.fn, sources, wanted);
      } else if (variable.kind == Variable::Kind::Chosen) {
        resolveChosen(sources, wanted);
      } else if (variable.kind == Variable::Kind::Status) {
        const uint8_t status = wanted.nth(offset());
        constexpr std::array kBits{flag::kN, flag::kV, flag::kD, flag::kI, flag::kZ, flag::kC};
        for (size_t i = 0; i < sources.size(); ++i)
          require(sources[i], ByteSet::of(status & kBits[i]));
      } else if (variable.kind == Variable::Kind::Fetched) {
        const uint8_t low = pin(sources[0], ByteSet::all());
        const uint8_t high = pin(sources[1], freePages_);
        fetched_[Address{}.sum(low, high, pin(sources[2], ByteSet::all()))] = wanted;
      }
    }
  }

  /// Fixes all the operands' variables but one, which keeps every value that works.
  void resolveComputed(Fn fn, llvm::ArrayRef<Source> sources, const ByteSet& wanted) {
    llvm::SmallVector<std::pair<VarId, ByteSet>, 3> vars;
    for (const Source& source : sources)
      if (!source.value.isConstant() &&
          llvm::none_of(vars, [&](const auto& v) { return v.first == source.value.var; }))
        vars.emplace_back(source.value.var, options(source, ByteSet::all()));
    if (llvm::any_of(vars, [](const auto& v) { return v.second.empty(); }))
      return;
    if (offset() % 2 != 0)
      std::swap(vars[0], vars[1]);
    vars.resize(3, {0, ByteSet::of(0)});

    const unsigned seconds = vars[1].second.count();
    const unsigned pairs = seconds * vars[2].second.count();
    const uint64_t start = offset() % pairs;
    for (uint64_t i = start; i < start + std::min(pairs, kMostTries); ++i) {
      std::array<uint8_t, 3> xs{0, vars[1].second.nth(i), vars[2].second.nth(i / seconds)};
      const auto operand = [&](size_t index) {
        const Value value = sources[index].value;
        return values_.at(value, xs[value.var == vars[0].first ? 0 : value.var == vars[1].first ? 1 : 2]);
      };
      ByteSet works;
      for (uint8_t x : vars[0].second) {
        xs[0] = x;
        if (wanted.contains(evaluate(fn, operand(0), operand(1), operand(2))))
          works.insert(x);
      }
      if (works.empty())
        continue;
      for (size_t v = 0; v < vars.size(); ++v)
        if (vars[v].first != 0)
          require({Value::variable(vars[v].first), values_.variable(vars[v].first).domain},
                  v == 0 ? works : ByteSet::of(xs[v]));
      return;
    }
  }

  void resolveChosen(llvm::ArrayRef<Source> sources, const ByteSet& wanted) {
    const size_t start = offset() % sources.size();
    for (size_t i = 0; i < sources.size(); ++i) {
      const Source& source = sources[(start + i) % sources.size()];
      const Source condition{Value::variable(source.when), source.is};
      if (options(source, wanted).empty() || (source.when != 0 && options(condition, ByteSet::all()).empty()))
        continue;
      require(condition, ByteSet::all());
      require(source, wanted);
      return;
    }
  }

  uint8_t pick(const ByteSet& open, uint8_t plain) {
    switch (fill_) {
    case Fill::Plain:
      return open.contains(plain) ? plain : open.nth(offset());
    case Fill::Least:
      return open.min();
    case Fill::Most:
      return open.max();
    case Fill::Seeded:
      break;
    }
    return open.nth(nextRandom(random_));
  }

  Scenario scenario(uint8_t card) {
    const Problem& problem = world_.domain.problem;
    Scenario result;
    const uint8_t slot = pick(needed(world_.domain.inputs.slot()), kDefaultSlot);
    result.slot = card == Card::kNone || card == Card::kAnySlot ? slot : card;
    result.readsDisk = world_.record.readLatch;

    // What the machine holds unless told otherwise needs no fact, unless the path hangs on it.
    const auto plainByte = [&](uint16_t address) { return problem.map.byte(address); };
    const auto setCell = [&](uint16_t address, const ByteSet& open, bool matters) {
      if (const uint8_t byte = pick(open, plainByte(address)); matters || byte != plainByte(address))
        result.cells[address] = byte;
      else
        result.cells.erase(address);
    };
    const auto allowed = [&](const Fact& fact) {
      return fact.slotTerm ? ByteSet::of(fact.slotTerm->at(slot)) : fact.values;
    };
    for (const auto* facts : {&problem.calleeFacts, &problem.facts})
      for (const Fact& fact : *facts) {
        if (fact.target < Target::Slot)
          result.registers[fact.target] = pick(allowed(fact), 0);
        if (fact.target == Target::Memory)
          for (uint32_t address = fact.first; address <= fact.last; ++address)
            if (!world_.domain.inputs.fixed(address))
              setCell(address, allowed(fact), false);
      }
    if (world_.domain.precision.xIsSlot)
      result.registers[Target::X] = Fact::SlotTerm{}.at(slot);

    for (VarId var = 1; var < values_.variableCount(); ++var) {
      const Variable& variable = values_.variable(var);
      const bool matters = needs_.count(var) != 0;
      if (variable.kind == Variable::Kind::Input && variable.target == Target::Memory) {
        if (!isCallersStack(variable.address) && (matters || result.cells.count(variable.address) == 0))
          setCell(variable.address, needed(var), matters);
      } else if (variable.kind == Variable::Kind::Input && variable.target != Target::Slot) {
        // Interrupts that merely may be on are a warning, and no fault of the run.
        const uint8_t plain = variable.target == Target::X ? Fact::SlotTerm{}.at(result.slot) : 0;
        const uint8_t byte = variable.target == Target::I ? needed(var).max() : pick(needed(var), plain);
        if (matters || byte != plain || problem.fact(variable.target) != nullptr)
          result.registers[variable.target] = byte;
      } else if (variable.kind == Variable::Kind::Sense && matters) {
        result.writeProtected |= needed(var).subsetOf(kWholeNibbles);
      } else if (variable.kind == Variable::Kind::Latch && matters && needed(var).subsetOf(kWholeNibbles)) {
        result.nibbles.push_back(pickNibble(needed(var)));
      } else if (variable.kind == Variable::Kind::Hardware && matters && variable.device != 0) {
        result.cells[variable.device] = pick(needed(var), 0);
      }
    }
    for (const auto& [address, wanted] : fetched_) {
      const Fact* fact = world_.domain.inputs.factFor(address);
      const ByteSet open = fact != nullptr ? wanted & allowed(*fact) : wanted;
      if (!open.empty() && !world_.domain.inputs.fixed(address) && !isCallersStack(address))
        setCell(address, open, true);
    }
    return result;
  }

  bool isCallersStack(uint16_t address) const {
    return address / 256 == kStackPage / 256 && address % 256 > world_.domain.inputs.entryStack();
  }

  static uint8_t pickNibble(const ByteSet& open) {
    for (uint8_t value = 0; value < 64; ++value)
      if (open.contains(sixBitNibble(value)))
        return sixBitNibble(value);
    return open.max();
  }

  const World& world_;
  const Values& values_;
  Fill fill_;
  bool seeded_;
  uint64_t random_;
  llvm::DenseMap<VarId, ByteSet> needs_;
  std::set<VarId> unresolved_;
  std::map<uint16_t, ByteSet> fetched_;
  ByteSet freePages_ = ByteSet::all();
};

} // namespace

Scenario findScenario(const World& world, const Occurrence& path, Fill fill, uint64_t seed) {
  return Search(world, fill, seed).run(path);
}

} // namespace nibproof::prover
