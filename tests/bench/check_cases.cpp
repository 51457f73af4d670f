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

const Case writer("check/sector-writer", [](Bench& bench) {
  bench.report("time", bench.time(nibproof({"check", sectorWriter()})).milliseconds, "ms", AtMost{50});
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
