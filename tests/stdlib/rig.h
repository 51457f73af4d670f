// A program in the machine, whose routines a test calls by name.
#pragma once

#include "asm/dialect/assemble.h"
#include "tests/support/catch.h"
#include "verifier/machine/machine.h"

#include <string>

namespace nibproof::test {

/// The first diagnostic, or an empty string if it assembled.
std::string firstError(const Assembly& assembly);

class Rig {
public:
  Rig(const Assembly& assembly, machine::MachineConfig config);

  uint16_t valueOf(const std::string& symbol) const;
  /// Calls the routine and gives the error code that it returns in A, or 0 if C is clear.
  unsigned call(const std::string& routine, uint8_t a = 0, uint8_t y = 0);

  void put(uint16_t address, const std::string& bytes);
  std::string get(uint16_t address, size_t count) const;

  machine::Machine machine;

private:
  Program program_;
};

} // namespace nibproof::test
