// What the routines of monitor.h do to the registers and print.
#pragma once

#include "verifier/machine/cpu/registers.h"
#include "verifier/model/monitor.h"

#include <string>

namespace nibproof::machine {

/// Does all but the return. Gives the cycles taken, with the RTS and without the caller's JSR.
uint32_t callMonitor(const MonitorRoutine& routine, Registers& registers, std::string& output);

} // namespace nibproof::machine
