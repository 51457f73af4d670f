// What a keyword's handler works with. It is called with `at` on the operand, reads from there, emits, and
// leaves `at` on the comment. The line loop itself is out of its reach, in pass.h.
#pragma once

#include "asm/core/conditions.h"
#include "asm/core/expansion.h"
#include "asm/core/expression.h"
#include "asm/core/names.h"
#include "asm/core/origins.h"

namespace nibproof::assembler {

class Assembler : public Context {
public:
  using Context::Context;

  MerlinVersion version{*this};
  Names names{*this, version};
  Conditions conditions{*this};
  Origins origins{*this};

  const Keyword* keyword = nullptr;
  const char* at = nullptr;
  /// What `*` gives in place of the location counter, in a list that holds it still.
  std::optional<Value> heldLocation;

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
  Value expression() { return readExpression(*this); }
  Value value() { return syntax.value(*this); }
  /// Reports anything but a comment after the operand.
  void endOperand() {
    if (!is(*at, kLineEnd))
      checkOperandEnd();
  }
  /// Reports the character at `at`, where `wanted` should have been.
  void unexpected(const Twine& wanted);

  FileSet& files() { return session.files; }
  Linkage& linkage() { return session.linkage; }
  bool originIsGiven() const { return session.options.defaultOrigin.has_value(); }
  /// Whether any equate has a `#` before its value, in this pass or an earlier one.
  bool& anyHashEquate() { return session.anyHashEquate; }

private:
  // What lasts from one pass to the next is the line loop's business, not a handler's.
  friend class Pass;
  friend class Recorder;
  using Context::replaying;
  using Context::session;

  void checkOperandEnd();
};

} // namespace nibproof::assembler
