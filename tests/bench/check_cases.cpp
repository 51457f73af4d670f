// The prover: whole `check` processes, with every slot and the confirming runs.
#include "tests/bench/bench.h"
#include "tests/support/paths.h"

#include <stdexcept>

namespace nibproof::bench {
namespace {

std::string sectorWriter() { return test::projectPath("examples/write-sector/write-sector.s"); }

/// One burst of 16,633 stores, as long as a 13-sector formatter's, under two counters in memory.
constexpr const char* kLongBurst = R"( ORG $800
 SEI
 LDA #$F8
 STA $06
 LDA #$41
 STA $07
 LDA $C08D,X
 LDA $C08E,X
 LDA #$FF
 STA $C08F,X
 CMP $C08C,X
 PHA
 PLA
 NOP
 NOP
 NOP
 NOP
 NOP
 BNE FIRST
FIRST JMP STORE
INNER PHA
 PLA
OUTER PHA
 PLA
 NOP
 BIT $06
STORE STA $C08D,X
 CMP $C08C,X
 DEC $06
 BNE INNER
 DEC $07
 BNE OUTER
 LDA $C08E,X
 RTS
)";

/// Each of 256 unknown bytes sets a delay, and the claim keeps every total apart.
constexpr const char* kExplosion = R"( ORG $800
;@ cycles TOP..DONE in 0..100000000
TOP LDY #0
LOOP LDX $2000,Y
BUSY NOP
 DEX
 BNE BUSY
 INY
 BNE LOOP
DONE RTS
)";

/// Stores that each may hit any of 256 cells, whose values then decide the branches.
constexpr const char* kAliases = R"( ORG $800
 LDA $C0EC
 LDA #0
 STA $06
 STA $07
;@ cycles TOP..DONE in 0..100000000
TOP LDY $06
 LDX $2000,Y
 EOR $2100,X
 STA $2000,X
 BMI SKIP
 NOP
SKIP INC $06
 BNE TOP
 INC $07
 BNE TOP
DONE RTS
)";

/// A short write, after calls to that many subroutines that each have a loop, a branch and a variable. As
/// many again are called by nothing.
std::string withUnrelatedCode(unsigned count) {
  std::string calls;
  std::string routines;
  for (unsigned index = 0; index < 2 * count; ++index) {
    const std::string name = "SUB" + std::to_string(index);
    calls += index < count ? " JSR " + name + "\n" : "";
    routines +=
        name +
        " LDY #7\n:SUM ADC $9000,Y\n BCC :NEXT\n INC :COUNT\n:NEXT DEY\n BNE :SUM\n RTS\n:COUNT DFB 0\n";
  }
  return " ORG $800\nMAIN SEI\n" + calls +
         " JSR WRITE\n RTS\n DS \\\nWRITE LDA $C08D,X\n LDA #$D5\n STA $C08F,X\n CMP $C08C,X\n JSR IDLE\n "
         "PHA\n PLA\n NOP\n"
         " LDA #$AA\n STA $C08D,X\n CMP $C08C,X\n JSR IDLE\n JSR IDLE\n LDA $C08E,X\nIDLE RTS\n" +
         routines;
}

const Case writer("check/sector-writer", [](Bench& bench) {
  bench.report("time", bench.time(nibproof({"check", sectorWriter()})).milliseconds, "ms", AtMost{50});
});

const Case claimed("check/writes-claim", [](Bench& bench) {
  const std::string with = test::readFile(sectorWriter());
  std::string without = with;
  without.erase(without.find("@ writes"), 1);
  const std::vector<Timing> timings = bench.compare({nibproof({"check", bench.write("with.s", with)}),
                                                     nibproof({"check", bench.write("without.s", without)})});
  bench.report("with the claim against without", timings[0].milliseconds / timings[1].milliseconds, "times",
               AtMost{1.5});
});

const Case formatter("check/long-burst", [](Bench& bench) {
  const Timing timing = bench.time(nibproof({"check", bench.write("burst.s", kLongBurst)}));
  bench.report("time", timing.milliseconds, "ms", AtMost{1000});
  bench.report("memory", timing.peakMegabytes, "MB", AtMost{200});
});

const Case anyOrigin("check/any-origin", [](Bench& bench) {
  bench.report("time", bench.time(nibproof({"check", sectorWriter(), "--any-origin"}, 1)).milliseconds, "ms",
               AtMost{3000});
});

const Case driver("check/whole-driver", [](Bench& bench) {
  const Timing timing =
      bench.time(nibproof({"check", test::projectPath("examples/whole-disk/whole-disk.s")}));
  bench.report("time", timing.milliseconds, "ms", AtMost{2000});
  bench.report("memory", timing.peakMegabytes, "MB", AtMost{300});
});

const Case unrelated("check/unrelated-code", [](Bench& bench) {
  const std::vector<Timing> timings =
      bench.compare({nibproof({"check", bench.write("small.s", withUnrelatedCode(100))}),
                     nibproof({"check", bench.write("large.s", withUnrelatedCode(1000))})});
  bench.report("100 subroutines", timings[0].milliseconds, "ms");
  bench.report("1,000 subroutines", timings[1].milliseconds, "ms");
  bench.report("time for ten times the code", timings[1].milliseconds / timings[0].milliseconds, "times",
               AtMost{12});
});

const Case explosion("check/explosion", [](Bench& bench) {
  for (const auto& [name, source] : {std::pair{"paths", kExplosion}, {"aliases", kAliases}}) {
    const Timing timing = bench.time(nibproof({"check", bench.write("explosion.s", source)}, 1));
    if (!test::contains(timing.out, "--budget"))
      throw std::runtime_error("the search did not run out: " + timing.out);
    bench.report(std::string(name) + ", time", timing.milliseconds, "ms", AtMost{10'000});
    bench.report(std::string(name) + ", memory", timing.peakMegabytes, "MB", AtMost{1000});
  }
});

} // namespace
} // namespace nibproof::bench
