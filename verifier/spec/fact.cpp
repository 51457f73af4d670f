#include "verifier/spec/fact.h"

#include "asm/hex.h"
#include "asm/nearest_name.h"
#include "verifier/spec/scanner.h"

#include <llvm/ADT/StringExtras.h>

namespace nibproof {
namespace {

struct TargetInfo {
  const char* name;
  uint8_t least;
  uint8_t most;
};

/// Indexed by Fact::Target.
constexpr TargetInfo kTargets[] = {{"A", 0, 255},   {"X", 0, 255},   {"Y", 0, 255},  {"S", 0, 255},
                                   {"C", 0, 1},     {"Z", 0, 1},     {"I", 0, 1},    {"D", 0, 1},
                                   {"V", 0, 1},     {"N", 0, 1},     {"Q6", 0, 1},   {"Q7", 0, 1},
                                   {"MOTOR", 0, 1}, {"IWM", 0, 255}, {"slot", 1, 7}, {"a byte", 0, 255}};

const TargetInfo& infoOf(const Fact& fact) { return kTargets[static_cast<size_t>(fact.target)]; }

bool holdsByte(const Fact& fact) { return infoOf(fact).most == 255; }

void readTarget(Scanner& scanner, Fact& fact) {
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
    if (!ownSlotLabel && scanner.accept(kTargets[index].name))
      return;
    nearest.consider(kTargets[index].name);
  }
  const std::string known = "A, X, Y, S, a flag, Q6, Q7, MOTOR, IWM, slot or [ADDRESS]";
  if (word.empty())
    scanner.failExpecting(known);
  else if (isLabel || word[0] == '$' || llvm::isDigit(word[0]))
    scanner.fail(scanner.position(), "memory is named in brackets; did you mean '[" + word + "]'?");
  else
    scanner.fail(scanner.position(), "no fact can be stated about '" + word + "'" +
                                         (nearest.best().empty() ? "; use " + known : nearest.hint()));
}

/// Reads "unknown", one value, a term in the slot, or a list of values and ranges, each with its step.
void readValues(Scanner& scanner, Fact& fact) {
  const TargetInfo& info = infoOf(fact);
  fact.values = ByteSet::range(info.least, info.most);
  if (scanner.accept("unknown"))
    return;
  const size_t start = scanner.position();
  Scanner ahead = scanner;
  if (const Scanner::Value value = ahead.slotExpression(); value.perSlot != 0 || ahead.failed()) {
    scanner.slotExpression();
    if (!holdsByte(fact) || fact.target == Fact::Target::IwmMode)
      scanner.fail(start, llvm::Twine(info.name) + " cannot depend on the slot");
    if (std::abs(value.perSlot) > 255 || std::abs(value.constant) > 255)
      scanner.fail(start, "this does not fit in a byte");
    fact.slotTerm = {static_cast<uint8_t>(value.perSlot), static_cast<uint8_t>(value.constant)};
    return;
  }
  fact.values = {};
  do {
    const Range range = scanner.range(info.least, info.most, info.name);
    const uint64_t step = scanner.accept("step") ? scanner.number(1, 255, "a step") : 1;
    fact.values = fact.values | ByteSet::range(range.first, range.last, step);
  } while (scanner.accept(","));
}

std::string formatValues(const Fact& fact) {
  if (fact.slotTerm)
    return "= slot*" + std::to_string(fact.slotTerm->scale) +
           (fact.slotTerm->offset != 0 ? "+" + hexByte(fact.slotTerm->offset) : "");
  const TargetInfo& info = infoOf(fact);
  if (ByteSet::range(info.least, info.most).subsetOf(fact.values))
    return "unknown";
  const auto format = [&](unsigned value) {
    return holdsByte(fact) ? hexByte(value) : std::to_string(value);
  };
  const uint8_t least = fact.values.min();
  const unsigned step = fact.values.next(least + 1) - least;
  if (step > 1 && fact.values.count() > 3 && fact.values == ByteSet::range(least, fact.values.max(), step))
    return "in " + format(least) + ".." + format(fact.values.max()) + " step " + std::to_string(step);
  std::string list;
  for (unsigned first = fact.values.next(0); first < 256;) {
    const unsigned end = (~fact.values).next(first);
    list += (list.empty() ? "" : ",") + format(first) + (end - first > 1 ? ".." + format(end - 1) : "");
    first = fact.values.next(end);
  }
  return (fact.values.count() == 1 ? "= " : "in ") + list;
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
  const bool unknown = scanner.peekWord().equals_insensitive("unknown");
  readValues(scanner, fact);
  // "[A..A+1] = 1,2" reads as a sequence of bytes, which it would not be.
  if (equals && !unknown && !fact.slotTerm && fact.values.count() > 1)
    scanner.fail(verb, "'=' takes one value; write 'in' for any one of several");
  fact.text = scanner.textFrom(start);
  return fact;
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

std::string formatFact(const Fact& fact) {
  return formatFact(fact, hexWord(fact.first) + (fact.last != fact.first ? ".." + hexWord(fact.last) : ""));
}

std::string formatFact(const Fact& fact, const std::string& cells) {
  return (fact.target == Fact::Target::Memory ? "[" + cells + "]" : infoOf(fact).name) + " " +
         formatValues(fact);
}

} // namespace nibproof
