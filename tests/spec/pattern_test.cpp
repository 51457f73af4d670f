// The automaton of a `writes` claim, held against re2.
#include "support/hex.h"
#include "tests/support/catch.h"
#include "verifier/spec/nibble_pattern.h"
#include "verifier/spec/scanner.h"

#include <llvm/ADT/STLExtras.h>
#include <re2/re2.h>

#include <random>

using namespace nibproof;
using namespace nibproof::spec;

namespace {

llvm::Expected<NibblePattern> compiled(const std::string& text) {
  const Setting setting = flagSetting("--writes", text);
  Scanner scanner(setting);
  return scanner.finish(readNibblePattern(scanner, text.size()));
}

bool accepts(const NibblePattern& pattern, const std::vector<uint8_t>& nibbles) {
  const NibblePattern::State* state = pattern.states.data();
  for (uint8_t nibble : nibbles) {
    const auto* step =
        llvm::find_if(state->steps, [&](const auto& each) { return each.nibbles.contains(nibble); });
    if (step == state->steps.end())
      return false;
    state = &pattern.states[step->next];
  }
  return state->mayEnd;
}

std::string randomPattern(std::mt19937& random, unsigned depth) {
  constexpr std::array kAtoms = {"FF", "D5", "AA", "..", "[AD][5A]", "[^F].", "<4and4>", "<6and2>", "F{2}"};
  constexpr std::array kRepeats = {"", "", "*", "+", "?", "{2}", "{1,3}", "{2,}"};
  std::string text;
  for (unsigned count = 1 + random() % 3; count > 0; --count) {
    const std::string inner = depth == 0 || random() % 2 == 0
                                  ? kAtoms[random() % kAtoms.size()]
                                  : randomPattern(random, depth - 1) + "|" + randomPattern(random, depth - 1);
    text += "(" + inner + ")" + kRepeats[random() % kRepeats.size()];
  }
  return text;
}

} // namespace

TEST_CASE("a pattern matches the bursts that re2 does") {
  constexpr std::array<uint8_t, 5> kNibbles = {0xFF, 0xD5, 0xAA, 0x96, 0x00};
  std::mt19937 random(1);
  unsigned matches = 0;
  for (int turn = 0; turn < 200; ++turn) {
    const std::string text = randomPattern(random, 1);
    const NibblePattern pattern = llvm::cantFail(compiled(text));
    const RE2 judge(withCodesSpeltOut(text));
    for (int burst = 0; burst < 40; ++burst) {
      std::vector<uint8_t> nibbles(random() % 6);
      for (uint8_t& nibble : nibbles)
        nibble = kNibbles[random() % kNibbles.size()];
      INFO(text << " on " << hexBytes(nibbles));
      const bool matched = RE2::FullMatch(hexBytes(nibbles), judge);
      REQUIRE(accepts(pattern, nibbles) == matched);
      matches += matched ? 1 : 0;
    }
  }
  CHECK(matches > 500);
}

TEST_CASE("a pattern takes counts as a report writes them") {
  const NibblePattern pattern = llvm::cantFail(compiled("^ff*2-3 <5and3>*1+ ..*1$"));
  CHECK(accepts(pattern, {0xFF, 0xFF, 0xAB, 0x00}));
  CHECK(!accepts(pattern, {0xFF, 0xAB, 0x00}));
  CHECK(!accepts(pattern, {0xFF, 0xFF, 0x96, 0x00}));
}

TEST_CASE("a pattern that cannot be proved is refused with the reason") {
  for (const auto& [text, reason] : {std::pair{"(..)\\1", "back-reference"},
                                     {"(?=FF)", "cannot be proved"},
                                     {"FF{2}", "(FF){5}"},
                                     {"F<6and2>F", "whole nibble"},
                                     {"(..)*FF(..){40}", "too ambiguous"},
                                     {"((FF){9999}){9999}", "too long"},
                                     {"$D5", "without '$'"},
                                     {"(FF", "expected ')'"},
                                     {"", "expected a pattern"}}) {
    llvm::Expected<NibblePattern> pattern = compiled(text);
    REQUIRE(!pattern);
    CHECK_THAT(llvm::toString(pattern.takeError()), Catch::Contains(reason));
  }
}
