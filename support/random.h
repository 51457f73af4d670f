// Seeded numbers that are the same on every platform.
#pragma once

#include <cstdint>

namespace nibproof {

/// SplitMix64.
constexpr uint64_t nextRandom(uint64_t& state) {
  uint64_t value = state += 0x9E3779B97F4A7C15;
  value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
  value = (value ^ value >> 27) * 0x94D049BB133111EB;
  return value ^ value >> 31;
}

} // namespace nibproof
