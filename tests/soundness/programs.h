// Seeded programs of several kinds, each right but for a flaw that one pair of its two inputs may set off.
#pragma once

#include "asm/isa/isa.h"
#include "verifier/model/machine_kind.h"

#include <string>
#include <vector>

namespace nibproof::test {

struct GeneratedProgram {
  enum class Kind : uint8_t { Reader, Seek, TwoCards, IwmWriter, Routines, Driver };

  /// The two input cells, each of which takes kValues values from its least.
  static constexpr uint16_t kFirst = 0x10;
  static constexpr uint16_t kSecond = 0x11;
  static constexpr unsigned kValues = 3;
  static constexpr uint16_t kBuffer = 0x2000; ///< Where a reader puts its nibbles.

  Kind kind = Kind::Reader;
  std::string source;
  Cpu cpu = Cpu::Nmos6502;
  MachineKind machine = MachineKind::IIe;
  unsigned slot = 0;
  unsigned leastFirst = 0;
  unsigned leastSecond = 0;
  /// The orders in which a user may call its routines.
  std::vector<std::vector<std::string>> sessions{{"MAIN"}};
  unsigned count = 0; ///< Of the nibbles that it reads or writes each time, or of its steps.
};

GeneratedProgram generateProgram(GeneratedProgram::Kind kind, uint64_t seed);

} // namespace nibproof::test
