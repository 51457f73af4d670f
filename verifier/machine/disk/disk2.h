// The Disk II card, whose one register is the sequencer's latch (Sather, Understanding the Apple IIe).
#pragma once

#include "verifier/machine/disk/controller.h"

namespace nibproof::machine {

class DiskII final : public Controller {
public:
  explicit DiskII(ControllerConfig config) : Controller(config) { preset(Switch::Motor, true, {}); }

private:
  uint8_t registerValue() override { return sequencer_.latch; }
};

} // namespace nibproof::machine
