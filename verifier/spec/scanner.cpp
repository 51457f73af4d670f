#include "verifier/spec/scanner.h"

#include "support/hex.h"
#include "support/nearest_name.h"
#include "support/number.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::spec {
namespace {

/// Far above any address or cycle count, and low enough that no sum overflows.
constexpr int64_t kLargestValue = int64_t{1} << 48;
constexpr unsigned kDeepestNesting = 32;

bool isNameCharacter(char c) { return llvm::isAlnum(c) || llvm::StringRef("_?@.:").contains(c); }

bool tooLarge(int64_t value) { return value > kLargestValue || value < -kLargestValue; }

std::string describe(int64_t value) {
  constexpr int64_t kLargestShownInHex = 0xFFFFFF;
  return value > 9 && value <= kLargestShownInHex ? std::to_string(value) + " ($" + hexDigits(value, 2) + ")"
                                                  : std::to_string(value);
}

/// For hex that lost its dollar sign, as it does between a shell's double quotes.
std::string hexHint(llvm::StringRef word) {
  return word.size() <= 4 && llvm::all_of(word, llvm::isHexDigit)
             ? "; hex is written $" + word.str() + " or 0x" + word.str()
             : "";
}

} // namespace

void Scanner::standAt(std::string scope, uint16_t address) {
  scope_ = std::move(scope);
  here_ = address;
}

size_t Scanner::position() const { return text_.size() - rest().ltrim().size(); }

bool Scanner::accept(llvm::StringRef token) {
  const llvm::StringRef next = llvm::isAlpha(token[0]) ? peekWord() : rest().ltrim().take_front(token.size());
  if (failed() || !next.equals_insensitive(token))
    return false;
  offset_ = position() + token.size();
  return true;
}

void Scanner::expect(llvm::StringRef token) {
  if (!accept(token))
    failExpecting("'" + token + "'");
}

size_t Scanner::choice(llvm::ArrayRef<std::string_view> names, llvm::StringRef what) {
  const size_t start = position();
  const llvm::StringRef word =
      text_.substr(start).take_while([](char c) { return llvm::isAlnum(c) || c == '-' || c == '+'; });
  NearestName nearest(word);
  std::string all;
  for (size_t index = 0; index < names.size(); ++index) {
    if (word.equals_insensitive(names[index])) {
      offset_ = start + word.size();
      return index;
    }
    nearest.consider(names[index]);
    all += (index == 0 ? "" : index + 1 == names.size() ? " or " : ", ") + std::string(names[index]);
  }
  if (word.empty())
    failExpecting(all);
  else
    fail(start,
         "unknown " + what + " '" + word + "'" + (nearest.best().empty() ? "; use " + all : nearest.hint()));
  return 0;
}

llvm::StringRef Scanner::peekWord() const {
  const llvm::StringRef text = rest().ltrim();
  size_t size = !text.empty() && llvm::StringRef("$%]").contains(text[0]) ? 1 : 0;
  while (size < text.size() && isNameCharacter(text[size]) && text.substr(size, 2) != "..")
    ++size;
  return text.take_front(size);
}

const Symbol* Scanner::findLabel(llvm::StringRef name) const {
  if (program_ == nullptr)
    return nullptr;
  if (const Symbol* symbol = program_->findSymbol(name, scope_))
    return symbol;
  const size_t local = name.find_last_of(":.@");
  if (local == 0 || local == llvm::StringRef::npos)
    return nullptr;
  return program_->findSymbol(name.substr(local), name.take_front(local));
}

Scanner::Value Scanner::slotExpression() {
  slotIsKeyword_ = true;
  const Value value = expression();
  slotIsKeyword_ = false;
  return value;
}

uint64_t Scanner::number(uint64_t least, uint64_t most, llvm::StringRef what) {
  const size_t start = position();
  return bounded(expression().constant, start, least, most, what);
}

Range Scanner::range(uint64_t least, uint64_t most, llvm::StringRef what) {
  const size_t start = position();
  const uint64_t first = number(least, most, what);
  const uint64_t last = accept("..") ? number(least, most, what) : first;
  if (last < first)
    fail(start, "this range runs backwards, from " + describe(first) + " to " + describe(last));
  return {first, std::max(first, last)};
}

uint64_t Scanner::bounded(int64_t value, size_t start, uint64_t least, uint64_t most, llvm::StringRef what) {
  if (value < 0 || static_cast<uint64_t>(value) < least || static_cast<uint64_t>(value) > most)
    fail(start, describe(value) + " is out of range for " + what + ": " + llvm::Twine(least) + " to " +
                    llvm::Twine(most));
  return failed() ? least : value;
}

void Scanner::fail(size_t offset, const llvm::Twine& message) {
  if (failed())
    return;
  errorOffset_ = offset;
  message_ = message.str();
}

void Scanner::failExpecting(const llvm::Twine& what) {
  const llvm::StringRef found = rest().ltrim().split(' ').first;
  fail(position(), "expected " + what + (found.empty() ? "" : ", not '" + found.str() + "'"));
}

llvm::Error Scanner::finish() {
  if (!rest().trim().empty())
    fail(position(), "unexpected '" + rest().trim() + "'");
  return failed() ? source_.error(message_, errorOffset_) : llvm::Error::success();
}

Scanner::Value Scanner::expression() {
  const size_t start = position();
  Value value = sum();
  while (accept("&")) {
    const Value mask = sum();
    if (value.perSlot != 0 || mask.perSlot != 0)
      fail(start, "slot can only be multiplied by a number and added to");
    value.constant &= mask.constant;
  }
  return value;
}

Scanner::Value Scanner::sum() {
  const size_t start = position();
  Value value = product();
  while (true) {
    const int sign = accept("+") ? 1 : accept("-") ? -1 : 0;
    if (sign == 0)
      return value;
    const Value other = product();
    value = {value.constant + sign * other.constant, value.perSlot + sign * other.perSlot};
    if (tooLarge(value.constant) || tooLarge(value.perSlot))
      fail(start, "this value is too large");
  }
}

Scanner::Value Scanner::product() {
  const size_t start = position();
  Value value = term();
  while (true) {
    const bool times = accept("*");
    if (!times && !accept("/"))
      return value;
    Value other = term();
    if (times && other.perSlot != 0)
      std::swap(value, other);
    if (other.perSlot != 0 || (!times && value.perSlot != 0))
      fail(start, "slot can only be multiplied by a number and added to");
    else if (!times && other.constant == 0)
      fail(start, "division by zero");
    else if (!times)
      value.constant /= other.constant;
    else if (other.constant != 0 && std::max(std::abs(value.constant), std::abs(value.perSlot)) >
                                        kLargestValue / std::abs(other.constant))
      fail(start, "this value is too large");
    else
      value = {value.constant * other.constant, value.perSlot * other.constant};
  }
}

Scanner::Value Scanner::term() {
  const size_t start = position();
  const llvm::StringRef word = peekWord();
  if (accept("(")) {
    if (++depth_ > kDeepestNesting)
      fail(start, "too many nested parentheses");
    const Value value = expression();
    --depth_;
    expect(")");
    return value;
  }
  if (here_ && accept("*"))
    return {*here_};
  if (accept("#"))
    fail(start, "leave out the '#'");
  else if (accept("<") || accept(">"))
    fail(start,
         "'<' and '>' differ between dialects; write NAME&$FF for the low byte, NAME/256 for the high");
  else if (word.empty() || word == "]")
    failExpecting(program_ != nullptr ? "a number or a label" : "a number");
  if (failed())
    return {};
  offset_ = start + word.size();
  if (llvm::isDigit(word[0]) || word[0] == '$' || word[0] == '%')
    return literal(word, start);
  // An Apple II+ types capitals only, so SLOT is the keyword too unless the program has such a label.
  if (slotIsKeyword_ && (word == "slot" || (word.equals_insensitive("slot") && findLabel(word) == nullptr)))
    return {0, 1};
  return label(word, start);
}

Scanner::Value Scanner::literal(llvm::StringRef word, size_t start) {
  const std::optional<uint64_t> value = parseUnsigned(word);
  if (!value)
    fail(start, "'" + word + "' is not a number" + hexHint(word));
  else if (*value > kLargestValue)
    fail(start, "this value is too large");
  return {failed() ? 0 : static_cast<int64_t>(value.value_or(0))};
}

Scanner::Value Scanner::label(llvm::StringRef word, size_t start) {
  if (const Symbol* symbol = findLabel(word))
    return {symbol->value};
  if (program_ == nullptr) {
    fail(start, "'" + word + "' is not a number" + hexHint(word));
    return {};
  }
  NearestName nearest(word);
  if (slotIsKeyword_)
    nearest.consider("slot");
  for (const Symbol& symbol : program_->symbols) {
    const std::string name = symbol.scope == scope_ ? symbol.name : symbol.scope + symbol.name;
    if (symbol.name == word)
      fail(start, "'" + word + "' is a local label; did you mean '" + name + "'?");
    nearest.consider(name);
  }
  fail(start, "unknown label '" + word + "'" + (nearest.best().empty() ? hexHint(word) : nearest.hint()));
  return {};
}

} // namespace nibproof::spec
