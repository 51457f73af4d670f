#include "asm/core/expression.h"

#include "asm/core/assembler.h"
#include "asm/source/limits.h"

#include <llvm/ADT/StringExtras.h>

namespace nibproof::assembler {
namespace {

enum class Operator : uint8_t {
  None,
  Less,
  Equal,
  Greater,
  Unequal,
  Add,
  Subtract,
  Multiply,
  Divide,
  And,
  Or,
  Xor
};

/// Within braces. Merlin binds the logical operators tightest.
unsigned precedence(Operator op) {
  return op >= Operator::And        ? 4
         : op >= Operator::Multiply ? 3
         : op >= Operator::Add      ? 2
         : op != Operator::None     ? 1
                                    : 0;
}

constexpr int kMostPlaces = 1000;

class Parser {
public:
  explicit Parser(Assembler& assembler) : a_(assembler), syntax_(assembler.syntax) {}

  Value leftToRight() {
    const Value first = term();
    const char* next = skip(a_.at, kBlank);
    if (is(*next, kFieldEnd) || *a_.at == ',' || *a_.at == ')')
      return first;
    return pastBlanks(continued(first, 0));
  }

private:
  /// Applies operators for as long as they follow, with characters of class `gaps` before them.
  Value continued(Value left, unsigned gaps) {
    while (true) {
      const char* where = skip(a_.at, gaps);
      const Operator op = is(*where, kFieldEnd) ? Operator::None : operatorFor(*where);
      if (op == Operator::None)
        return left;
      a_.at = where + 1;
      left = apply(op, left, term(), where);
    }
  }

  /// To Merlin 8, the `+ 2` of `LDA #1 + 2` is a comment. Merlin32 adds it.
  Value pastBlanks(Value value) {
    const char* end = a_.at;
    const char* next = skip(end, kBlank);
    if (next == end || is(*next, kFieldEnd | kWord | kDigit) || syntax_.dialect != Dialect::Merlin)
      return value;

    Value joined;
    {
      const Reporter::Hush hush(a_.report);
      joined = continued(value, kBlank);
    }

    const char* after = skip(a_.at, kBlank);
    const bool goesOn = *after == ',' || *after == ')';
    const bool isOperand = (joined.known || a_.at == end) && (goesOn || is(*after, kFieldEnd));
    if (isOperand && a_.version.isBeyond8()) {
      a_.at = goesOn ? after : a_.at;
      return joined;
    }
    if (isOperand && a_.at != end && *next == '*')
      a_.version.follows32(next, "a blank ends the operand in Merlin 8, but Merlin32 multiplies");
    else if (isOperand && a_.at != end && !a_.version.isGiven(Dialect::Merlin8))
      a_.report.warning(next, "a blank ends the operand in Merlin 8, so this is a comment");
    a_.at = end;
    return value;
  }

  Operator operatorFor(char c) const {
    constexpr std::string_view kArithmetic = "+-*/";
    constexpr std::string_view kComparisons = "<=>#";
    const auto from = [](Operator first, size_t index) {
      return static_cast<Operator>(static_cast<size_t>(first) + index);
    };
    if (const size_t index = kArithmetic.find(c); index != std::string_view::npos)
      return from(Operator::Add, index);
    if (const size_t index = syntax_.logicOperators.find(c); index != std::string_view::npos)
      return from(Operator::And, index);
    return syntax_.comparisons.find(c) != std::string_view::npos ? from(Operator::Less, kComparisons.find(c))
                                                                 : Operator::None;
  }

  uint32_t quotient(Value left, Value right, const char* where) {
    const bool wide = left.wide || right.wide;
    left.wide = right.wide = wide || braces_ > 0;
    if (right.number() == 0) {
      if (right.known && syntax_.wideArithmetic)
        a_.report.error(where, "division by zero");
      else if (right.known)
        a_.report.warning(where, "division by zero gives $FFFF");
      return 0xFFFF;
    }
    const auto exact = static_cast<uint32_t>(int64_t{left.exact} / right.exact);
    const uint32_t plain = left.number() / right.number();
    return braces_ > 0 ||
                   (exact != plain && left.known && right.known &&
                    a_.version.follows32(where, "Merlin 8 divides in 16 bits with no sign, and Merlin32 "
                                                "in 32 with one"))
               ? exact
               : plain;
  }

  Value apply(Operator op, Value left, Value right, const char* where) {
    const auto l = static_cast<uint32_t>(left.exact);
    const auto r = static_cast<uint32_t>(right.exact);
    const bool wide = left.wide || right.wide;
    const bool equal = wide ? l == r : left.number() == right.number();
    uint32_t number = 0;
    a_.version.noteBeyond8(op <= Operator::Unequal);
    int places = left.places != 0 || right.places != 0 ? 1 : 0;
    // clang-format off
    switch (op) {
    case Operator::Add:      number = l + r; places = left.places + right.places; break;
    case Operator::Subtract: number = l - r; places = left.places - right.places; break;
    case Operator::Multiply: number = l * r; break;
    case Operator::Divide:   number = quotient(left, right, where); break;
    case Operator::And:      number = l & r; break;
    case Operator::Or:       number = l | r; break;
    case Operator::Xor:      number = l ^ r; break;
    case Operator::Less:     number = left.exact < right.exact; break;
    case Operator::Greater:  number = left.exact > right.exact; break;
    case Operator::Equal:    number = equal; break;
    case Operator::Unequal:  number = !equal; break;
    case Operator::None:     break;
    }
    // clang-format on
    return {static_cast<int32_t>(number),        wide,
            left.known && right.known,           left.ahead || right.ahead,
            left.smallAhead || right.smallAhead, std::clamp(places, -kMostPlaces, kMostPlaces)};
  }

  Value constant(uint32_t number) const {
    return {static_cast<int32_t>(number), syntax_.wideArithmetic || number > 0xFFFF};
  }

  Value number(unsigned base, size_t prefixSize) {
    const char* start = a_.at;
    const char* at = start + prefixSize;
    uint64_t total = 0;
    for (;; ++at) {
      const unsigned digit = llvm::hexDigitValue(*at);
      if (digit < base)
        total = std::min(total * base + digit, uint64_t{1} << 32);
      else if (*at != syntax_.digitSeparator || base == 10 || at == start + prefixSize)
        break;
    }
    if (base == 10 && is(*at, kWord) && syntax_.dialect == Dialect::Merlin)
      if (const StringRef name = a_.names.oddNameAt(start); !name.empty()) {
        a_.at = name.end();
        return a_.names.lookUp(name);
      }
    a_.at = at;
    if (at == start + prefixSize || is(*at, kDigit | kWord)) {
      a_.unexpected(base == 16  ? "a hex digit"
                    : base == 2 ? "a binary digit"
                    : base == 8 ? "an octal digit"
                                : "a decimal digit");
      return Value::unknown();
    }
    if (total > UINT32_MAX) {
      a_.report.error(start, "this number has more than 32 bits");
      return Value::unknown();
    }
    a_.version.noteBeyond8(total > 0xFFFF);
    return constant(static_cast<uint32_t>(total));
  }

  /// Merlin 8 has no pairs. It needs no closing quote, so to it "A-" is a difference and "A " ends at the
  /// blank.
  bool hasSecondCharacter(char quote) {
    const char* at = a_.at;
    if (syntax_.dialect != Dialect::Merlin || is(*at, kLineEnd) || (*at & 0x80) || at[1] != quote)
      return false;
    if (!is(*at, kFieldEnd) && *at != ',' && (operatorFor(*at) == Operator::None || is(*at, kSign))) {
      a_.version.noteBeyond8();
      return true;
    }
    const bool opensAnother = !is(at[2], kLineEnd) && at[3] == quote;
    const bool ends = is(at[2], kFieldEnd) || at[2] == ',' || operatorFor(at[2]) != Operator::None;
    return ends && !opensAnother &&
           a_.version.follows32(at, "Merlin 8 reads one character between quotes, and Merlin32 two");
  }

  Value character() {
    const char quote = *a_.at++;
    if (quote == '"' && !syntax_.highQuote) {
      a_.report.error(a_.at - 1, "EDASM writes a character as 'A', and MSB ON sets its bit 7");
      return Value::unknown();
    }
    if (*a_.at & 0x80) {
      a_.unexpected("an ASCII character");
      return Value::unknown();
    }
    const uint32_t high = quote == '"' || a_.settings.highBit ? 0x80 : 0;
    // The closing quote is optional, so an editor may have trimmed a blank that was the character.
    uint32_t code = (is(*a_.at, kLineEnd) ? ' ' : *a_.at++) | high;
    if (*a_.at != quote && hasSecondCharacter(quote))
      code |= (*a_.at++ | high) << 8;
    if (!a_.accept(quote))
      a_.version.noteNot32(is(a_.at[-1], kWord | kDigit) && (is(*a_.at, kLineEnd) || a_.at[1] != quote));
    return constant(code);
  }

  Value symbol() {
    const char* start = a_.at;
    a_.at = skip(start + 1, syntax_.nameChars);
    // TXTP>IN is one label to Merlin 8 and a comparison to Merlin32.
    if (is(*a_.at, syntax_.rareNameChars))
      if (const StringRef odd = a_.names.oddNameAt(start); !odd.empty())
        a_.at = odd.end();
    const StringRef name = between(start, a_.at);
    a_.accept(':');
    if (name.size() == 2 && name == "MX" && syntax_.dialect == Dialect::Merlin && !a_.names.isDefined(name))
      return constant((a_.settings.wideAccumulator ? 0 : 2) | (a_.settings.wideIndex ? 0 : 1));
    if (*start == syntax_.variablePrefix &&
        (a_.keyword->role == Keyword::Role::Instruction || a_.keyword->role == Keyword::Role::Directive))
      return a_.names.emitted(name, a_.names.lookUp(name));
    return a_.names.lookUp(name);
  }

  Value withPrecedence(unsigned least) {
    Value left = term();
    while (true) {
      const char* where = a_.at = skip(a_.at, kBlank);
      const Operator op = operatorFor(*where);
      if (precedence(op) < least)
        return left;
      ++a_.at;
      left = apply(op, left, withPrecedence(precedence(op) + 1), where);
    }
  }

  Value braces() {
    if (braces_ == limits::kBraceDepth) {
      a_.report.error(a_.at, "braces nest deeper than the limit of " + Twine(limits::kBraceDepth));
      a_.at = a_.line->text.end();
      return Value::unknown();
    }
    ++a_.at;
    ++braces_;
    a_.version.noteBeyond8();
    Value inner = withPrecedence(1);
    --braces_;
    inner.wide |= inner.exact > 0xFFFF;
    if (!a_.accept('}'))
      a_.unexpected("'}'");
    return inner;
  }

  Value unsignedTerm() {
    const char c = *a_.at;
    if (c == '$')
      return number(16, 1);
    if (is(c, kDigit))
      return c == '0' && (a_.at[1] == 'x' || a_.at[1] == 'X') ? number(16, 2) : number(10, 0);
    if (!is(c, kLineEnd)) {
      if (c == syntax_.octalPrefix)
        return number(8, 1);
      if (is(c, kWord) ||
          ((c == syntax_.localPrefix || c == syntax_.variablePrefix || c == syntax_.privatePrefix) &&
           is(a_.at[1], syntax_.nameChars)))
        return symbol();
    }
    if (c == '%')
      return number(2, 1);
    if (c == '\'' || c == '"')
      return character();
    if (a_.accept('*'))
      return a_.heldLocation ? *a_.heldLocation : a_.here();
    if (c == '{' && syntax_.dialect == Dialect::Merlin)
      return braces();
    a_.unexpected("a number or a label");
    return Value::unknown();
  }

  Value term() {
    bool negative = false;
    for (; *a_.at == '-' || *a_.at == '+' || is(*a_.at, kBlank); ++a_.at)
      negative ^= *a_.at == '-';
    return negative ? apply(Operator::Subtract, constant(0), unsignedTerm(), nullptr) : unsignedTerm();
  }

  Assembler& a_;
  const Syntax& syntax_;
  size_t braces_ = 0;
};

} // namespace

Value readExpression(Assembler& assembler) { return Parser(assembler).leftToRight(); }

} // namespace nibproof::assembler
