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

  /// The cells at the load addresses.
  llvm::BitVector images() const;
};

Installed install(const Program& program, const spec::CheckSpec& spec, Cpu cpu);

} // namespace nibproof::prover
