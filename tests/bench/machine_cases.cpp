// How fast the machine runs while its controller reads or writes.
#include "tests/bench/bench.h"

#include <stdexcept>

namespace nibproof::bench {
namespace {

constexpr double kAppleMegahertz = 1.020484;

/// Runs `body`, which handles 256 nibbles, 4,096 times.
std::string repeated(const std::string& body) {
  return " ORG $800\nAGAIN LDY #0\n" + body + R"(
 INC $00
 BNE AGAIN
 INC $01
 LDA $01
 CMP #16
 BNE AGAIN
 RTS
)";
}

const std::string kNoDisk = R"(
NEXT LDA $2000,X
 BMI NEXT
 STA $1000,Y
 PHA
 PLA
 PHA
 PLA
 INY
 BNE NEXT)";

const std::string kRead = R"(
POLL LDA $C08C,X
 BPL POLL
 STA $1000,Y
 INY
 BNE POLL)";

/// One burst, 32 cycles a nibble.
const std::string kWrite = R"(
 LDA $C08D,X
 LDA $C08E,X
 LDA #$FF
 STA $C08F,X
 ORA $C08C,X
 INY
 BNE NEXT
NEXT PHA
 PLA
 BIT $02
 NOP
 NOP
 TYA
 ORA #$AA
 STA $C08D,X
 ORA $C08C,X
 INY
 BNE NEXT
 LDA $C08E,X)";

const std::string kHandshake = R"(
 LDA $C0ED
 LDA $C0EE
 LDA #$FF
 STA $C0EF
POLL BIT $C0EC
 BPL POLL
 STA $C0ED
 INY
 BNE POLL
 LDA $C0EE)";

/// Millions of cycles a second, for the whole process.
double speedOf(const Timing& timing) {
  const std::string before = "returned after ";
  const size_t at = timing.out.find(before);
  if (at == std::string::npos)
    throw std::runtime_error("the run did not return:\n" + timing.out);
  return std::stod(timing.out.substr(at + before.size())) / timing.milliseconds / 1000;
}

const Case speed("machine/cycles-a-second", [](Bench& bench) {
  const std::string read = bench.write("read.s", repeated(kRead));
  const auto timings = bench.compare(
      {nibproof({"run", bench.write("idle.s", repeated(kNoDisk)), "--no-disk", "--set", "MOTOR = 0"}),
       nibproof({"run", read, "--formatted"}), nibproof({"run", bench.write("write.s", repeated(kWrite))}),
       nibproof({"run", read, "--formatted", "--blank", "3.5"}),
       nibproof({"run", bench.write("handshake.s", repeated(kHandshake)), "--blank", "3.5"})});
  if (!test::contains(timings[2].out, "wrote 255 nibbles on track 0: FF AB AA AB"))
    throw std::runtime_error("the writer wrote something else:\n" + timings[2].out);
  const double slowest = std::min(speedOf(timings[1]), speedOf(timings[2]));
  Bench::report("the processor alone", speedOf(timings[0]), "M/s");
  Bench::report("the sequencer reading", speedOf(timings[1]), "M/s", AtLeast{100});
  Bench::report("the sequencer writing, each burst read back", speedOf(timings[2]), "M/s", AtLeast{100});
  Bench::report("the IWM reading a 3.5 disk", speedOf(timings[3]), "M/s");
  Bench::report("the IWM writing one, each burst read back", speedOf(timings[4]), "M/s");
  Bench::report("the slower sequencer case / the processor alone", slowest / speedOf(timings[0]), "");
  Bench::report("the slower sequencer case / an Apple II", slowest / kAppleMegahertz, "");
});

} // namespace
} // namespace nibproof::bench
