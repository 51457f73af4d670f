// One concrete case of a routine's inputs.
#pragma once

#include "verifier/model/fact.h"

#include <map>
#include <vector>

namespace nibproof::replay {

struct Scenario {
  uint8_t slot = 0;                          ///< Of the controller.
  std::map<Fact::Target, uint8_t> registers; ///< And flags and switches.
  std::map<uint16_t, uint8_t> cells;
  /// What a call that is not followed leaves in registers and flags, by the call's address.
  std::map<uint16_t, std::map<Fact::Target, uint8_t>> returned;
  /// It needs a value that the program may never get, so a fault that it shows is no violation.
  bool guessed = false;
  bool writeProtected = false;
  bool readsDisk = false;       ///< The disk is a formatted one, not a blank.
  bool thirteenSectors = false; ///< In that format.
  std::vector<uint8_t> nibbles; ///< What the path expects to read.
  bool ownTrack = false;        ///< The track holds `nibbles` in place of sectors.

  /// As facts that `run --set` accepts; neighbouring cells with one value make one fact.
  std::vector<Fact> facts() const;
  bool operator==(const Scenario&) const = default;
};

} // namespace nibproof::replay
