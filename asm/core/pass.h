// One pass over the source: the line loop, which calls each keyword's handler.
#pragma once

#include "asm/core/recorder.h"

namespace nibproof::assembler {

class Pass {
public:
  explicit Pass(Session& session)
      : a_(session), recording_(session.pass > 1 && (session.options.describe || session.options.listing)) {}

  void run();
  Assembly takeResult();

  Reporter& report() { return a_.report; }
  /// The text that macros and loops made, and the bytes emitted.
  size_t bytesMade() const { return a_.reader.expandedBytes() + a_.out.count(); }

private:
  void assembleLine();
  void runLine();
  void keepInStep(const Frame& frame, size_t size);
  const Keyword* resolveOp();
  // Out of line, so that the usual op need not pay for its stack frame.
  [[gnu::noinline]] const Keyword* resolveFurther(const Keyword* exact);
  void skipLine();
  void defineLabel();
  void finish();

  Assembler a_;
  Recorder recorder_{a_};
  bool recording_;
  const Frame* lastFrame_ = nullptr;
};

} // namespace nibproof::assembler
