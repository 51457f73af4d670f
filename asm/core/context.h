// What every part of one pass works with: the line being read, the output and the messages.
#pragma once

#include "asm/core/emitter.h"
#include "asm/core/reporter.h"
#include "asm/core/session.h"
#include "asm/isa/isa.h"

namespace nibproof::assembler {

/// Switches that directives set.
struct Settings {
  Cpu cpu = Cpu::Nmos6502;
  bool sweet16 = false;
  bool wideAccumulator = false;
  bool wideIndex = false;
  bool relocatable = false;                 ///< A linker places the labels, so none counts as page zero.
  uint8_t cpuSteps = 0;                     ///< How often Merlin's XC has come.
  bool highBit = false;                     ///< EDASM's MSB.
  std::optional<uint32_t> cycleTotal;       ///< Merlin's CYC.
  std::optional<std::string> macroLibrary;  ///< EDASM's MACLIB.
  std::optional<int64_t> phaseOffset;       ///< S-C's .PH: the true location less the assembled one.
  std::array<std::string, 3> packingTables; ///< S-C's .AC, and the nibble that waits for its partner.
  std::optional<uint8_t> packedNibble;
};

/// What the current line turned out to be, for the listing and for Program::statements.
struct LineResult {
  Statement::Kind kind = Statement::Kind::Data;
  bool wide = false;  ///< Has a 16-bit immediate.
  bool moved = false; ///< The location counter moved without bytes being made.
  /// Rests on something that a later pass may know better, or leaves a trace besides its bytes.
  bool provisional = false;
  std::optional<uint32_t> equate;
  uint32_t linesTaken = 0; ///< Following lines that were passed over, as a macro's body is.
};

class Context {
public:
  explicit Context(Session& shared);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  Session& session;
  const Syntax& syntax;
  Reader reader;
  Reporter report;
  Emitter out;
  Settings settings;
  Line* line = nullptr;
  LineResult result;
  bool replaying; ///< The second pass is still in step with the first: see replay.h.

  /// The location counter.
  Value here() const {
    const bool wide = syntax.wideArithmetic || out.inHigherBank();
    return {.exact = static_cast<int32_t>(out.pc()), .wide = wide, .places = out.dummy() ? 0 : 1};
  }
  /// The latest CPU that the source has enabled or used.
  Cpu cpu() const { return std::max(settings.cpu, cpuReported_); }

  /// For a line whose effect on later ones may differ between passes, though its size does not.
  void stopReplay() { replaying = false; }

  /// Warns, once, if the dialect was a guess and `construct` would mean something else in another.
  void dependsOnDialect(const char* where, const char* meaning) {
    if (guessUnreported_)
      reportGuess(where, meaning);
  }
  /// The same for an address in the program, where nothing but the dialect gives the origin.
  void dependsOnOrigin(Value value) {
    if (originGuessed_ && value.places != 0)
      reportGuessedOrigin();
  }
  /// Warns, once for each CPU, of an instruction that the source has not enabled.
  void requireCpu(Cpu cpu);
  SourceLoc locationOf(const char* where) const;

private:
  void reportGuess(const char* where, const char* meaning);
  void reportGuessedOrigin();

  bool guessUnreported_;
  bool originGuessed_;
  Cpu cpuReported_ = Cpu::Nmos6502;
};

} // namespace nibproof::assembler
