#include "verifier/spec/parse.h"

#include "verifier/spec/scanner.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::spec {

llvm::Expected<uint64_t> parseNumber(const Setting& text, uint64_t least, uint64_t most) {
  Scanner scanner(text);
  return scanner.finish(scanner.number(least, most, "this setting"));
}

llvm::Expected<Range> parseNumberRange(const Setting& text, uint64_t most) {
  Scanner scanner(text);
  return scanner.finish(scanner.range(0, most, "this setting"));
}

llvm::Expected<uint16_t> parseWhere(const Setting& text, const Program& program) {
  Scanner scanner(text, &program);
  return scanner.finish(scanner.address());
}

llvm::Expected<Range> parseAddressRange(const Setting& text, const Program& program) {
  Scanner scanner(text, &program);
  return scanner.finish(scanner.range(0, 0xFFFF, "an address"));
}

llvm::Expected<MachineKind> parseMachine(const Setting& text) {
  Scanner scanner(text);
  return scanner.finish(static_cast<MachineKind>(scanner.choice(kMachineNames, "machine")));
}

llvm::Error addCpus(const Setting& text, std::vector<Cpu>& cpus) {
  const std::array names = {cpuName(Cpu::Nmos6502), cpuName(Cpu::Cmos65C02), cpuName(Cpu::W65816)};
  Scanner scanner(text);
  do {
    const auto cpu = static_cast<Cpu>(scanner.choice(names, "CPU"));
    if (!llvm::is_contained(cpus, cpu))
      cpus.push_back(cpu);
  } while (scanner.accept(","));
  return scanner.finish();
}

llvm::Expected<Dialect> parseDialect(const Setting& text) {
  if (const std::optional<Dialect> dialect = nibproof::parseDialect(std::string_view(text.text)))
    return *dialect;
  Scanner scanner(text);
  return scanner.finish(static_cast<Dialect>(scanner.choice(kDialectNames, "dialect")));
}

} // namespace nibproof::spec
