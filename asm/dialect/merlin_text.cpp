#include "asm/dialect/merlin_text.h"

#include "asm/core/directives.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace nibproof::assembler {
namespace {

enum Form : uint8_t { Plain, LastFlipped, Inverse, Flashing, Reversed, ByteCounted, WordCounted };

constexpr char kHighBit = '\x80';
constexpr char kFlash = 0x40;

/// Merlin 8 takes any character as a delimiter, so this is hex only if all of it is.
bool startsWithHex(const char* at) {
  const char* start = at += *at == '$' ? 1 : 0;
  while (llvm::isHexDigit(*at))
    ++at;
  return at != start && (at - start) % 2 == 0 &&
         (is(*at, kFieldEnd) || *at == ',' || *at == '"' || *at == '\'');
}

/// Merlin32 lets a constant's name stand for a byte of hex. Empty if none stands here.
StringRef constantAt(Assembler& a) {
  const StringRef name = between(a.at, skip(a.at, kWord | kDigit));
  return is(*a.at, kWord) && (is(*name.end(), kFieldEnd) || *name.end() == ',') && !startsWithHex(a.at) &&
                 a.names.isDefined(name)
             ? name
             : "";
}

std::string readText(Assembler& a, Form form) {
  const char* delimiter = a.at;
  std::string text = directive::readString(a);
  const bool high = *delimiter < '\'';
  if (high && a.keyword->mark == Keyword::Mark::None)
    a.dependsOnDialect(delimiter, "this text has bit 7 set, but in EDASM it is clear");
  a.version.noteNot32(*delimiter != '"' && *delimiter != '\'');
  const bool lettersOnly =
      form == Flashing && llvm::any_of(text, [](char c) { return c < '@'; }) &&
      a.version.copiesFault(delimiter,
                            "all of this text flashes, but in Merlin32 no blank, digit or sign does");
  for (char& c : text)
    c = static_cast<char>(form == Inverse    ? c & 0x3F
                          : form == Flashing ? (c & 0x3F) | (lettersOnly ? c & kFlash : kFlash)
                          : high             ? c | kHighBit
                                             : c);
  return text;
}

/// Whether nothing but one string in quotes, and perhaps a comment, follows.
bool isLoneString(const char* at, const Line& line) {
  if (*at != '"' && *at != '\'')
    return false;
  const size_t close = between(at + 1, line.text.end()).find(*at);
  return close != StringRef::npos && is(*skip(at + close + 2, kBlank), kFieldEnd);
}

/// How many of the bytes count as the text, given that hex follows its last string.
size_t lengthWithHex(Assembler& a, Form form, size_t text, size_t all) {
  const char* where = a.line->operand;
  const bool counts =
      form == ByteCounted || form == WordCounted
          ? a.version.follows32(where, "the length leaves out the hex after the text, but Merlin32 counts it")
          : form == LastFlipped &&
                a.version.copiesFault(where,
                                      "the last character is flipped, but in Merlin32 the last hex byte");
  return counts ? all : text;
}

void text(Assembler& a) {
  const auto form = static_cast<Form>(a.keyword->argument);
  if (is(*a.at, kLineEnd) && a.version.isBeyond8()) {
    a.report.warning(a.at, "the text is missing here, so it is taken as empty");
    return a.out.put(0, form == WordCounted ? 2 : form == ByteCounted ? 1 : 0);
  }
  std::string bytes;
  std::optional<size_t> textEnd;
  for (bool first = true; first || a.acceptComma() || !a.atOperandEnd(); first = false) {
    const char* start = a.at;
    if (!first && a.atOperandEnd()) { // After a comma.
      a.version.noteBeyond8();
      break;
    }
    if (const StringRef name = constantAt(a); !name.empty()) {
      a.version.noteBeyond8();
      const Value value = a.names.lookUp(name);
      if (value.number() > UINT8_MAX)
        a.report.error(a.at, "'" + name + "' does not fit in one byte of text");
      bytes += static_cast<char>(value.number());
      a.at = name.end();
    } else if (first ? startsWithHex(a.at) : *a.at != '"' && *a.at != '\'') {
      a.version.noteBeyond8(first);
      bytes += directive::readHex(a, ",");
    } else {
      a.version.noteBeyond8(!first);
      bytes += readText(a, form);
      textEnd = bytes.size();
    }
    if (a.at == start)
      break;
    if (const char* next = skip(a.at, kBlank);
        (*next == ',' && a.version.isBeyond8()) ||
        (next != a.at && isLoneString(next, *a.line) &&
         a.version.follows32(next, "a blank ends the operand in Merlin 8, but Merlin32 adds this string")))
      a.at = next;
  }
  a.endOperand();
  const size_t length =
      textEnd && *textEnd != bytes.size() ? lengthWithHex(a, form, *textEnd, bytes.size()) : bytes.size();
  if (form == LastFlipped && length > 0)
    bytes[length - 1] ^= kHighBit;
  if (form == Reversed) {
    bytes.resize(length);
    std::reverse(bytes.begin(), bytes.end());
  }
  if (form == ByteCounted && length > UINT8_MAX)
    a.report.error(a.line->operand, "STR holds at most 255 characters, not " + Twine(length));
  if (form == ByteCounted || form == WordCounted)
    a.out.put(static_cast<uint32_t>(length), form == WordCounted ? 2 : 1);
  directive::emit(a, bytes);
}

void hex(Assembler& a) {
  std::string bytes = directive::readHex(a, ",");
  while (a.acceptComma() && !a.atOperandEnd())
    bytes += directive::readHex(a, ",");
  a.endOperand();
  const StringRef comment = wordAt(skip(a.at, kBlank));
  if (comment.size() == 2 && llvm::isHexDigit(comment[0]) && llvm::isHexDigit(comment[1]))
    a.report.warning(comment.begin(), "a blank ends the operand, so this is a comment");
  directive::emit(a, bytes);
}

using enum Keyword::Mark;
constexpr auto kDirective = Keyword::Role::Directive;

constexpr Keyword kKeywords[] = {
    {"ASC", text, None, kDirective, Plain},         {"DCI", text, None, kDirective, LastFlipped},
    {"INV", text, Proof, kDirective, Inverse},      {"FLS", text, Proof, kDirective, Flashing},
    {"REV", text, Proof, kDirective, Reversed},     {"STR", text, None, kDirective, ByteCounted},
    {"STRL", text, Proof, kDirective, WordCounted}, {"HEX", hex, Proof},
};

} // namespace

std::span<const Keyword> merlinTextKeywords() { return kKeywords; }

} // namespace nibproof::assembler
