// Trie against std::map.
#include "tests/domain/dice.h"
#include "tests/support/catch.h"
#include "verifier/prover/domain/trie.h"

#include <map>
#include <vector>

namespace nibproof::test {
namespace {

/// Some share a leaf, some only a branch, and some only the root.
constexpr uint32_t kIndexes[] = {0x0000, 0x0001, 0x000F, 0x0010, 0x00F1, 0x0100,
                                 0x0F01, 0x1000, 0x1001, 0x8421, 0xFFFE, 0xFFFF};

struct Twin {
  prover::Trie<unsigned, 4> trie;
  std::map<uint32_t, unsigned> map;

  unsigned expected(uint32_t index) const { return map.contains(index) ? map.at(index) : 0; }
  void set(uint32_t index, unsigned value) {
    trie.set(index, value);
    map[index] = value;
  }
  bool agrees() const {
    for (uint32_t index : kIndexes)
      if (trie.get(index) != expected(index))
        return false;
    return true;
  }
};

/// Tries that were copied from each other and written to in turn, so that they share some parts.
std::vector<Twin> family(uint64_t seed) {
  Dice dice{seed};
  std::vector<Twin> twins(4);
  for (unsigned steps = dice.below(60); steps > 0; --steps) {
    Twin& twin = twins[dice.below(twins.size())];
    const uint32_t index = kIndexes[dice.below(std::size(kIndexes))];
    if (dice.below(5) == 0)
      twin = twins[dice.below(twins.size())];
    else
      twin.set(index, dice.below(4));
  }
  return twins;
}

/// An index and the element of each side.
using Calls = std::vector<std::array<uint32_t, 3>>;

TEST_CASE("a trie holds what was set in it, whatever is done to its copies") {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    for (const Twin& twin : family(seed))
      REQUIRE(twin.agrees());
  }
}

TEST_CASE("a copy is equal until it is written to") {
  Twin first;
  first.set(0x1234, 1);
  Twin second = first;
  CHECK((second.trie == first.trie));
  second.set(0x1235, 2);
  CHECK(!(second.trie == first.trie));
  CHECK(first.trie.get(0x1235) == 0);
}

TEST_CASE("differences visits just the elements that differ, in order") {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const std::vector<Twin> twins = family(seed);
    Calls expected;
    for (uint32_t index : kIndexes)
      if (twins[0].expected(index) != twins[1].expected(index))
        expected.push_back({index, twins[0].expected(index), twins[1].expected(index)});
    Calls calls;
    twins[0].trie.differences(twins[1].trie, [&](uint32_t index, unsigned mine, unsigned theirs) {
      calls.push_back({index, mine, theirs});
    });
    REQUIRE(calls == expected);
  }
}

TEST_CASE("keepCommon keeps what both have, merges where they differ, and spares the copies") {
  const auto merged = [](unsigned mine, unsigned theirs) { return mine == 3 ? 0 : mine * 10 + theirs; };
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::vector<Twin> twins = family(seed);
    Calls expected;
    for (auto& [index, mine] : twins[0].map) {
      const unsigned theirs = twins[1].expected(index);
      if (mine == 0 || theirs == 0) {
        mine = 0;
      } else if (mine != theirs) {
        expected.push_back({index, mine, theirs});
        mine = merged(mine, theirs);
      }
    }
    Calls calls;
    twins[0].trie.keepCommon(twins[1].trie, [&](uint32_t index, unsigned mine, unsigned theirs) {
      calls.push_back({index, mine, theirs});
      return merged(mine, theirs);
    });
    REQUIRE(calls == expected);
    for (const Twin& twin : twins)
      REQUIRE(twin.agrees());
  }
}

} // namespace
} // namespace nibproof::test
