#include "verifier/prover/refine/witness.h"

#include "support/random.h"
#include "verifier/machine/machine.h"
#include "verifier/prover/domain/memory.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace replay;
using namespace rules;
using namespace spec;

namespace {

using Target = Fact::Target;

/// How many values of the other operands are tried for one sum or mask.
constexpr unsigned kMostTries = 2048;
/// The last nibble of an address field's prologue tells the formats apart.
constexpr uint8_t kThirteenSectorMark = 0xB5;
constexpr uint8_t kSixteenSectorMark = 0x96;

class Search {
public:
  Search(const World& world, const SearchOptions& options)
      : world_(world), problem_(world.domain.problem), values_(world.domain.values), fill_(options.fill),
        lazy_(options.lazy), seeded_(options.seed != 0), random_(options.seed) {}

  Scenario run(const Occurrence& path) {
    findFreePages();
    aimPointers();
    path.path.forEach([&](VarId var, SetId kept) {
      if (lazy_ && !values_.variable(var).fromDisk && !values_.variable(var).fromMerge)
        require({Value::variable(var), kept}, ByteSet::all());
    });
    for (TrailId id = path.trail; id != 0;) {
      const Trail::Node& node = world_.domain.trail[id];
      if (node.var != 0) {
        const Variable& variable = values_.variable(node.var);
        guessed_ |= variable.fromCall && !node.tested;
        if (!lazy_)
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
    const uint8_t byte = values_.at(source.value, open.nth(offset()));
    require(source, ByteSet::of(byte));
    return byte;
  }

  /// Pages at which an unknown pointer does what was assumed of it, even with an index added.
  void findFreePages() {
    if (world_.record.unknownPointers.empty())
      return;
    ByteSet used = ByteSet::range(0, 7) | ByteSet::range(kIoPage >> 8, 0xFF);
    for (uint32_t page = 0; page < kAddresses; page += 256)
      if (world_.domain.inputs.knownCells().find_first_in(page, page + 256) >= 0 ||
          world_.domain.written.find_first_in(page, page + 256) >= 0)
        used.insert(page >> 8);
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
  }

  /// Each pointer that the path leaves open gets a free page of its own, as far as they last.
  void aimPointers() {
    for (VarId var = 1; var < values_.variableCount(); ++var)
      if (const Variable& input = values_.variable(var);
          input.fromCaller && input.kind == Variable::Kind::Input)
        needs_[var] =
            ByteSet::of(machine::kReturnAddress >>
                        (input.address % 256 == (world_.domain.inputs.entryStack() + 1) % 256 ? 0 : 8));
    std::set<VarId> aimed;
    for (const auto& [at, highs] : world_.record.unknownPointers)
      for (Value high : highs)
        if (aimed.insert(high.var).second) {
          const Source source{high, values_.variable(high.var).domain};
          const ByteSet own = ByteSet::of(freePages_.nth(3 * aimed.size()));
          require(source, options(source, own).empty() ? freePages_ : own);
        }
  }

  unsigned chooseSide(llvm::ArrayRef<Trail::Link> links) {
    std::array<unsigned, 2> conflicts{};
    for (const Trail::Link& link : links)
      if (needs_.count(link.var) != 0)
        for (unsigned side = 0; side < 2; ++side)
          conflicts[side] += options(link.sides[side], needed(link.var)).empty() ? 1 : 0;
    const unsigned side = conflicts[0] == conflicts[1] ? offset() % 2 : conflicts[1] < conflicts[0] ? 1 : 0;
    for (const Trail::Link& link : links)
      if (needs_.count(link.var) != 0 && (!lazy_ || values_.variable(link.var).fromMerge))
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
      } else if (variable.kind == Variable::Kind::Blurred) {
        fetched_.try_emplace(variable.address, wanted);
      } else if (variable.kind == Variable::Kind::Status) {
        const uint8_t status = wanted.nth(offset());
        for (size_t i = 0; i < sources.size(); ++i)
          if (kStatusBits[i] != flag::kI || !wanted.contains(status ^ flag::kI))
            require(sources[i], ByteSet::of(status & kStatusBits[i]));
      } else if (variable.kind == Variable::Kind::Fetched) {
        const uint8_t low = pin(sources[0], ByteSet::all());
        const uint8_t high = pin(sources[1], freePages_);
        const auto [place, isNew] =
            fetched_.try_emplace(Address{}.sum(low, high, pin(sources[2], ByteSet::all())), wanted);
        if (!(place->second & wanted).empty())
          place->second = place->second & wanted;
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
      // A second place that holds a slot most often holds the same one.
      if (const uint8_t own = Fact::SlotTerm{}.at(result_.slot);
          !open.contains(plain) && open == ByteSet::range(16, 16 * kLastSlot, 16) && !seeded_)
        return own;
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

  /// The values that the program can find in the cell. With none of `wanted` among them, the scenario is a
  /// guess.
  ByteSet obtainable(uint16_t address, const ByteSet& wanted) {
    constexpr uint16_t kFirstBuffer = 0x200;
    if (problem_.factFor(address) != nullptr)
      return wanted;
    const Leftover leftover = problem_.leftIn(address).value_or(Leftover());
    const bool assembled = problem_.map.holds(address) && !problem_.reserved[address];
    if (!assembled && (!leftover.byOthers || address < kFirstBuffer))
      return wanted;
    const ByteSet own = assembled ? ByteSet::of(problem_.map.byte(address)) : ByteSet();
    const ByteSet open =
        wanted & (own | (assembled && !leftover.foreign ? leftover.likely : leftover.possible));
    guessed_ |= open.empty();
    return open.empty() ? wanted : open;
  }

  /// Whether the cell is an assembled one in which the program leaves only values of its own.
  bool isVariable(uint16_t address) const {
    return problem_.map.holds(address) &&
           !problem_.leftIn(address).value_or(Leftover{.foreign = true}).foreign &&
           !problem_.reserved[address] && problem_.factFor(address) == nullptr;
  }

  /// Cells may change only together. If one is not as assembled, then none is that has one other value to
  /// hold.
  void changeVariablesTogether() {
    std::vector<uint16_t> variables;
    for (unsigned cell : problem_.left->cells().set_bits())
      if (world_.domain.inputs.consulted()[cell] && isVariable(cell))
        variables.push_back(cell);
    const auto changed = [&](uint16_t cell) {
      return result_.cells.contains(cell) && result_.cells[cell] != problem_.map.byte(cell);
    };
    if (variables.size() < 2 || llvm::none_of(variables, changed))
      return;
    for (uint16_t cell : variables) {
      const ByteSet others =
          problem_.leftIn(cell).value_or(Leftover()).possible & ~ByteSet::of(problem_.map.byte(cell));
      guessed_ |= others.count() != 1;
      if (others.count() == 1)
        result_.cells[cell] = others.min();
    }
  }

  /// What the machine holds unless told otherwise needs no fact, unless the path hangs on it.
  void setCell(uint16_t address, const ByteSet& open, bool matters) {
    // The IIgs's registers stay as the proof takes them, unless a fact or the path says otherwise.
    if (isCallersStack(address) || (isIo(address) && !matters && problem_.factFor(address) == nullptr))
      return;
    const uint8_t plain = problem_.map.byte(address);
    if (!matters && isVariable(address) && open.contains(plain))
      return static_cast<void>(result_.cells.erase(address));
    const bool guessed = guessed_;
    const ByteSet obtained = obtainable(address, open);
    guessed_ = matters ? guessed_ : guessed;
    if (const uint8_t byte = pick(obtained, plain); matters || byte != plain)
      result_.cells[address] = byte;
    else
      result_.cells.erase(address);
  }

  ByteSet allowedBy(const Fact& fact) const {
    return fact.slotTerm ? ByteSet::of(world_.domain.inputs.slotFactAt(fact, slotChoice_)) : fact.values;
  }

  void setFacts() {
    for (const auto* facts : {&problem_.calleeFacts, &problem_.facts})
      for (const Fact& fact : *facts) {
        if (fact.target < Target::Slot)
          result_.registers[fact.target] = pick(allowedBy(fact), 0);
        for (uint32_t address = fact.first; fact.target == Target::Memory && address <= fact.last; ++address)
          if (!world_.domain.inputs.fixed(address))
            setCell(address, allowedBy(fact), false);
      }
  }

  void setVariable(VarId var) {
    const Variable& variable = values_.variable(var);
    const bool matters = needs_.count(var) != 0;
    if (variable.kind == Variable::Kind::Input && variable.target == Target::Memory) {
      if (matters || !result_.cells.contains(variable.address))
        setCell(variable.address, needed(var), matters);
    } else if (variable.kind == Variable::Kind::Input && variable.target == Target::Behind) {
      behind_[variable.address] = needed(var);
    } else if (variable.kind == Variable::Kind::Input && variable.target != Target::Slot) {
      // Interrupts that merely may be on are a warning, and no fault of the run.
      const uint8_t plain = variable.target == Target::X ? Fact::SlotTerm{}.at(result_.slot) : 0;
      const uint8_t byte = variable.target == Target::I ? needed(var).max() : pick(needed(var), plain);
      if (matters || byte != plain || problem_.fact(variable.target) != nullptr)
        result_.registers[variable.target] = byte;
    } else if (!matters) {
      return;
    } else if (variable.kind == Variable::Kind::Sense) {
      result_.writeProtected |= needed(var).subsetOf(kWholeNibbles);
    } else if (variable.kind == Variable::Kind::Latch && needed(var).subsetOf(kWholeNibbles)) {
      result_.nibbles.push_back(pickNibble(needed(var)));
    } else if (variable.kind == Variable::Kind::Hardware && variable.device != 0) {
      result_.cells[variable.device] = pick(needed(var), 0);
    } else if (variable.kind == Variable::Kind::Returned) {
      const uint8_t byte = pick(needed(var), 0);
      const Target target = variable.target;
      const uint8_t bit = target == Target::C ? flag::kC : target == Target::N ? flag::kN : flag::kV;
      result_.returned[variable.address][target] = target <= Target::Y ? byte
                                                   : (target == Target::Z ? byte == 0 : (byte & bit) != 0)
                                                       ? 1
                                                       : 0;
    }
  }

  void setCellsBehindPointers() {
    const auto byte = [&](Target target, uint16_t cell) -> uint8_t {
      if (target != Target::Memory)
        return result_.registers
            .try_emplace(target, target == Target::X ? Fact::SlotTerm{}.at(result_.slot) : 0)
            .first->second;
      const auto found = result_.cells.find(cell);
      return found != result_.cells.end() ? found->second : problem_.map.byte(cell);
    };
    const llvm::ArrayRef<const Fact*> facts = world_.domain.inputs.behind();
    for (size_t index = 0; index < facts.size(); ++index) {
      const Fact::Pointer& pointer = facts[index]->pointer;
      const uint16_t cell =
          (byte(pointer.high, pointer.cell + 1) << 8 | byte(pointer.low, pointer.cell)) + facts[index]->first;
      result_.cells[cell] = pick(behind_.try_emplace(index, allowedBy(*facts[index])).first->second, 0);
    }
  }

  Scenario scenario(CardId card) {
    slotChoice_ = pick(needed(world_.domain.inputs.slot()), kDefaultSlot);
    result_.slot = card == kNoCard || card == kOwnCard ? Inputs::slotIn(slotChoice_) : card;
    result_.readsDisk = world_.record.readLatch;
    result_.thirteenSectors =
        result_.readsDisk && seeksMark(kThirteenSectorMark) && !seeksMark(kSixteenSectorMark);
    setFacts();
    for (VarId var = 1; var < values_.variableCount(); ++var)
      setVariable(var);
    for (const auto& [address, wanted] : fetched_) {
      const Fact* fact = problem_.factFor(address);
      const ByteSet open = fact != nullptr ? wanted & allowedBy(*fact) : wanted;
      if (!open.empty() && !world_.domain.inputs.fixed(address))
        setCell(address, open, true);
    }
    changeVariablesTogether();
    setCellsBehindPointers();
    result_.guessed = guessed_;
    return std::move(result_);
  }

  bool seeksMark(uint8_t mark) const {
    for (unsigned address : world_.record.executed.set_bits())
      if (const Instruction test = problem_.map.instruction(address);
          test.opcode.op == Op::CMP && test.opcode.mode == Mode::Immediate && test.operand == mark)
        return true;
    return false;
  }

  bool isCallersStack(uint16_t address) const {
    return address / 256 == kStackPage / 256 && address % 256 > world_.domain.inputs.entryStack();
  }

  static uint8_t pickNibble(const ByteSet& open) {
    if (const ByteSet usual = open & kSixAndTwoNibbles; !usual.empty())
      return usual.min();
    return open.max();
  }

  const World& world_;
  const Problem& problem_;
  const Values& values_;
  Fill fill_;
  bool lazy_;
  bool seeded_;
  uint64_t random_;
  llvm::DenseMap<VarId, ByteSet> needs_;
  std::set<VarId> unresolved_;
  std::map<uint16_t, ByteSet> fetched_;
  std::map<size_t, ByteSet> behind_; ///< By place in Inputs::behind().
  ByteSet freePages_ = ByteSet::all();
  uint8_t slotChoice_ = 0; ///< The value of the slot variable.
  bool guessed_ = false;
  Scenario result_;
};

} // namespace

Scenario findScenario(const World& world, const Occurrence& path, const SearchOptions& options) {
  return Search(world, options).run(path);
}

} // namespace nibproof::prover
