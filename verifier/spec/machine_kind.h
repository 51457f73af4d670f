// The Apple II models that `--machine` names.
#pragma once

#include "asm/isa/isa.h"

namespace nibproof {

enum class MachineKind : uint8_t { IIPlus, IIe, IIeEnhanced, IIgs };

constexpr Cpu cpuOf(MachineKind machine) {
  if (machine == MachineKind::IIgs)
    return Cpu::W65816;
  return machine == MachineKind::IIeEnhanced ? Cpu::Cmos65C02 : Cpu::Nmos6502;
}

} // namespace nibproof
