#include "verifier/report/line_cycles.h"

#include "asm/output/listing.h"

namespace nibproof::report {

Cpu cpuFor(Cpu cpu, uint8_t opcode) {
  for (Cpu candidate : {cpu, Cpu::Cmos65C02})
    if (decode(candidate, opcode).op != Op::Invalid)
      return candidate;
  return Cpu::W65816;
}

std::string cyclesOf(const Program& program, const Statement& statement, Cpu cpu) {
  const std::array<uint8_t, 2> bytes = {program.byteAt(statement.address).value_or(0),
                                        program.byteAt(statement.address + 1).value_or(0)};
  return statement.wideOperand ? "" : output::cyclesOf(cpuFor(cpu, bytes[0]), statement.address, bytes).text;
}

std::map<uint32_t, LineCycles> cyclesByLine(const Program& program, uint32_t file, Cpu cpu,
                                            const LineTimings& timings) {
  constexpr size_t kLongestList = 14;
  std::map<uint32_t, LineCycles> lines;
  for (const Statement& statement : program.statements) {
    if (statement.loc.file != file || statement.loc.line == 0)
      continue;
    const auto [place, isFirst] = lines.try_emplace(statement.loc.line, LineCycles{statement.address});
    LineCycles& line = place->second;
    if (statement.kind != Statement::Kind::Instruction)
      continue;
    if ((isFirst || statement.fromMacro) && !line.cycles.ends_with("..."))
      line.cycles += (line.cycles.empty() ? "" : " ") +
                     (line.cycles.size() < kLongestList ? cyclesOf(program, statement, cpu) : "...");
    if (const auto timing = timings.find(statement.address);
        timing != timings.end() && !timing->second.totals.empty())
      line.total = describeTotals(timing->second);
  }
  return lines;
}

} // namespace nibproof::report
