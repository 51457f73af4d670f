// A program that is too large to follow from its start, such as a copier with menus and a serial line, is
// proved by parts: each of the largest subroutines that have to do with the disk, from any state. So is what
// only looks like a routine, in the gaps of a binary.
#pragma once

#include "verifier/prover/engine/survey.h"

namespace nibproof::prover {

/// A routine that leads to more instructions than this is a program. DOS 3.3's RWTS has about 700.
inline constexpr unsigned kLargestDriver = 1'500;

struct Parts {
  std::vector<uint16_t> entries;
  /// For each burst that lies in no such subroutine, the instructions that alone lead up to it, from the
  /// first.
  std::vector<std::vector<uint16_t>> preludes;
  llvm::BitVector rest{kAddresses}; ///< The instructions that may run outside them.
  bool restIsTimed = false;         ///< Some of those poll or step.
};

/// Gives nothing if the rest has a claim of its own.
std::optional<Parts> findParts(const Survey& survey, const AddressMap& map, const spec::CheckSpec& spec,
                               uint16_t entry);

} // namespace nibproof::prover
