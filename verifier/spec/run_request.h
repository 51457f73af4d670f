// One run in the machine as the user asked for it: the flags of `nibproof run`, or a [[run]] table.
// Nothing here is resolved yet, since labels need the Program. Each comment starts with the TOML key,
// which is also the flag's name.
#pragma once

#include "verifier/spec/setting.h"

#include <optional>
#include <string>
#include <vector>

namespace nibproof::spec {

/// One `key = value` of an inline table.
struct KeyedSetting {
  Setting key;
  Setting value;
};

/// The `expect` table. BYTES is hex ("D5 AA 96"), a file ("@data.bin"), or what a stretch of memory
/// holds when the run ends ("[BUF..BUF+255]").
struct Expectations {
  std::optional<Setting> track;         ///< track = 17, or 17.25
  std::optional<Setting> cycles;        ///< cycles = 670197, or "60..70"
  std::vector<KeyedSetting> registers;  ///< registers = { A = "$FF", X = "slot*16", C = 0, Y = "1..9" }
  std::vector<KeyedSetting> memory;     ///< memory = { "BUF+2" = BYTES }
  std::vector<KeyedSetting> sectors;    ///< sectors = { "17/3" = BYTES }: track/physical sector, or a block
  std::optional<Setting> nibbles;       ///< nibbles = "D5AAAD(..){343}DEAA": re2, over what was written
  std::optional<Setting> output;        ///< output = "DONE": re2, over the text that was printed
  std::optional<Setting> diskUnchanged; ///< disk-unchanged = true; the text is "true" or "false"
};

struct RunRequest {
  Setting name;       ///< name, for reports. Its place is that of the table, even where the text is empty.
  std::string folder; ///< What the paths below are relative to; empty for the current folder.

  std::vector<Setting> entries; ///< entry: called in turn; "WHERE" or "WHERE with FACT; FACT"
  std::vector<Setting> facts;   ///< set
  std::vector<Setting> loads;   ///< load = ["data.bin@BUF"]
  std::vector<Setting> dumps;   ///< dump = ["BUF..BUF+255"]

  std::optional<Setting> machine;   ///< machine
  std::vector<Setting> cpus;        ///< cpu; a table is run once on each
  std::optional<Setting> slot;      ///< slot
  std::optional<Setting> seed;      ///< seed
  std::optional<Setting> maxCycles; ///< max-cycles

  std::optional<Setting> drive;    ///< drive: 1 or 2, the one that is selected and holds `disk`
  std::optional<Setting> disk;     ///< disk
  std::optional<Setting> other;    ///< other-disk: an image for the other drive
  std::optional<Setting> blank;    ///< blank: "5.25" or "3.5", the kind of disk made when there is no image
  std::optional<Setting> saveDisk; ///< save-disk
  std::optional<Setting> track;    ///< track: where the head starts
  std::optional<Setting> speed;    ///< speed: percent fast, or slow if negative
  bool formatted = false;          ///< formatted: with no image, a disk of zeroed sectors
  bool noDisk = false;             ///< no-disk
  bool writeProtect = false;       ///< write-protect

  Expectations expect;
};

} // namespace nibproof::spec
