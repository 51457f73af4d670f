#include "verifier/run/findings.h"

#include "asm/isa/disassemble.h"
#include "asm/program/address_map.h"
#include "support/hex.h"
#include "support/text.h"
#include "verifier/run/expectations.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::run {

using namespace machine;

namespace {

/// Whether the bytes of an LDA or STA of DISKREG are anywhere in it.
bool namesDiskRegister(const Program& program) {
  for (const Segment& segment : program.segments)
    for (size_t i = 0; i + 2 < segment.bytes.size(); ++i)
      if ((segment.bytes[i] == 0xAD || segment.bytes[i] == 0x8D) &&
          segment.bytes[i + 1] == kDiskRegister % 256 && segment.bytes[i + 2] == kDiskRegister / 256)
        return true;
  return false;
}

std::string describeStop(const Program& program, const Machine& machine, const RunOutcome& result) {
  const uint16_t address = machine.lastInstruction();
  const uint8_t opcode = machine.peek(address);
  const std::string name(mnemonic(decode(result.cpu, opcode).op));
  switch (result.stop) {
  case Stop::CycleLimit:
    return "still running here after " + std::to_string(result.cycles) + " cycles";
  case Stop::RomCall:
    return "control went to " + hexWord(result.registers.pc) + ", and the machine has no ROM";
  case Stop::Undocumented:
    return hexByte(opcode) + " is not a documented opcode of the " + std::string(cpuName(result.cpu));
  case Stop::Break:
    return "ran into a " + name + " at " + hexWord(address) +
           (program.byteAt(address) ? "" : ", where the program has no code");
  case Stop::Halt:
    return name + " halts the processor, and the machine has no interrupts";
  case Stop::NativeMode:
    return "XCE enters native mode, and the machine runs the 65816 in emulation mode only";
  case Stop::OtherBank:
    return "this " + name + " reaches outside bank 0, which is all the memory that the machine has";
  case Stop::DecimalWait:
    return "WAIT was called in decimal mode, in which its time is not modelled";
  default:
    break;
  }
  size_t stores = 0;
  for (const Burst& burst : result.bursts)
    stores += burst.stores.size();
  return "write mode was entered " + counted(result.bursts.size(), "time") + " for " +
         counted(stores, "store") + ", which is all that the log holds, and the run still goes on";
}

const char* describeHazard(Hazard::Kind kind) {
  switch (kind) {
  case Hazard::Kind::ShortStep:
    return "this phase goes off before the head can follow it";
  case Hazard::Kind::EarlyWrite:
    return "writing starts before the disk is up to speed";
  default:
    return "the IWM's cell time is not this drive's, so the write only erases";
  }
}

} // namespace

Finding runFinding(const RunOutcome& result, Severity severity, Place place, std::string message) {
  return {.rule = Rule::Expectation,
          .severity = severity,
          .verdict = severity == Severity::Error ? Verdict::Violated : Verdict::Proved,
          .routine = result.name,
          .cpu = result.cpu,
          .place = std::move(place),
          .message = std::move(message)};
}

void explainRun(const Program& program, MachineKind kind, const Machine& machine, RunOutcome& result) {
  const AddressMap map(program, result.cpu);
  const auto add = [&](Severity severity, uint16_t address, const std::string& message) -> Finding& {
    Place place = map.place(address);
    if (place.line == 0)
      place.text = disassemble(result.cpu, address, readMemory(machine, address, 4));
    return result.findings.emplace_back(runFinding(result, severity, std::move(place), message));
  };
  const auto firstBurst = [&](auto matches) {
    const auto found = llvm::find_if(result.bursts, matches);
    return found != result.bursts.end() ? &*found : nullptr;
  };

  for (const Hazard& hazard : machine.hazards())
    add(Severity::Warning, hazard.instruction, describeHazard(hazard.kind));
  if (const Burst* blocked = firstBurst([](const Burst& burst) { return burst.blocked; }))
    add(Severity::Warning, blocked->startInstruction,
        std::string("this write was blocked: the disk is protected or missing, or ") +
            (blocked->threeInch ? "the spindle is off" : "phase 1 is on"));
  if (const Burst* late = firstBurst(
          [](const Burst& burst) { return burst.underrunAfter.value_or(SIZE_MAX) < burst.stores.size(); }))
    add(Severity::Warning, late->stores[late->underrunAfter.value_or(0)].instruction,
        "this store is lost: the IWM's buffer had run empty, which ended the write");
  if (const Burst* early = firstBurst([](const Burst& burst) { return burst.firstOverrun.has_value(); }))
    add(Severity::Warning, early->stores[early->firstOverrun.value_or(0)].instruction,
        "this store replaces a byte that the IWM has not written yet");

  if (result.stop == Stop::Returned) {
    if (machine.q7() && !result.bursts.empty() && result.bursts.back().unfinished)
      add(Severity::Warning, machine.lastInstruction(),
          "the run ends with Q7 on, so a real drive would go on erasing");
    return;
  }
  Finding& stop = add(Severity::Error, machine.lastInstruction(), describeStop(program, machine, result));
  if (const std::optional<uint16_t> caller = machine.lastCall();
      caller && !program.byteAt(machine.lastInstruction()))
    stop.causes.push_back({map.place(*caller), "the last call was made here"});
  if (kind != MachineKind::IIgs && namesDiskRegister(program))
    stop.help.emplace_back("this code uses DISKREG, so it needs --machine iigs");
  else if (result.stop == Stop::CycleLimit)
    stop.help.emplace_back("--max-cycles raises the limit");
}

} // namespace nibproof::run
