#include "tests/soundness/referee.h"

#include "verifier/machine/machine.h"
#include "verifier/media/gcr.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::test {
namespace {

using namespace machine;
using namespace media;
using Kind = GeneratedProgram::Kind;

constexpr uint64_t kCycleLimit = 100'000;
constexpr uint64_t kShortestStep = 5750;

/// Nibbles that differ from each other and from the marks, so that a lost one shows.
uint8_t payload(unsigned index) { return sixBitNibble(index); }

Disk diskFor(Kind kind) {
  if (kind == Kind::IwmWriter)
    return Disk(DiskKind::ThreeInch);
  Disk disk;
  if (kind != Kind::Reader && kind != Kind::Driver)
    return disk;
  BitTrack track;
  while (track.size() < 4000) {
    for (unsigned sync = 0; sync < 40; ++sync)
      track.append(0xFF << 2, 10);
    track.append(0xD5AA, 16);
    for (unsigned index = 0; index < 30; ++index)
      track.append(payload(index), 8);
  }
  for (unsigned position = 0; position < 16; position += 2)
    disk.setTrack(position, track);
  return disk;
}

bool readRight(const GeneratedProgram& generated, const Machine& machine) {
  for (unsigned index = 0; index < generated.count; ++index)
    if (machine.peek(GeneratedProgram::kBuffer + index) != payload(index))
      return false;
  return true;
}

bool steppedRight(const GeneratedProgram& generated, const Machine& machine,
                  const std::vector<BusCycle>& accesses) {
  for (size_t index = 0; index + 1 < accesses.size(); ++index)
    if (accesses[index].address % 2 != 0 && accesses[index + 1].cycle - accesses[index].cycle < kShortestStep)
      return false;
  return machine.position() == 2 * generated.count;
}

bool wroteRight(const GeneratedProgram& generated, const Burst& burst) {
  if (burst.blocked || burst.unfinished || burst.firstOverrun || burst.stores.size() != generated.count)
    return false;
  for (size_t index = 0; !burst.asynchronous && index < burst.stores.size(); ++index)
    if (index >= burst.nibbles.size() || burst.nibbles[index] != burst.stores[index].value ||
        (index > 0 && burst.stores[index].cycle - burst.stores[index - 1].cycle != 32))
      return false;
  return true;
}

bool isRight(const GeneratedProgram& generated, const Program& program, const std::vector<std::string>& calls,
             unsigned first, unsigned second) {
  Machine machine({.kind = generated.machine,
                   .cpu = generated.cpu,
                   .slot = generated.slot,
                   .disk = diskFor(generated.kind),
                   .seed = first * 256U + second,
                   .otherSlots = [] { return Disk(); }});
  std::vector<BusCycle> accesses;
  machine.observe([&](const BusCycle& cycle, uint16_t) { accesses.push_back(cycle); });
  machine.load(program);
  if (generated.kind == Kind::IwmWriter)
    machine.poke(kSpeedRegister, 0x80);
  machine.poke(GeneratedProgram::kFirst, first);
  machine.poke(GeneratedProgram::kSecond, second);
  for (const std::string& name : calls) {
    machine.registers().x = 16 * generated.slot;
    machine.call(program.findSymbol(name)->value);
    // An installer may leave for code that is not there.
    if ((machine.run(machine.cycles() + kCycleLimit) != Stop::Returned && name == "MAIN") || machine.q7())
      return false;
  }
  machine.finish();
  if (generated.kind == Kind::Reader)
    return readRight(generated, machine);
  if (generated.kind == Kind::Seek)
    return steppedRight(generated, machine, accesses);
  return llvm::all_of(machine.bursts(), [&](const Burst& burst) { return wroteRight(generated, burst); });
}

} // namespace

bool isRightOnEveryInput(const GeneratedProgram& generated, const Program& program) {
  for (const std::vector<std::string>& calls : generated.sessions)
    for (unsigned first = 0; first < GeneratedProgram::kValues; ++first)
      for (unsigned second = 0; second < GeneratedProgram::kValues; ++second)
        if (!isRight(generated, program, calls, generated.leastFirst + first, generated.leastSecond + second))
          return false;
  return true;
}

} // namespace nibproof::test
