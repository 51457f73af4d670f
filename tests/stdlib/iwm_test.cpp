// The 3.5 routines, beyond what stdlib/nibproof.toml can say.
#include "asm/dialect/assemble.h"
#include "tests/stdlib/rig.h"
#include "tests/support/images.h"
#include "tests/support/paths.h"
#include "verifier/media/gcr.h"

using namespace nibproof;
using namespace nibproof::machine;
using namespace nibproof::media;
using namespace nibproof::test;

namespace {

constexpr uint16_t kBlockBuffer = 0x40F1;

Rig library() {
  MachineConfig config;
  config.kind = MachineKind::IIgs;
  Rig rig(assembler::assemble(projectPath("stdlib/selftest/iigs.s"), {}), std::move(config));
  rig.put(rig.valueOf("BUFPTR"), {static_cast<char>(kBlockBuffer & 0xFF), kBlockBuffer >> 8});
  return rig;
}

} // namespace

TEST_CASE("WRITE35 keeps up over many pages, and reports it when it cannot") {
  std::string nibbles = randomBytes(3000, 1);
  for (char& nibble : nibbles)
    nibble = static_cast<char>(sixBitNibble(nibble));
  const bool slow = GENERATE(false, true);
  Rig rig = library();
  rig.put(kBlockBuffer, nibbles);
  REQUIRE(rig.call("OPEN35", 1) == 0);
  if (slow)
    rig.machine.poke(rig.valueOf("CYAREG"), 0);
  CHECK(rig.call("WRITE35", 0, 1) == (slow ? rig.valueOf("ERRLATE") : 0));
  CHECK(!rig.machine.q7());
  REQUIRE(rig.machine.bursts().size() == 1);
  const Burst& burst = rig.machine.bursts().front();
  CHECK(burst.position == threeInchPosition(0, 1));
  CHECK((std::string(burst.nibbles.begin(), burst.nibbles.end()) == nibbles) == !slow);
}

TEST_CASE("CLOSE35 restores the IIgs's registers and keeps the error") {
  Rig rig = library();
  const std::pair<const char*, uint8_t> before[] = {{"SLTROMSEL", 0x40}, {"DISKREG", 0x00}, {"CYAREG", 0x04}};
  for (const auto& [name, value] : before)
    rig.machine.poke(rig.valueOf(name), value);
  REQUIRE(rig.call("OPEN35", 2) == 0);
  for (const auto& [name, value] : before)
    CHECK(rig.machine.peek(rig.valueOf(name)) != value);
  const unsigned error = rig.call("SEEK35", 80);
  CHECK(rig.call("CLOSE35", error) == rig.valueOf("ERRRANGE"));
  for (const auto& [name, value] : before)
    CHECK(rig.machine.peek(rig.valueOf(name)) == value);
}

TEST_CASE("a drive that stops answering gives an error, not a hang") {
  Rig rig = library();
  REQUIRE(rig.call("OPEN35", 1) == 0);
  rig.call("CONT35", rig.valueOf("DO35EJECT"));
  CHECK(rig.call("SEEK35", 5) == rig.valueOf("ERRNODISK"));
}
