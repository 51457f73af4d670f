#include "asm/core/merlin_version.h"

namespace nibproof::assembler {

bool MerlinVersion::applies() const {
  return context_.syntax.dialect == Dialect::Merlin &&
         !context_.session.files.isInStdlib(context_.reader.top().rest.file);
}

void MerlinVersion::recordBeyond8() {
  if (!context_.report.hushed() && applies())
    context_.result.provisional = beyond8_ = true;
}

bool MerlinVersion::isBeyond8() {
  context_.result.provisional = true;
  return (isGiven(Dialect::Merlin32) || context_.session.beyondMerlin8) && applies();
}

void MerlinVersion::warnIfOpen(const char* where, const Twine& difference) {
  if (!isGiven(Dialect::Merlin8) && !isGiven(Dialect::Merlin32) && applies())
    context_.report.warning(where, difference + "; choose with --dialect merlin8 or --dialect merlin32");
}

bool MerlinVersion::follows32(const char* where, const Twine& difference) {
  const bool beyond = isBeyond8();
  if (beyond == context_.session.notMerlin32) // The source shows neither, or both.
    warnIfOpen(where, difference);
  return beyond;
}

bool MerlinVersion::copiesFault(const char* where, const Twine& difference) {
  context_.result.provisional = true;
  if (isGiven(Dialect::Merlin32))
    return applies();
  if (!context_.session.notMerlin32)
    warnIfOpen(where, difference);
  return false;
}

void MerlinVersion::finish() {
  context_.session.beyondMerlin8 =
      (beyond8_ || context_.session.keepsBeyondMerlin8) && !isGiven(Dialect::Merlin8);
  // Merlin32's reading may hide the form that asked for it. Only the first pass can be wrong about a form.
  context_.session.keepsBeyondMerlin8 |= beyond8_ && context_.session.pass > 1;
}

} // namespace nibproof::assembler
