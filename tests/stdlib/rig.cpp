#include "tests/stdlib/rig.h"

namespace nibproof::test {

using namespace machine;

std::string firstError(const Assembly& assembly) {
  return assembly.ok() ? "" : assembly.diagnostics.front().message;
}

Rig::Rig(const Assembly& assembly, MachineConfig config)
    : machine(std::move(config)), program_(assembly.program) {
  REQUIRE(firstError(assembly).empty());
  machine.load(program_);
}

uint16_t Rig::valueOf(const std::string& symbol) const {
  const Symbol* found = program_.findSymbol(symbol);
  if (found == nullptr)
    FAIL("no symbol " << symbol);
  return found->value;
}

unsigned Rig::call(const std::string& routine, uint8_t a, uint8_t y) {
  constexpr uint64_t kMostCycles = 50'000'000;
  Registers& registers = machine.registers();
  registers.a = a;
  registers.y = y;
  machine.call(valueOf(routine));
  if (machine.run(machine.cycles() + kMostCycles) != Stop::Returned)
    FAIL(routine << " did not return");
  return registers.flag(Registers::C) ? registers.a : 0;
}

void Rig::put(uint16_t address, const std::string& bytes) {
  for (char byte : bytes)
    machine.poke(address++, byte);
}

std::string Rig::get(uint16_t address, size_t count) const {
  std::string bytes;
  while (bytes.size() < count)
    bytes += static_cast<char>(machine.peek(address++));
  return bytes;
}

} // namespace nibproof::test
