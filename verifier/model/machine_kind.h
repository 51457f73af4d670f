// The Apple II models that `--machine` names.
#pragma once

#include "asm/isa/isa.h"

#include <array>

namespace nibproof {

enum class MachineKind : uint8_t { IIPlus, IIe, IIeEnhanced, IIgs };

/// Indexed by MachineKind.
inline constexpr std::array<std::string_view, 4> kMachineNames = {"ii+", "iie", "iie-enhanced", "iigs"};

constexpr std::string_view machineName(MachineKind machine) {
  return kMachineNames[static_cast<unsigned>(machine)];
}

constexpr Cpu cpuOf(MachineKind machine) {
  if (machine == MachineKind::IIgs)
    return Cpu::W65816;
  return machine == MachineKind::IIeEnhanced ? Cpu::Cmos65C02 : Cpu::Nmos6502;
}

} // namespace nibproof
