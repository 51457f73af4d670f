// How a controller and its drives are set up. MachineConfig explains each field.
#pragma once

#include "verifier/media/disk.h"

namespace nibproof::machine {

struct ControllerConfig {
  unsigned drive = 0; ///< 0 or 1: the one that is selected.
  std::optional<media::Disk> disk;
  std::optional<media::Disk> otherDisk;
  bool blankDisks = true;
  unsigned position = 0;
  double speedPercent = 0;
  uint64_t seed = 0;
  bool tickByTick = false;
};

} // namespace nibproof::machine
