// Seeded choices for property tests.
#pragma once

#include "support/random.h"

namespace nibproof::test {

struct Dice {
  uint64_t seed = 0;

  unsigned below(unsigned limit) { return nextRandom(seed) % limit; }
};

} // namespace nibproof::test
