// Code that a program copies to where it runs. A source shows it only at its run address, and a binary only
// at its load address, so the other half is added here, once an exploration has seen the copy being made.
#pragma once

#include "verifier/spec/problem.h"

namespace nibproof::prover {

struct Installation {
  uint16_t from = 0;
  uint16_t to = 0;
  uint32_t size = 0;
};

struct Installed {
  Program program; ///< With both halves.
  std::vector<Installation> parts;
  std::vector<Installation> unseen; ///< Those that a debug file tells of, but no exploration saw being made.
  llvm::BitVector leftOut{kAddresses}; ///< The cells of `parts` that the copy does not get to.
  std::set<uint16_t> copiers;          ///< The stores that put `parts` in place.

  /// Whether the program is a binary, in which an installer sees the bytes at their load addresses.
  bool isBinary() const { return program.statements.empty() || !program.loadImages.empty(); }

  /// The cells at the load addresses.
  llvm::BitVector images() const;
};

Installed install(const Program& program, const spec::CheckSpec& spec, Cpu cpu);

} // namespace nibproof::prover
