// Parsers for the values of flags and of nibproof.toml's keys.
//
//   Expected<Fact> fact = parseFact(flagSetting("--set", "[BUF+3] = $2A"), program);
//
// Numbers are written $C0, 0xC0, %1100 or 192. Wherever a Program is given, its labels may be used
// too, with + - * / & and parentheses.
#pragma once

#include "asm/program/assembly.h"
#include "verifier/model/fact.h"
#include "verifier/model/machine_kind.h"
#include "verifier/spec/setting.h"

#include <vector>

namespace nibproof::spec {

/// Both ends are included.
struct Range {
  uint64_t first = 0;
  uint64_t last = 0;
};

llvm::Expected<uint64_t> parseNumber(const Setting& text, uint64_t least, uint64_t most);

/// "N", or "LEAST..MOST".
llvm::Expected<Range> parseNumberRange(const Setting& text, uint64_t most);

/// "WRITE", "$300", "WRITE+3"; a local label is named with its global one: "WRITE:LOOP", "WRITE.1".
llvm::Expected<uint16_t> parseWhere(const Setting& text, const Program& program);

/// "BUF..BUF+255", or one address.
llvm::Expected<Range> parseAddressRange(const Setting& text, const Program& program);

llvm::Expected<Fact> parseFact(const Setting& text, const Program& program);

/// A fact in two halves, as in a TOML table: "Y" and "1..9".
llvm::Expected<Fact> parseFact(const Setting& target, const Setting& values, const Program& program);

/// One of kMachineNames.
llvm::Expected<MachineKind> parseMachine(const Setting& text);

/// Reads "6502,65c02", and adds those that `cpus` lacks.
llvm::Error addCpus(const Setting& text, std::vector<Cpu>& cpus);

llvm::Expected<Dialect> parseDialect(const Setting& text);

} // namespace nibproof::spec
