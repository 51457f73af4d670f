#include "asm/core/context.h"

namespace nibproof::assembler {

Context::Context(Session& shared)
    : session(shared), syntax(shared.syntax), reader(syntax, shared.files),
      report(shared.files, reader, shared.pass == 1),
      replaying(shared.pass <= 2 && !shared.options.describe && !shared.options.listing &&
                shared.options.originShift == 0),
      guessUnreported_(!shared.recognition.sure),
      originGuessed_(shared.recognition.bare && !shared.options.defaultOrigin) {}

SourceLoc Context::locationOf(const char* where) const {
  const Frame& frame = reader.top();
  return {frame.rest.file, frame.rest.linesAbove, static_cast<uint32_t>(where - frame.line.text.begin() + 1)};
}

void Context::reportGuess(const char* where, const char* meaning) {
  guessUnreported_ = report.hushed();
  report.warning(where, Twine("no directive shows the dialect, so this is read as ") + syntax.title + ": " +
                            meaning + "; choose with --dialect merlin or --dialect edasm");
}

void Context::reportGuessedOrigin() {
  originGuessed_ = false;
  report.warning(line->operand,
                 "no directive shows the dialect, so this is read as Merlin: the origin is $8000, "
                 "but $0800 in S-C; choose with --dialect merlin or --dialect sc");
}

void Context::requireCpu(Cpu cpu) {
  if (cpu <= std::max(settings.cpu, cpuReported_))
    return;
  cpuReported_ = cpu;
  if (session.options.dialect == Dialect::Merlin32) // It has every CPU on.
    return;
  const bool is816 = cpu == Cpu::W65816;
  const char* directive = syntax.dialect == Dialect::Merlin  ? (is816 ? "XC twice" : "XC")
                          : syntax.dialect == Dialect::Edasm ? "X6502"
                          : is816                            ? ".OP 65816"
                                                             : ".OP 65C02";
  if (is816 && syntax.dialect == Dialect::Edasm) {
    cpuReported_ = Cpu::Nmos6502;
    report.error(line->op.begin(), "this needs a 65816, which EDASM does not know");
    return;
  }
  report.warning(line->op.begin(),
                 Twine("this needs a ") + (is816 ? "65816" : "65C02") + "; say so with " + directive);
}

} // namespace nibproof::assembler
