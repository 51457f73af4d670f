#include "asm/core/origins.h"

#include "asm/source/limits.h"
#include "support/hex.h"

namespace nibproof::assembler {

void Origins::begin() {
  if (const auto origin = context_.session.options.defaultOrigin ? context_.session.options.defaultOrigin
                                                                 : context_.syntax.defaultOrigin) {
    set(Value::of(*origin));
  } else {
    context_.out.beginDummy(0);
    awaitingOrigin_ = true;
  }
}

void Origins::set(Value origin) {
  constexpr uint32_t kHighestAddress = 0xFFFFFF;
  uint32_t address = origin.number();
  context_.result.moved = true;
  if (address > kHighestAddress) {
    context_.report.error(context_.line->operand, "the origin " + hexWord(address) + " is not an address");
    return;
  }
  if (std::exchange(awaitingOrigin_, false)) {
    if (firstLostInstruction_.line != 0 && context_.session.pass > 1)
      context_.report.add(
          context_.report.makeAt(Diagnostic::Level::Warning, firstLostInstruction_,
                                 "EDASM writes nothing before the first ORG, so these bytes are lost"));
    context_.out.endDummy();
  }
  if (context_.session.options.originShift != 0 && !context_.out.dummy() && origin.places == 0) {
    if (!originsUsed_.empty())
      originsUsed_.back() = originUsed_;
    originUsed_ = false;
    const size_t index = originsUsed_.size();
    originsUsed_.push_back(false);
    if (address > 0xFF &&
        (index >= context_.session.originsUsed.size() || context_.session.originsUsed[index]))
      address += context_.session.options.originShift;
  }
  context_.out.setOrigin(address);
}

void Origins::beginDummy(uint32_t origin) {
  if (std::exchange(awaitingOrigin_, false))
    resumeAwaitingAt_ = context_.out.pc();
  context_.out.beginDummy(origin & 0xFFFFFF);
  context_.result.moved = true;
}

void Origins::endDummy() {
  if (resumeAwaitingAt_) {
    context_.out.setOrigin(*resumeAwaitingAt_);
    resumeAwaitingAt_.reset();
    awaitingOrigin_ = true;
    firstLostInstruction_.line = 0;
  } else if (!awaitingOrigin_) {
    context_.out.endDummy();
  }
}

void Origins::checkOutput() {
  if (!context_.out.dummy())
    originUsed_ |= context_.result.kind != Statement::Kind::Reserved;
  else if (firstLostInstruction_.line == 0 &&
           (awaitingOrigin_ || context_.result.kind == Statement::Kind::Instruction))
    firstLostInstruction_ = context_.locationOf(context_.line->op.begin());
  if (context_.out.takeOverflow())
    reportOverflow();
  if (context_.out.count() > limits::kOutputMebibytes << 20)
    reportTooLarge();
}

void Origins::reportOverflow() const {
  context_.report.error(context_.line->op.begin(),
                        "the program runs past " + hexWord((context_.out.pc() & ~0xFFFFU) - 1) + " here");
}

void Origins::reportTooLarge() const {
  context_.report.stop(context_.line->op.begin(),
                       "the output is larger than the limit of " + Twine(limits::kOutputMebibytes) + " MiB");
}

void Origins::finish() {
  if (!originsUsed_.empty())
    originsUsed_.back() = originUsed_;
  context_.session.originsUsed = originsUsed_;
}

void Origins::reportLostCode() const {
  if (firstLostInstruction_.line != 0 && awaitingOrigin_)
    context_.report.add(context_.report.makeAt(Diagnostic::Level::Error, firstLostInstruction_,
                                               "EDASM has no default origin: put an ORG before this line"));
  else if (firstLostInstruction_.line != 0)
    context_.report.add(
        context_.report.makeAt(Diagnostic::Level::Warning, firstLostInstruction_,
                               "this dummy section is never closed, so its code is not in the output"));
}

} // namespace nibproof::assembler
