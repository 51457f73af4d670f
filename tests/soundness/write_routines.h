// Seeded write routines and one-step mutants of them, with inputs few enough to run every one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace nibproof::test {

struct GeneratedRoutine {
  /// The two input cells. All else that the routine can see is fixed by facts in its source.
  static constexpr uint16_t kFirst = 0x10;
  static constexpr uint16_t kSecond = 0x11;

  std::string source;
  unsigned slots[2] = {}; ///< First and last, as are the next two.
  unsigned firsts[2] = {};
  unsigned seconds[2] = {};
};

/// An odd seed gives a mutant of the routine of the even seed below it.
GeneratedRoutine generateRoutine(uint64_t seed);

} // namespace nibproof::test
