#include "verifier/prover/install.h"

#include "verifier/prover/engine/attempt.h"
#include "verifier/prover/engine/survey.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace spec;

namespace {

constexpr uint64_t kSearchSteps = 1'000'000;

/// What one routine copies.
struct Copies {
  std::map<uint16_t, std::set<uint16_t>> byShift; ///< As Record::copies.
  std::map<uint16_t, std::set<uint16_t>> stores;  ///< As Record::copiers.
  llvm::BitVector filled; ///< The cells that it copies to, or sets without reading them first.

  /// How many of the part's cells are copied to where they are meant to run.
  size_t placed(const Installation& part) const {
    const auto found = byShift.find(part.to - part.from);
    return found == byShift.end() ? 0 : llvm::count_if(found->second, [&](uint16_t cell) {
      return static_cast<uint16_t>(cell - part.to) < part.size;
    });
  }

  /// Whether a stretch of it is copied anywhere at all.
  bool reads(const Installation& part) const {
    return llvm::any_of(byShift, [&](const auto& copy) {
      return llvm::count_if(copy.second, [&](uint16_t cell) {
               return static_cast<uint16_t>(cell - copy.first - part.from) < part.size;
             }) >= Record::kShortestCopy;
    });
  }
};

/// Adds the part if some routine copies it, and gives whether one does. Only such a routine is sure to have
/// run before the part does, so the stores of others fill no gap.
bool addIfSeen(Installed& installed, const Installation& part, llvm::ArrayRef<Copies> all) {
  bool seen = false;
  llvm::BitVector filled(kAddresses);
  for (const Copies& copies : all) {
    const size_t placed = copies.placed(part);
    const bool reads = copies.reads(part);
    if (placed == 0 && !reads)
      continue;
    seen = true;
    const bool installs = placed >= std::min((part.size + 1) / 2, Record::kShortestCopy);
    if (installs || reads)
      filled |= copies.filled;
    if (installs)
      for (uint16_t store : copies.stores.at(part.to - part.from))
        installed.copiers.insert(store);
  }
  if (!seen)
    return false;
  installed.parts.push_back(part);
  for (uint32_t offset = 0; offset < part.size; ++offset)
    if (const uint16_t cell = part.to + offset; !filled[cell])
      installed.leftOut.set(cell);
  return true;
}

/// The cells whose values on entry the routine may have used. A cell is also consulted where paths only meet.
llvm::BitVector readFirst(const World& world) {
  const llvm::BitVector& consulted = world.domain.inputs.consulted();
  if (world.record.readAnywhere)
    return consulted;
  llvm::BitVector read = world.record.read;
  // Pointers and the stack are not read as data.
  read.set(0, kStackPage + 256);
  for (unsigned address : world.record.executed.set_bits()) {
    const Opcode opcode = world.domain.problem.map.instruction(address).opcode;
    read.set(address, std::min(address + opcode.size, kAddresses));
    if (opcode.op == Op::JMP && opcode.mode != Mode::Absolute)
      return consulted;
  }
  return read &= consulted;
}

/// What the routines that start in the first segment copy. A binary's first is the only one that is sure.
std::vector<Copies> copiesMade(const Program& program, const CheckSpec& spec, Cpu cpu) {
  const AddressMap map(program, cpu);
  const Survey survey(map, spec, llvm::BitVector(kAddresses));
  const Segment& first = program.segments.front();
  std::vector<Copies> all;
  uint64_t budget = kSearchSteps;
  for (uint16_t root : program.statements.empty() ? std::vector<uint16_t>{static_cast<uint16_t>(first.origin)}
                                                  : survey.roots({})) {
    if (budget == 0 || root - first.origin >= first.bytes.size())
      continue;
    Flow flow(map, spec);
    const Problem problem{
        .map = map, .spec = spec, .entry = root, .changeable = survey.reserved(), .code = survey.code()};
    const std::unique_ptr<World> world =
        attempt(problem, {.trusting = true}, rules::Family::Writes, flow, budget);
    all.push_back({std::move(world->record.copies), std::move(world->record.copiers), world->domain.written});
    all.back().filled.reset(readFirst(*world)) |= world->record.copied;
  }
  return all;
}

/// In a source, each part after an ORG is loaded where the part before it ends.
void addImages(Installed& installed, const CheckSpec& spec, Cpu cpu) {
  Program trial = installed.program;
  const AddressMap map(installed.program, cpu);
  std::vector<Installation> candidates;
  uint32_t load = map.program().segments.front().origin;
  for (const Segment& segment : map.program().segments) {
    const uint32_t size = segment.bytes.size();
    const auto marks = [&](const Symbol& symbol) { return symbol.isLabel && symbol.value == load; };
    if (load != segment.origin && size != 0 && load + size <= kIoPage &&
        map.held().find_first_in(load, load + size) < 0 && llvm::any_of(trial.symbols, marks)) {
      candidates.push_back({static_cast<uint16_t>(load), static_cast<uint16_t>(segment.origin), size});
      trial.segments.push_back({load, segment.bytes});
    }
    load += size;
  }
  if (candidates.empty())
    return;
  const std::vector<Copies> all = copiesMade(trial, spec, cpu);
  const size_t own = installed.program.segments.size();
  for (size_t index = 0; index < candidates.size(); ++index)
    if (addIfSeen(installed, candidates[index], all))
      installed.program.segments.push_back(trial.segments[own + index]);
}

/// A debug file tells of each part where it is loaded. That is believed once the copy has been seen.
void addKnownImages(Installed& installed, const CheckSpec& spec, Cpu cpu) {
  Program trial = installed.program;
  for (const LoadImage& image : trial.loadImages)
    trial.segments.push_back(image.loaded);
  const std::vector<Copies> all = copiesMade(trial, spec, cpu);
  for (const LoadImage& image : trial.loadImages) {
    const Installation part{static_cast<uint16_t>(image.loaded.origin), static_cast<uint16_t>(image.runsAt),
                            static_cast<uint32_t>(image.loaded.bytes.size())};
    if (image.displaced ? llvm::any_of(all, [&](const Copies& copies) { return copies.placed(part) != 0; })
                        : addIfSeen(installed, part, all))
      installed.program.segments.push_back(image.loaded);
    else if (!image.displaced)
      installed.unseen.push_back(part);
  }
}

/// Of the stretches of a binary that are copied outside it, those that speak to a controller. Where an
/// installer chooses between several for one place, that is the disk driver.
void addDestinations(Installed& installed, const CheckSpec& spec, Cpu cpu) {
  const Program original = installed.program;
  const AddressMap map(original, cpu);
  std::vector<std::pair<unsigned, Installation>> candidates;
  const std::vector<Copies> all = copiesMade(original, spec, cpu);
  if (all.empty())
    return;
  for (const auto& [shift, cells] : all.front().byShift)
    for (auto cell = cells.begin(); cell != cells.end();) {
      Installation part{static_cast<uint16_t>(*cell - shift), *cell};
      unsigned accesses = 0;
      for (const auto start = cell; cell != cells.end() && (cell == start || *cell == part.to + part.size);
           ++cell)
        if (const uint16_t from = *cell - shift;
            map.holds(from) && !map.holds(*cell) && *cell == part.to + part.size) {
          ++part.size;
          const Instruction use = map.instruction(from);
          accesses += use.namesData() && isIo(use.operand) && use.operand >= kSlotSwitches ? 1 : 0;
        }
      if (part.size >= Record::kShortestCopy && accesses != 0)
        candidates.emplace_back(accesses, part);
    }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  for (const Installation& part : llvm::make_second_range(candidates)) {
    if (llvm::any_of(installed.parts, [&](const Installation& old) {
          return old.to < part.to + part.size && part.to < old.to + old.size;
        }))
      continue;
    Segment& segment = installed.program.segments.emplace_back(Segment{part.to});
    for (uint32_t offset = 0; offset < part.size; ++offset)
      segment.bytes.push_back(map.byte(part.from + offset));
    installed.parts.push_back(part);
  }
}

} // namespace

llvm::BitVector Installed::images() const {
  llvm::BitVector cells(kAddresses);
  for (const Installation& part : parts)
    cells.set(part.from, part.from + part.size);
  return cells;
}

Installed install(const Program& program, const CheckSpec& spec, Cpu cpu) {
  Installed installed{program};
  if (program.segments.empty())
    return installed;
  if (!program.loadImages.empty())
    addKnownImages(installed, spec, cpu);
  else if (program.statements.empty())
    addDestinations(installed, spec, cpu);
  else if (program.segments.size() > 1)
    addImages(installed, spec, cpu);
  return installed;
}

} // namespace nibproof::prover
