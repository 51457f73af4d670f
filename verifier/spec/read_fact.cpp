// The grammar of a fact.
#include "support/nearest_name.h"
#include "verifier/model/apple2.h"
#include "verifier/spec/check_spec.h"
#include "verifier/spec/scanner.h"

#include <llvm/ADT/StringExtras.h>

namespace nibproof::spec {
namespace {

/// What follows "[[": a pointer in memory or in two registers, and an offset from it.
void readBehind(Scanner& scanner, Fact& fact) {
  fact.target = Fact::Target::Behind;
  const std::string word = scanner.peekWord().upper();
  const llvm::StringRef registers = "AXY";
  if (word.size() == 3 && word[1] == ':' && word[0] != word[2] && registers.contains(word[0]) &&
      registers.contains(word[2])) {
    scanner.expect(word);
    fact.pointer.high = static_cast<Fact::Target>(registers.find(word[0]));
    fact.pointer.low = static_cast<Fact::Target>(registers.find(word[2]));
  } else {
    fact.pointer.cell = scanner.number(0, 0xFFFE, "a pointer's address");
  }
  scanner.expect("]");
  fact.first = fact.last = scanner.accept("+") ? scanner.number(0, 255, "an offset") : 0;
  scanner.expect("]");
}

void readTarget(Scanner& scanner, Fact& fact) {
  if (scanner.accept("[["))
    return readBehind(scanner, fact);
  if (scanner.accept("[")) {
    const Range cells = scanner.range(0, 0xFFFF, "an address");
    scanner.expect("]");
    fact.target = Fact::Target::Memory;
    fact.first = cells.first;
    fact.last = cells.last;
    return;
  }
  const llvm::StringRef word = scanner.peekWord();
  const bool isLabel = scanner.findLabel(word) != nullptr;
  NearestName nearest(word);
  for (size_t index = 0; index < static_cast<size_t>(Fact::Target::Memory); ++index) {
    fact.target = static_cast<Fact::Target>(index);
    const bool ownSlotLabel = fact.target == Fact::Target::Slot && isLabel && word != "slot";
    if (!ownSlotLabel && scanner.accept(infoOf(fact).name))
      return;
    nearest.consider(infoOf(fact).name);
  }
  const std::string known = "A, X, Y, S, a flag, Q6, Q7, MOTOR, PHASE0 to PHASE3, IWM, slot or [ADDRESS]";
  if (word.empty())
    scanner.failExpecting(known);
  else if (isLabel || word[0] == '$' || llvm::isDigit(word[0]))
    scanner.fail(scanner.position(), "memory is named in brackets; did you mean '[" + word + "]'?");
  else
    scanner.fail(scanner.position(), "no fact can be stated about '" + word + "'" +
                                         (nearest.best().empty() ? "; use " + known : nearest.hint()));
}

/// Reads "unknown", one value, a term in the slot, or a list of values and ranges, each with its step.
/// Gives whether it is a list of several.
bool readValues(Scanner& scanner, Fact& fact) {
  const TargetInfo& info = infoOf(fact);
  fact.values = ByteSet::range(info.least, info.most);
  if (scanner.accept("unknown"))
    return false;
  const size_t start = scanner.position();
  Scanner ahead = scanner;
  if (const Scanner::Value value = ahead.slotExpression(); value.perSlot != 0 || ahead.failed()) {
    scanner.slotExpression();
    if (!holdsByte(fact) || fact.target == Fact::Target::IwmMode)
      scanner.fail(start, llvm::Twine(info.name) + " cannot depend on the slot");
    if (std::abs(value.perSlot) > 255 || std::abs(value.constant) > 255)
      scanner.fail(start, "this does not fit in a byte");
    fact.slotTerm = {static_cast<uint8_t>(value.perSlot), static_cast<uint8_t>(value.constant)};
    if (scanner.accept("mask"))
      fact.slotTerm->mask = scanner.number(1, 255, "a mask");
    return false;
  }
  fact.values = {};
  do {
    const Range range = scanner.range(info.least, info.most, info.name);
    const uint64_t step = scanner.accept("step") ? scanner.number(1, 255, "a step") : 1;
    fact.values = fact.values | ByteSet::range(range.first, range.last, step);
  } while (scanner.accept(","));
  if (fact.values.count() != 1 || !holdsByte(fact) || !scanner.accept("mask"))
    return fact.values.count() > 1;
  const Fact::SlotTerm bits{0, fact.values.min(), static_cast<uint8_t>(scanner.number(1, 255, "a mask"))};
  fact.values = bits.allowed(0);
  return false;
}

} // namespace

Fact readFact(Scanner& scanner) {
  Fact fact;
  const size_t start = scanner.position();
  readTarget(scanner, fact);
  const size_t verb = scanner.position();
  const bool equals = scanner.accept("=");
  if (!equals && !scanner.accept("in") && !scanner.peekWord().equals_insensitive("unknown"))
    scanner.failExpecting("'=', 'in' or 'unknown'");
  // "[A..A+1] = 1,2" reads as a sequence of bytes, which it would not be.
  if (readValues(scanner, fact) && equals)
    scanner.fail(verb, "'=' takes one value; write 'in' for any one of several");
  fact.text = scanner.textFrom(start);
  return fact;
}

Promise readPromise(Scanner& scanner) {
  const size_t start = scanner.position();
  Promise promise;
  Scanner ahead = scanner;
  readTarget(ahead, promise.fact);
  if ((promise.kept = ahead.accept("kept"))) {
    scanner.skip(scanner.rest().size() - ahead.rest().size());
    promise.fact.text = scanner.textFrom(start);
  } else {
    promise.fact = readFact(scanner);
  }
  const Fact::Target target = promise.fact.target;
  if (target == Fact::Target::S || target == Fact::Target::Slot || target == Fact::Target::Behind)
    scanner.fail(start, "`ensures` speaks of A, X, Y, a flag, a switch or memory at a known address");
  else if (promise.kept && isSwitch(target))
    scanner.fail(start, "a switch is not `kept`; give its value");
  else if (target == Fact::Target::Memory && promise.fact.first < kRomStart && promise.fact.last >= kIoPage)
    scanner.fail(start, "`ensures` cannot speak of the I/O page");
  return promise;
}

bool looksLikeFact(llvm::StringRef text) {
  const Setting setting{text.str()};
  Scanner scanner(setting);
  if (scanner.accept("["))
    return text.contains(']') && (text.contains('=') || text.contains(" in ") || text.contains("unknown"));
  readFact(scanner);
  return !scanner.failed();
}

llvm::Expected<Fact> parseFact(const Setting& text, const Program& program) {
  Scanner scanner(text, &program);
  return scanner.finish(readFact(scanner));
}

llvm::Expected<Fact> parseFact(const Setting& target, const Setting& values, const Program& program) {
  Fact fact;
  Scanner left(target, &program);
  readTarget(left, fact);
  if (llvm::Error error = left.finish())
    return error;
  Scanner right(values, &program);
  readValues(right, fact);
  fact.text = formatFact(fact);
  return right.finish(std::move(fact));
}

} // namespace nibproof::spec
