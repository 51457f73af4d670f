// What the prover's work costs against the budget. The unit is a step: about the time and the memory of one
// plain instruction. Counting steps, not seconds, makes a verdict the same on every machine.
#pragma once

#include <cstdint>

namespace nibproof::prover {

/// `steps` for each `per` things done.
struct Price {
  uint32_t steps = 1;
  uint32_t per = 1;
};

/// The whole price list.
namespace price {
inline constexpr Price kInstruction{1};
inline constexpr Price kFork{8};        ///< Copying a state.
inline constexpr Price kFrame{8};       ///< Entering a subroutine by a new chain of calls.
inline constexpr Price kAttempt{2'000}; ///< Setting up an exploration.
inline constexpr Price kTable{24};      ///< A new function of one variable.
inline constexpr Price kSet{8};         ///< A new set of bytes, or a pass over one.
inline constexpr Price kVariable{3};
inline constexpr Price kEvaluation{1, 16}; ///< One entry of a table.
inline constexpr Price kAddressSum{1, 32};
inline constexpr Price kPage{16};         ///< A pass over the addresses of one page.
inline constexpr Price kItem{1};          ///< Looking at one cell, or keeping one small thing.
inline constexpr Price kChange{2};        ///< Keeping a value together with where it came from.
inline constexpr Price kLookup{4};        ///< Finding or making an entry in a map.
inline constexpr Price kComparison{1, 8}; ///< One entry of a list that is searched.
} // namespace price

class Effort {
public:
  void spend(Price price, uint64_t count = 1) { steps_ += count * price.steps / price.per; }
  uint64_t steps() const { return steps_; }

private:
  uint64_t steps_ = 0;
};

} // namespace nibproof::prover
