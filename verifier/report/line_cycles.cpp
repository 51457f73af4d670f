#include "verifier/report/line_cycles.h"

#include "asm/output/listing.h"
#include "verifier/model/apple2.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::report {
namespace {

Cpu cpuFor(Cpu cpu, uint8_t opcode) {
  for (Cpu candidate : {cpu, Cpu::Cmos65C02})
    if (decode(candidate, opcode).op != Op::Invalid)
      return candidate;
  return Cpu::W65816;
}

bool holdsByte(const Segment& segment, uint32_t address) {
  return address >= segment.origin && address - segment.origin < segment.bytes.size();
}

/// Gives the segment that each statement made. Both lie in source order, and only an origin goes backwards.
class SegmentWalk {
public:
  explicit SegmentWalk(const Program& program) : segments_(program.segments) {}

  std::optional<size_t> next(const Statement& statement) {
    const size_t first = index_ + (statement.address < end_ ? 1 : 0);
    end_ = statement.address + statement.size;
    for (size_t step = 0; step < segments_.size(); ++step)
      if (const size_t index = (first + step) % segments_.size();
          holdsByte(segments_[index], statement.address))
        return index_ = index;
    return std::nullopt;
  }

private:
  const std::vector<Segment>& segments_;
  size_t index_ = 0;
  uint32_t end_ = 0;
};

bool mayStoreNibble(const Instruction& use) {
  return use.writesMemory() && (!use.namesData() || isIo(use.operand));
}

/// For one instruction, or for all that one macro call makes.
LineCycles cyclesOfLine(llvm::ArrayRef<SourceInstruction> made, const LineTimings& timings) {
  constexpr size_t kLongestList = 14;
  LineCycles line;
  std::string list;
  bool endsAtStore = false;
  for (const SourceInstruction& each : made) {
    if (!list.ends_with("..."))
      list += (list.empty() ? "" : " ") + (list.size() < kLongestList ? each.cycles : "...");
    const LineTiming* timing = each.timingIn(timings);
    if (timing == nullptr || timing->totals.empty())
      continue;
    if (endsAtStore)
      mergeTiming(line.stores, line.end);
    line.end = *timing;
    endsAtStore = mayStoreNibble(each.use);
  }
  if (!list.empty())
    line.counts.push_back(list);
  return line;
}

} // namespace

const LineTiming* SourceInstruction::timingIn(const LineTimings& timings) const {
  const auto found =
      displaced || statement->address >= kAddresses ? timings.end() : timings.find(use.address);
  return found != timings.end() ? &found->second : nullptr;
}

std::vector<SourceInstruction> instructionsOf(const Program& program, Cpu cpu) {
  std::vector<SourceInstruction> all;
  SegmentWalk walk(program);
  for (const Statement& statement : program.statements) {
    const std::optional<size_t> index = walk.next(statement);
    if (!index || statement.kind != Statement::Kind::Instruction)
      continue;
    const Segment& segment = program.segments[*index];
    const auto byte = [&](uint16_t at) -> uint8_t {
      const uint32_t address = statement.address + static_cast<uint16_t>(at - statement.address);
      return holdsByte(segment, address) ? segment.bytes[address - segment.origin] : 0;
    };
    SourceInstruction& made = all.emplace_back(SourceInstruction{&statement});
    for (uint32_t offset = 0; offset < statement.size; ++offset)
      made.bytes.push_back(byte(statement.address + offset));
    const std::array<uint8_t, 2> start = {byte(statement.address), byte(statement.address + 1)};
    made.use = Instruction::decode(cpuFor(cpu, start[0]), statement.address, byte);
    if (!statement.wideOperand)
      made.cycles = output::cyclesOf(cpuFor(cpu, start[0]), statement.address, start).text;
    made.displaced = llvm::any_of(llvm::drop_begin(program.segments, *index + 1), [&](const Segment& later) {
      return holdsByte(later, statement.address) || holdsByte(later, statement.address + statement.size - 1);
    });
  }
  return all;
}

void mergeTiming(LineTiming& timing, const LineTiming& other) {
  timing.totals.insert(other.totals.begin(), other.totals.end());
  for (size_t index = 0; index < timing.registers.size(); ++index)
    timing.registers[index] = timing.registers[index] | other.registers[index];
  timing.proved &= other.proved;
}

void LineCycles::merge(const LineCycles& other) {
  for (const std::string& count : other.counts)
    if (!llvm::is_contained(counts, count))
      counts.push_back(count);
  mergeTiming(stores, other.stores);
  mergeTiming(end, other.end);
}

std::string LineCycles::cycles() const { return llvm::join(counts, " or "); }

std::string LineCycles::total() const {
  LineTiming first = stores;
  LineTiming last = end;
  first.proved = last.proved = stores.proved && end.proved;
  return (stores.totals.empty() ? "" : describeTotals(first) + " then ") + describeTotals(last);
}

LineTimings timingsOf(const CheckResult& result) {
  const auto failsAlone = [&](const RoutineResult& routine) {
    const RoutineResult& first = *llvm::find_if(
        result.routines, [&](const RoutineResult& each) { return each.entry == routine.entry; });
    return routine.verdict != Verdict::Proved && routine.cpu != result.routines.front().cpu &&
           (first.verdict == Verdict::Proved || &first == &routine);
  };
  LineTimings timings = result.lines;
  if (llvm::any_of(result.routines, failsAlone))
    for (auto& [address, timing] : timings)
      timing.proved = false;
  return timings;
}

std::map<uint32_t, LineCycles> cyclesByLine(const Program& program, uint32_t file, Cpu cpu,
                                            const LineTimings& timings) {
  std::map<uint32_t, LineCycles> lines;
  for (const Statement& statement : program.statements)
    if (statement.loc.file == file && statement.loc.line != 0)
      lines.try_emplace(statement.loc.line, LineCycles{statement.address});
  const std::vector<SourceInstruction> all = instructionsOf(program, cpu);
  for (llvm::ArrayRef<SourceInstruction> rest = all; !rest.empty();) {
    const Statement& first = *rest.front().statement;
    const auto made = rest.take_while([&](const SourceInstruction& each) {
      const SourceLoc loc = each.statement->loc;
      return each.statement == &first ||
             (first.fromMacro && loc.file == first.loc.file && loc.line == first.loc.line);
    });
    if (first.loc.file == file && first.loc.line != 0)
      lines[first.loc.line].merge(cyclesOfLine(made, timings));
    rest = rest.drop_front(made.size());
  }
  return lines;
}

} // namespace nibproof::report
