// The assembler beside Debian's acme and 64tass, on one generated program in each one's syntax.
#include "tests/bench/bench.h"

#include "support/hex.h"

#include <random>
#include <stdexcept>

namespace nibproof::bench {
namespace {

struct Spelling {
  const char* origin;
  const char* localPrefix;
  const char* accumulator;
  const char* zone; ///< What starts a new stretch of local labels, besides the global label.
};

constexpr Spelling kMerlin{"         ORG $0200\n", ":", "", ""};
constexpr Spelling kAcme{"         * = $0200\n", ".", "", "         !zone\n"};
constexpr Spelling kTass{"         * = $0200\n", "_", " a", ""};

constexpr int kLargeProgram = 30'000;
constexpr int kInstructionsALabel = 10;
constexpr int kLabelsARoutine = 5;

/// A label on every tenth instruction. With `locals`, four labels in five are local. Every 30,000
/// instructions start again at the origin, since they all but fill the memory.
std::string program(int instructions, const Spelling& spelling, bool locals) {
  std::mt19937 random(1);
  const int labels = instructions / kInstructionsALabel;
  const auto label = [&](int number) {
    const int step = number % kLabelsARoutine;
    return locals && step != 0 ? spelling.localPrefix + ("step" + std::to_string(step))
                               : "Label" + std::to_string(number);
  };
  const auto pick = [&](std::initializer_list<const char*> choices) {
    return std::string(choices.begin()[random() % choices.size()]);
  };
  const auto routine = [&] {
    return label(static_cast<int>(random() % labels) / kLabelsARoutine * kLabelsARoutine);
  };

  std::string text = "pointer  = $06\n";
  for (int index = 0; index < instructions; ++index) {
    const int number = index / kInstructionsALabel;
    const bool lastOfRoutine = number % kLabelsARoutine == kLabelsARoutine - 1 || number + 1 == labels;
    if (index % kLargeProgram == 0)
      text += spelling.origin;
    if (locals && index % (kInstructionsALabel * kLabelsARoutine) == 0)
      text += spelling.zone;
    std::string line = index % kInstructionsALabel == 0 ? label(number) : "";
    line.resize(std::max<size_t>(line.size() + 1, 9), ' ');
    const auto append = [&](const std::string& op, const auto& operand) { line += op + operand(); };
    const auto byte = [&] { return hexByte(static_cast<uint8_t>(random())); };
    // clang-format off
    switch (random() % 10) {
    case 0: case 1: line += pick({"inx", "dey", "clc", "pha", "pla", "tax"}); break;
    case 2: line += pick({"asl", "ror"}) + spelling.accumulator; break;
    case 3: append(pick({"lda #", "cmp #", "ldx #", "and #"}), byte); break;
    case 4: append(pick({"sta ", "inc ", "adc "}), byte); break;
    case 5: line += pick({"lda (pointer),y", "sta pointer+1"}); break;
    case 6: append(pick({"lda #<", "ldy #>"}), routine); break;
    case 7: append(pick({"bne ", "bcc "}), [&] { return label(lastOfRoutine ? number : number + static_cast<int>(random() % 2)); }); break;
    case 8: append(pick({"jsr ", "jmp "}), routine); break;
    default: append(pick({"lda ", "sta "}), [&] { return routine() + ",x"; }); break;
    }
    // clang-format on
    text += line + (index % 4 == 0 ? " ; what this line is for\n" : "\n");
  }
  return text;
}

Command ours(const std::string& source) { return nibproof({"asm", source, "-o", "nibproof.bin"}); }

/// Ours, acme's and 64tass's times, once their bytes are seen to be the same.
std::vector<Timing> race(Bench& bench, int instructions, bool locals) {
  auto timings = bench.compare({ours(bench.write("merlin.s", program(instructions, kMerlin, locals))),
                                {{"acme", "-f", "plain", "-o", "acme.bin",
                                  bench.write("acme.s", program(instructions, kAcme, locals))}},
                                {{"64tass", "-q", "-b", "-o", "64tass.bin",
                                  bench.write("64tass.s", program(instructions, kTass, locals))}}});
  if (bench.read("nibproof.bin") != bench.read("acme.bin") ||
      bench.read("nibproof.bin") != bench.read("64tass.bin"))
    throw std::runtime_error("the three assemblers made different bytes");
  Bench::report("nibproof", timings[0].milliseconds, "ms");
  Bench::report("acme", timings[1].milliseconds, "ms");
  Bench::report("64tass", timings[2].milliseconds, "ms");
  return timings;
}

template <bool kLocals>
void large(Bench& bench) {
  const auto timings = race(bench, kLargeProgram, kLocals);
  Bench::report("nibproof / the faster peer",
                timings[0].milliseconds / std::min(timings[1].milliseconds, timings[2].milliseconds), "",
                AtMost{0.7});
}

const Case globalLabels("asm/30000-instructions-global-labels", large<false>);
const Case localLabels("asm/30000-instructions-local-labels", large<true>);

const Case small("asm/20-lines", [](Bench& bench) {
  const auto timings = race(bench, 20, false);
  Bench::report("nibproof / acme", timings[0].milliseconds / timings[1].milliseconds, "", AtMost{1.5});
});

const Case growth("asm/ten-times-the-lines", [](Bench& bench) {
  const auto timings =
      bench.compare({ours(bench.write("once.s", program(kLargeProgram, kMerlin, false))),
                     ours(bench.write("tenfold.s", program(10 * kLargeProgram, kMerlin, false)))});
  Bench::report("300,000 instructions", timings[1].milliseconds, "ms");
  Bench::report("their peak memory", timings[1].peakMegabytes, "MB");
  Bench::report("time / that of 30,000", timings[1].milliseconds / timings[0].milliseconds, "", AtMost{12});
  Bench::report("memory / that of 30,000", timings[1].peakMegabytes / timings[0].peakMegabytes, "",
                AtMost{12});
});

const Case runaway("asm/runaway-sources", [](Bench& bench) {
  bench.write("self.s", " PUT SELF\n PUT SELF\n");
  for (const auto& [what, source] :
       {std::pair{"a macro that calls itself", "M MAC\n M\n M\n <<<\n M\n"},
        {"a macro whose argument doubles", "M MAC\n M ]1]1\n <<<\n M 1\n"},
        {"a file that includes itself", " PUT SELF\n"},
        {"a billion turns of LUP", "]N = 0\n LUP 32000\n LUP 32000\n]N = ]N+1\n --^\n --^\n"},
        {"a billion labels", "M MAC\nL\n <<<\n LUP 32000\n LUP 32000\n M\n --^\n --^\n"}})
    Bench::report(what, bench.time(nibproof({"asm", bench.write("runaway.s", source)}, 2)).milliseconds, "ms",
                  AtMost{1000});
});

} // namespace
} // namespace nibproof::bench
