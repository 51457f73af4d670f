// One source line, split into fields. The fields are views into the text, so a caret costs nothing.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace nibproof::assembler {

using llvm::StringRef;

enum CharClass : uint8_t {
  kBlank = 1,
  kLineEnd = 2,
  kSemicolon = 4,
  kDigit = 8,
  kWord = 16, ///< Letters and the signs that every dialect allows in a name.
  kDot = 32,
  kLabelEnd = 64, ///< `:` and `=`
  kSign = 128,    ///< The further signs, and bytes beyond ASCII, by which a Merlin name may go on.
  kFieldEnd = kBlank | kLineEnd | kSemicolon,
};

inline constexpr std::array<uint8_t, 256> kCharClasses = [] {
  std::array<uint8_t, 256> classes{};
  const auto mark = [&](std::string_view chars, CharClass bit) {
    for (char c : chars)
      classes[static_cast<uint8_t>(c)] |= bit;
  };
  mark(" \t\f\v", kBlank);
  mark({"\n\0", 2}, kLineEnd);
  mark(";", kSemicolon);
  mark("0123456789", kDigit);
  mark("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_?@~`", kWord);
  mark(".", kDot);
  mark(":=", kLabelEnd);
  mark("<=>^|\\$%[(", kSign);
  for (size_t byte = 0x80; byte < classes.size(); ++byte)
    classes[byte] = kSign;
  return classes;
}();

inline bool is(char c, unsigned classes) { return (kCharClasses[static_cast<uint8_t>(c)] & classes) != 0; }

// Text is always followed by a line end or a NUL, so these need no bound.
inline const char* skip(const char* at, unsigned classes) {
  while (is(*at, classes))
    ++at;
  return at;
}
inline const char* skipTo(const char* at, unsigned classes) {
  while (!is(*at, classes))
    ++at;
  return at;
}

inline StringRef between(const char* begin, const char* end) {
  return {begin, static_cast<size_t>(end - begin)};
}
/// From `at` to the next blank, `;` or line end.
inline StringRef wordAt(const char* at) { return between(at, skipTo(at, kFieldEnd)); }

/// Indentation is the bulk of many lines, so this takes eight spaces at a time.
inline const char* skipIndent(const char* at, const char* end) {
  for (uint64_t eight = 0; std::endian::native == std::endian::little && end - at >= 8; at += 8) {
    std::memcpy(&eight, at, sizeof eight);
    if (const uint64_t others = eight ^ 0x2020202020202020; others != 0)
      return skip(at + std::countr_zero(others) / 8, kBlank);
  }
  return skip(at, kBlank);
}

/// The whole character at `at`, however many bytes of UTF-8 it has.
inline StringRef characterAt(const char* at, const char* end) {
  return between(at, end).take_front(std::max(std::countl_one(static_cast<uint8_t>(*at)), 1));
}

struct Line {
  StringRef text;  ///< Without its line end.
  StringRef label; ///< Without a trailing colon.
  StringRef op;
  const char* operand = nullptr; ///< Where the operand or, failing that, the comment starts.
  bool hasNumber = false;

  /// Takes the op from `at`, and finds the operand after it.
  void splitOp(const char* at) {
    at = skipIndent(at, text.end());
    op = between(at, *at == '*' ? at : *at == '=' ? at + 1 : skipTo(at, kFieldEnd));
    operand = skip(op.end(), kBlank);
  }
};

/// With `numbered`, a line may start with S-C's line number and one blank.
inline Line splitLine(StringRef text, bool numbered) {
  Line line;
  line.text = text;
  const char* at = text.begin();
  if (numbered) {
    if (const char* number = skip(at, kBlank); is(*number, kDigit)) {
      line.hasNumber = true;
      at = skip(number, kDigit);
      at += is(*at, kBlank) ? 1 : 0;
    }
  }
  if (!is(*at, kFieldEnd) && *at != '*') {
    line.label = between(at, skipTo(at + 1, kFieldEnd | kLabelEnd));
    // X=0 is an equate, unless an op follows it.
    if (const char* end = line.label.end();
        *end == '=' && !is(end[1], kFieldEnd) && is(*skip(wordAt(end).end(), kBlank), kWord))
      line.label = wordAt(at);
    at = line.label.end() + (*line.label.end() == ':' ? 1 : 0);
  }
  line.splitOp(at);
  return line;
}

} // namespace nibproof::assembler
