// Small programs for the machine's tests.
#pragma once

#include "asm/dialect/assemble.h"
#include "support/hex.h"
#include "tests/support/catch.h"
#include "verifier/machine/machine.h"

namespace nibproof::test {

/// Merlin source at $0800, in which a semicolon ends a line.
inline Program programOf(std::string text) {
  for (char& character : text)
    character = character == ';' ? '\n' : character;
  Assembly assembly = assembler::assembleText(" XC\n XC\n MX %11\n ORG $800\n" + text + "\n");
  INFO(formatDiagnostics(assembly.diagnostics));
  REQUIRE(assembly.ok());
  return std::move(assembly.program);
}

inline machine::Machine machineFor(const std::string& text, machine::MachineConfig config = {}) {
  machine::Machine machine(std::move(config));
  machine.load(programOf(text));
  machine.call(0x800);
  return machine;
}

inline void runToReturn(machine::Machine& machine) {
  REQUIRE(machine.run(20'000'000) == machine::Stop::Returned);
  machine.finish();
}

/// Runs the text, with an RTS after it.
inline machine::Machine ran(const std::string& text, machine::MachineConfig config = {}) {
  machine::Machine machine = machineFor(text + "; RTS", std::move(config));
  runToReturn(machine);
  return machine;
}

/// Lines that take exactly this many cycles, which may not be 1.
inline std::string delay(unsigned cycles) {
  std::string text = cycles % 2 != 0 ? "; BIT $00" : "";
  for (unsigned spent = cycles % 2 * 3; spent < cycles; spent += 2)
    text += "; NOP";
  return text;
}

/// Writes the nibbles, 32 cycles each.
inline std::string writing(const std::vector<uint8_t>& nibbles) {
  std::string text = "; LDA $C08D,X; LDA $C08E,X";
  for (size_t i = 0; i < nibbles.size(); ++i)
    text += "; LDA #" + hexByte(nibbles[i]) + (i == 0 ? "; STA $C08F,X" : "; STA $C08D,X") + "; ORA $C08C,X" +
            delay(21);
  return text + delay(3) + "; LDA $C08E,X";
}

inline std::string bitsOf(const std::vector<bool>& cells) {
  std::string text;
  for (bool cell : cells)
    text += cell ? '1' : '0';
  return text;
}

inline std::vector<uint8_t> memoryOf(const machine::Machine& machine, unsigned first, unsigned count) {
  std::vector<uint8_t> bytes;
  for (unsigned address = first; address < first + count; ++address)
    bytes.push_back(machine.peek(address));
  return bytes;
}

} // namespace nibproof::test
