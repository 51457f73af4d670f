// Which Merlin a source is for, where Merlin 8 and Merlin32 make different bytes of one text. --dialect
// settles it. Failing that, a form that only one of them takes does; failing that too, there is a
// warning. The standard library always means what Merlin 8 makes of it.
#pragma once

#include "asm/core/context.h"

namespace nibproof::assembler {

class MerlinVersion {
public:
  explicit MerlinVersion(Context& context) : context_(context) {}

  /// Notes a form that Merlin 8 rejects. It counts from the next pass on.
  void noteBeyond8(bool rejected = true) {
    if (rejected)
      recordBeyond8();
  }
  /// Notes a form that Merlin32 rejects.
  void noteNot32(bool rejected = true) {
    if (rejected && !context_.report.hushed())
      context_.session.notMerlin32 = true;
  }
  bool isBeyond8();
  /// Whether --dialect names this version.
  bool isGiven(Dialect version) const { return context_.session.options.dialect == version; }

  /// Whether to make Merlin32's bytes, on a line where they are not Merlin 8's.
  bool follows32(const char* where, const Twine& difference);
  /// The same for a fault of Merlin32. A source that is beyond Merlin 8 may be for Merlin 16, which has no
  /// such fault, so only --dialect merlin32 copies it.
  bool copiesFault(const char* where, const Twine& difference);

  /// Tells the next pass what this one found.
  void finish();

private:
  void recordBeyond8();
  bool applies() const;
  void warnIfOpen(const char* where, const Twine& difference);

  Context& context_;
  bool beyond8_ = false;
};

} // namespace nibproof::assembler
