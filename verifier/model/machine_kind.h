// The Apple II models that `--machine` names.
#pragma once

#include "asm/isa/isa.h"

#include <array>

namespace nibproof {

/// IIeWithIwm has an IWM card, such as the UniDisk 3.5's, in place of a Disk II's.
enum class MachineKind : uint8_t { IIPlus, IIe, IIeEnhanced, IIgs, IIeWithIwm, IIc };

/// Indexed by MachineKind.
inline constexpr std::array<std::string_view, 6> kMachineNames = {"ii+",  "iie",     "iie-enhanced",
                                                                  "iigs", "iie-iwm", "iic"};

constexpr bool hasIwm(MachineKind machine) { return machine >= MachineKind::IIgs; }

constexpr std::string_view machineName(MachineKind machine) {
  return kMachineNames[static_cast<unsigned>(machine)];
}

constexpr Cpu cpuOf(MachineKind machine) {
  if (machine == MachineKind::IIgs)
    return Cpu::W65816;
  return machine == MachineKind::IIeEnhanced || machine == MachineKind::IIc ? Cpu::Cmos65C02 : Cpu::Nmos6502;
}

} // namespace nibproof
