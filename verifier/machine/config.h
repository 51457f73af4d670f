// How the machine and its drives are set up.
#pragma once

#include "verifier/media/disk.h"
#include "verifier/model/apple2.h"
#include "verifier/model/machine_kind.h"

namespace nibproof::machine {

struct MachineConfig {
  MachineKind kind = MachineKind::IIe; ///< On a IIgs the controller is an IWM, whatever the slot.
  std::optional<Cpu> cpu;              ///< The machine's own if not given.
  unsigned slot = kDefaultSlot;
  unsigned drive = 0; ///< 0 or 1: the one that is selected.
  /// For the selected drive. A 3.5 disk needs a IIgs, which then starts as under the fact `IWM = $0F`.
  std::optional<media::Disk> disk;
  std::optional<media::Disk> otherDisk; ///< For the drive with the other number.
  bool blankDisks = true;  ///< Each remaining drive, 5.25 and 3.5, holds a blank disk, or else none.
  unsigned position = 0;   ///< Of the selected drive's head, as Disk counts.
  double speedPercent = 0; ///< How much too fast the drives turn.
  uint64_t seed = 0;       ///< For noise, the disk's first angle, and facts that allow several values.
  bool tickByTick = false; ///< Takes no short cut; the outcome is the same.
};

} // namespace nibproof::machine
