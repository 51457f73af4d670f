#include "verifier/report/run_report.h"

#include "asm/program/address_map.h"
#include "support/hex.h"
#include "support/json_writer.h"
#include "verifier/report/digest.h"

#include <llvm/Support/Format.h>
#include <llvm/Support/Path.h>

#include <map>

namespace nibproof::report {

using namespace machine;
using namespace media;
using namespace run;

namespace {

using llvm::raw_ostream;

/// Indexed by Stop.
constexpr std::array<const char*, 11> kStopNames = {
    "none", "returned",    "cycle-limit", "rom-call",     "undocumented-opcode", "break",
    "halt", "native-mode", "other-bank",  "decimal-wait", "too-many-bursts"};

/// Indexed by the low four bits of the address.
constexpr std::array<const char*, 16> kSwitchNames = {
    "phase 0 off", "phase 0 on", "phase 1 off", "phase 1 on", "phase 2 off", "phase 2 on",
    "phase 3 off", "phase 3 on", "motor off",   "motor on",   "drive 1",     "drive 2",
    "Q6 off",      "Q6 on",      "Q7 off",      "Q7 on"};

/// Remembers the place of each instruction that a trace names.
class Places {
public:
  explicit Places(const Program& program) : map_(program, Cpu::W65816) {}

  const Place& at(uint16_t address) {
    const auto [entry, added] = known_.try_emplace(address);
    if (added)
      entry->second = map_.place(address);
    return entry->second;
  }

private:
  AddressMap map_;
  std::map<uint16_t, Place> known_;
};

void writeTrace(raw_ostream& out, const Program& program, const Trace& trace) {
  Places places(program);
  out << "     cycle    since  access          switch       instruction\n";
  uint64_t previous = 0;
  for (const Trace::Entry& entry : trace.entries) {
    const BusCycle& access = entry.access;
    const Place& place = places.at(entry.instruction);
    out << llvm::format_decimal(access.cycle, 10) << llvm::format_decimal(access.cycle - previous, 9)
        << (access.write ? "  write " : "  read  ") << hexWord(access.address) << ' ' << hexByte(access.data)
        << ' ' << llvm::left_justify(kSwitchNames[access.address % kSwitchNames.size()], 13)
        << hexWord(entry.instruction);
    if (place.line != 0)
      out << ' ' << printable(llvm::sys::path::filename(place.file)) << ':' << place.line << ": "
          << printable(llvm::StringRef(place.text).substr(place.column - 1).rtrim());
    if (entry.repeats != 0)
      out << "  (" << counted(entry.repeats + 1, "poll") << ')';
    out << '\n';
    previous = entry.lastCycle;
  }
  if (trace.dropped != 0)
    out << "  ... and " << trace.dropped << " more\n";
}

void writeRegisters(raw_ostream& out, const Registers& r) {
  out << "  A=" << hexByte(r.a) << " X=" << hexByte(r.x) << " Y=" << hexByte(r.y) << " S=" << hexByte(r.s)
      << " P=" << hexByte(r.p) << " (";
  for (unsigned bit = 0; bit < 8; ++bit)
    out << ((r.p << bit & 0x80) != 0 ? "NV--DIZC" : "nv--dizc")[bit];
  out << ")\n";
}

void writeBursts(raw_ostream& out, const std::vector<Burst>& bursts) {
  constexpr size_t kBurstsShown = 8;
  constexpr size_t kHead = 12;
  constexpr size_t kTail = 4;
  for (const Burst& burst : std::span(bursts).first(std::min(bursts.size(), kBurstsShown))) {
    const std::span<const uint8_t> nibbles = burst.nibbles;
    out << "  wrote " << counted(nibbles.size(), "nibble") << " on "
        << positionName(burst.threeInch ? DiskKind::ThreeInch : DiskKind::FiveInch, burst.position);
    if (nibbles.size() > kHead + kTail + 1)
      out << ": " << hexBytes(nibbles.first(kHead), " ") << " ... " << hexBytes(nibbles.last(kTail), " ");
    else if (!nibbles.empty())
      out << ": " << hexBytes(nibbles, " ");
    out << '\n';
  }
  if (bursts.size() > kBurstsShown)
    out << "  ... and " << counted(bursts.size() - kBurstsShown, "more burst") << '\n';
}

/// In the Monitor's form, which nibproof also reads.
void writeDump(raw_ostream& out, const MemoryDump& dump) {
  constexpr size_t kPerLine = 16;
  for (size_t offset = 0; offset < dump.bytes.size(); offset += kPerLine)
    out << hexDigits(dump.first + offset, 4) << ':'
        << hexBytes(std::span(dump.bytes).subspan(offset, std::min(kPerLine, dump.bytes.size() - offset)),
                    " ")
        << '\n';
}

void writeLine(JsonWriter& json, const Place& place) {
  json.text("file", place.file);
  if (place.line != 0)
    json.number("line", place.line);
}

void writeTrack(JsonWriter& json, DiskKind kind, unsigned position) {
  const bool threeInch = kind == DiskKind::ThreeInch;
  constexpr std::array<const char*, kQuartersPerTrack> kFractions = {".0", ".25", ".5", ".75"};
  json.key("track").literal(threeInch ? std::to_string(position / 2) + kFractions[0]
                                      : std::to_string(position / kQuartersPerTrack) +
                                            kFractions[position % kQuartersPerTrack]);
  if (threeInch)
    json.number("side", position % 2);
}

void writeTrace(JsonWriter& json, const Program& program, const Trace& trace) {
  Places places(program);
  json.objects("trace", trace.entries, [&](const Trace::Entry& entry) {
    json.number("cycle", entry.access.cycle);
    json.number("address", entry.access.address);
    json.number("data", entry.access.data);
    json.flag("write", entry.access.write);
    json.number("repeats", entry.repeats);
    json.number("instruction", entry.instruction);
    writeLine(json, places.at(entry.instruction));
  });
  json.number("traceDropped", trace.dropped);
}

} // namespace

void Trace::add(const BusCycle& access, uint16_t instruction) {
  const auto emptyRead = [](const BusCycle& made) { return !made.write && made.data < 0x80; };
  if (entries.size() == kMostEntries) {
    ++dropped;
  } else if (!entries.empty() && entries.back().instruction == instruction &&
             entries.back().access.address == access.address && emptyRead(entries.back().access) &&
             emptyRead(access) && access.address % kSwitchNames.size() >= 0xC) {
    ++entries.back().repeats;
    entries.back().lastCycle = access.cycle;
  } else {
    entries.push_back({access, instruction, 0, access.cycle});
  }
}

void writeRunText(raw_ostream& out, const Program& program, const RunOutcome& result, const Trace* trace) {
  if (trace != nullptr)
    writeTrace(out, program, *trace);
  out << result.output << (result.output.empty() || result.output.back() == '\n' ? "" : "\n");
  for (const Finding& finding : result.findings)
    out << describeFinding({&finding});
  out << printable(result.name) << (result.stop == Stop::Returned ? " returned" : " stopped") << " after "
      << counted(result.cycles, "cycle") << " on the " << cpuName(result.cpu) << '\n';
  writeRegisters(out, result.registers);
  out << "  the head is on " << positionName(result.diskKind, result.position) << '\n';
  writeBursts(out, result.bursts);
  for (const MemoryDump& dump : result.dumps)
    writeDump(out, dump);
}

void writeRunJson(raw_ostream& out, const Program& program, const RunOutcome& result, const Trace* trace) {
  JsonWriter json(out);
  json.object([&] {
    json.number("schema", 1);
    json.text("stop", kStopNames[static_cast<size_t>(result.stop)]);
    json.text("cpu", cpuName(result.cpu));
    json.number("cycles", result.cycles);
    json.object("registers", [&] {
      const Registers& r = result.registers;
      for (const auto& [name, value] : {std::pair{"A", r.a}, {"X", r.x}, {"Y", r.y}, {"S", r.s}, {"P", r.p}})
        json.number(name, value);
    });
    writeTrack(json, result.diskKind, result.position);
    json.text("nibbles", hexBytes(result.nibbles));
    json.object("memory", [&] {
      // Of two dumps with one start, the longer holds the other.
      std::map<uint16_t, std::string> dumps;
      for (const MemoryDump& dump : result.dumps)
        dumps[dump.first] = std::max(dumps[dump.first], hexBytes(dump.bytes));
      for (const auto& [first, digits] : dumps)
        json.text(std::to_string(first), digits);
    });
    json.text("output", result.output);
    json.objects("bursts", result.bursts, [&](const Burst& burst) {
      json.number("start", burst.start);
      json.number("end", burst.end);
      writeTrack(json, burst.threeInch ? DiskKind::ThreeInch : DiskKind::FiveInch, burst.position);
      std::vector<uint8_t> stored;
      for (const Burst::Store& store : burst.stores)
        stored.push_back(store.value);
      json.text("stored", hexBytes(stored));
      json.text("nibbles", hexBytes(burst.nibbles));
    });
    json.objects("findings", result.findings, [&](const Finding& finding) {
      json.text("severity", severityName(finding.severity));
      writeLine(json, finding.place);
      if (finding.place.address)
        json.number("address", *finding.place.address);
      json.text("message", finding.message);
    });
    if (trace != nullptr)
      writeTrace(json, program, *trace);
  });
  out << '\n';
}

} // namespace nibproof::report
