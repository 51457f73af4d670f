// One pass over the source. The line loop calls a keyword's handler with `at` on the operand; the
// handler reads from there, emits, and leaves `at` on the comment.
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

class Assembler {
public:
  explicit Assembler(Session& shared);
  Assembler(const Assembler&) = delete;
  Assembler& operator=(const Assembler&) = delete;

  void run();
  Assembly takeResult();

  Session& session;
  const Syntax& syntax;
  SymbolTable& symbols;
  Reader reader;
  Reporter report;
  Emitter out;
  Settings settings;

  Line* line = nullptr;
  const Keyword* keyword = nullptr;
  const char* at = nullptr;
  LineResult result;

  // Reading the operand (expression.cpp).
  bool accept(char c) {
    if (*at != c)
      return false;
    ++at;
    return true;
  }
  /// A comma, and any blanks after it.
  bool acceptComma() {
    if (!accept(','))
      return false;
    at = skip(at, kBlank);
    return true;
  }
  bool atOperandEnd() const { return is(*at, kFieldEnd); }
  /// Left to right, with no byte selector.
  Value expression();
  Value value() { return syntax.value(*this); }
  /// Reports anything but a comment after the operand.
  void endOperand() {
    if (!is(*at, kLineEnd))
      checkOperandEnd();
  }
  /// Reports the character at `at`, where `wanted` should have been.
  void unexpected(const Twine& wanted);
  /// The location counter.
  Value here() const;
  /// What `*` gives in place of the location counter, in a list that holds it still.
  std::optional<Value> heldLocation;

  // Symbols (names.cpp).
  Value lookUp(StringRef name);
  bool isDefined(StringRef name) {
    result.provisional = true;
    return findSymbol(name) != nullptr;
  }
  enum class Binding : uint8_t { Location, Equate, Variable };
  void define(StringRef name, Value value, Binding binding);
  /// Defines the line's label, which must be there.
  void equate(Value value, Binding binding = Binding::Equate);

  // Structure (structure.cpp).
  bool skipping() const { return skipping_; }
  bool inConditional() const { return !conditions_.empty(); }
  void beginIf(bool holds);
  void invertIf();
  void endIf();
  /// Takes the lines up to the end of the macro as its body.
  void defineMacro(StringRef name);
  /// One that this pass has defined or, with `ahead`, that the last one did.
  const Macro* findMacro(StringRef name, bool ahead) const;
  void callMacro(StringRef name, Passage body, std::vector<std::string> arguments);
  /// Gives nothing, and reports nothing, if there is no such file.
  std::optional<uint32_t> findFile(StringRef name);
  void enterFile(uint32_t file);
  /// Passes over the lines up to the end of the loop that starts here.
  void skipLoop();
  /// An origin outside a dummy section gets the shift that the options ask for.
  void setOrigin(Value origin);
  /// Whether the dialect has no default origin and the source has given none yet.
  bool awaitingOrigin() const { return awaitingOrigin_; }
  void beginDummy(uint32_t origin);
  void endDummy();

  /// Where Merlin 8 and Merlin32 make different bytes, a source with any form that Merlin 8 rejects
  /// is read as Merlin32 does. Such a form counts from the next pass on.
  void noteBeyondMerlin8(bool rejected = true) {
    if (rejected && !report.hushed())
      result.provisional = beyondMerlin8_ = true;
  }
  bool isBeyondMerlin8() {
    result.provisional = true;
    return session.beyondMerlin8;
  }
  /// For a line whose effect on later ones may differ between passes, though its size does not.
  void stopReplay() { replaying_ = false; }

  /// Warns, once, if the dialect was a guess and `construct` would mean something else in another.
  void dependsOnDialect(const char* where, const char* meaning) {
    if (guessUnreported_)
      reportGuess(where, meaning);
  }
  /// Warns, once for each CPU, of an instruction that the source has not enabled.
  void requireCpu(Cpu cpu);
  SourceLoc locationOf(const char* where) const;

private:
  struct Condition {
    bool outerSkipping;
    SourceLoc loc;
  };

  /// Where things stood before the line's handler ran.
  struct LineStart {
    const Frame* frame;
    const Frame* visible;
    uint32_t number;
    StringRef rest;
    uint32_t address;
  };

  void assembleLine();
  void runLine();
  void keepInStep(const Frame& frame, size_t size);
  const Keyword* resolveOp();
  void skipLine();
  void defineLabel();
  void checkOutput();
  void finishPass();
  void checkOperandEnd();
  void reportGuess(const char* where, const char* meaning);
  // mistakes.cpp
  bool reportForeignKeyword();
  bool reportIndentedLabel();
  void reportUnknownOp();
  void reportUnknownSymbol(StringRef name);
  bool checkLabel(StringRef name);
  // record.cpp
  void record(const LineStart& start, size_t size, bool skipped);
  void recordSymbols();

  SymbolEntry* findSymbol(StringRef name);
  SymbolEntry* findLocal(StringRef name);
  /// The name as the table holds it: S-C's .01 is .1, and Merlin's @ counts the turns of a loop.
  StringRef canonical(StringRef name);

  bool skipping_ = false;
  std::vector<Condition> conditions_;
  Scope stretch_ = kGlobalScope;
  Scope codeStretch_ = kGlobalScope; ///< The last stretch that a label in the code opened.
  Scope stretchAboveLine_ = kGlobalScope;
  std::string nameBuffer_;
  bool guessUnreported_;
  Cpu cpuReported_ = Cpu::Nmos6502;
  bool awaitingOrigin_ = false;
  std::optional<uint32_t> resumeAwaitingAt_; ///< Set in a dummy section that comes before any origin.
  bool originUsed_ = false;
  std::vector<bool> originsUsed_;
  SourceLoc firstLostInstruction_; ///< In the dummy section that is open, or before any origin.
  std::optional<Diagnostic> circularUse_;
  bool beyondMerlin8_ = false;
  bool recording_;
  bool replaying_;
  const Frame* lastFrame_ = nullptr;
  Program program_;
  std::string listing_;
};

} // namespace nibproof::assembler
