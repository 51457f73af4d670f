#include "verifier/spec/pattern_syntax.h"

#include "verifier/model/nibble_codes.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <utility>

namespace nibproof::spec {
namespace {

constexpr uint16_t kEveryDigit = 0xFFFF;

class PatternParser {
public:
  PatternParser(Scanner& scanner, llvm::StringRef text)
      : scanner_(scanner), start_(scanner.position()), text_(text), rest_(text) {}

  PatternTerm parse() {
    PatternTerm whole = choice(0);
    if (!rest_.empty())
      fail("this ')' has no '('");
    return whole;
  }

private:
  using Kind = PatternTerm::Kind;

  void fail(const llvm::Twine& message) {
    scanner_.fail(start_ + text_.size() - rest_.size(), message);
    rest_ = text_.take_back(0);
  }
  bool take(llvm::StringRef token) { return (rest_ = rest_.ltrim()).consume_front_insensitive(token); }

  PatternTerm choice(unsigned depth) {
    PatternTerm all{Kind::Choice};
    do {
      PatternTerm& sequence = all.parts.emplace_back();
      take("^");
      while (!(rest_ = rest_.ltrim()).empty() && rest_[0] != '|' && rest_[0] != ')')
        if (rest_[0] == '$' && depth == 0 && rest_.drop_front().ltrim().take_front().trim('|').empty())
          take("$");
        else
          sequence.parts.push_back(repeated(atom(depth)));
      if (depth != 0 && text_.take_front(text_.size() - rest_.size()).contains("(^"))
        fail("a claim is about the whole burst, so '^' can stand only at its start");
    } while (take("|"));
    return all;
  }

  bool countFollows(size_t size) const {
    const llvm::StringRef after = rest_.substr(size);
    return after.size() > 1 && after[0] == '*' && llvm::isDigit(after[1]);
  }

  /// `*5`, `*5-9` or `*5+`.
  PatternTerm counted(PatternTerm term) {
    if (!countFollows(0))
      return term;
    take("*");
    PatternTerm repeat{.kind = Kind::Repeat, .least = count(), .parts = {std::move(term)}};
    repeat.most = rest_.consume_front("+") ? kNoLimit : rest_.consume_front("-") ? count() : repeat.least;
    return checked(std::move(repeat));
  }

  PatternTerm atom(unsigned depth) {
    constexpr unsigned kDeepest = 32;
    for (const NibbleCode& code : kNibbleCodes)
      if (take(code.name))
        return counted({.kind = Kind::Nibble, .nibbles = code.nibbles});
    const bool isPair = rest_.startswith("..") || llvm::all_of(rest_.take_front(2), llvm::isHexDigit);
    if (isPair && countFollows(2))
      return counted({.parts = {digit(), digit()}});
    if (!take("("))
      return digit();
    if (depth == kDeepest)
      fail("too many nested parentheses");
    if (!take("?:") && rest_.startswith("?"))
      fail("a group of this kind cannot be proved; use plain parentheses");
    PatternTerm group = choice(depth + 1);
    if (!take(")"))
      fail("expected ')'");
    return group;
  }

  PatternTerm digit() {
    PatternTerm term{Kind::Digit};
    if (take(".")) {
      term.digits = kEveryDigit;
    } else if (take("[")) {
      const bool negated = take("^");
      while (!take("]") && !scanner_.failed()) {
        const unsigned first = hexDigit();
        const unsigned last = take("-") ? hexDigit() : first;
        for (unsigned value = first; value <= last; ++value)
          term.digits |= 1 << value;
      }
      term.digits ^= negated ? kEveryDigit : 0;
    } else {
      term.digits = 1 << hexDigit();
    }
    return term;
  }

  unsigned hexDigit() {
    if (rest_ = rest_.ltrim(); !rest_.empty() && llvm::isHexDigit(rest_[0]))
      return llvm::hexDigitValue(std::exchange(rest_, rest_.drop_front())[0]);
    fail(rest_.startswith("\\")  ? "an escape or a back-reference cannot be proved; spell the nibbles out"
         : rest_.startswith("<") ? "expected <6and2>, <5and3> or <4and4>"
         : rest_.startswith("$") ? "nibbles are written without '$' here: D5 AA 96"
                                 : "expected a hex digit, '.', '(', '[' or a code such as <6and2>");
    return 0;
  }

  uint32_t count() {
    uint32_t number = 0;
    if ((rest_ = rest_.ltrim()).consumeInteger(10, number) || number > kMostPatternStates)
      fail("expected a count of at most " + llvm::Twine(kMostPatternStates));
    return number;
  }

  PatternTerm checked(PatternTerm repeat) {
    if (repeat.most < repeat.least)
      fail("this count runs backwards");
    return repeat;
  }

  PatternTerm repeated(PatternTerm term) {
    PatternTerm repeat{.kind = Kind::Repeat, .most = kNoLimit};
    if (take("{")) {
      repeat.least = count();
      repeat.most = !take(",") ? repeat.least : rest_.ltrim().startswith("}") ? kNoLimit : count();
      if (!take("}"))
        fail("expected '}'");
    } else if (take("+")) {
      repeat.least = 1;
    } else if (take("?")) {
      repeat.most = 1;
    } else if (!take("*")) {
      return term;
    }
    take("?");
    repeat.parts.push_back(std::move(term));
    return checked(std::move(repeat));
  }

  Scanner& scanner_;
  size_t start_;
  llvm::StringRef text_;
  llvm::StringRef rest_;
};

} // namespace

PatternTerm parsePattern(Scanner& scanner, llvm::StringRef text) {
  return PatternParser(scanner, text).parse();
}

} // namespace nibproof::spec
