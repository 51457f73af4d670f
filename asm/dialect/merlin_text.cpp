#include "asm/dialect/merlin_text.h"

#include "asm/core/directives.h"

#include <llvm/ADT/StringExtras.h>

#include <algorithm>

namespace nibproof::assembler {
namespace {

enum Form : uint8_t { Plain, LastFlipped, Inverse, Flashing, Reversed, ByteCounted, WordCounted };

constexpr char kHighBit = '\x80';

/// Merlin 8 takes any character as a delimiter, so this is hex only if all of it is.
bool startsWithHex(const char* at) {
  const char* start = at += *at == '$' ? 1 : 0;
  while (llvm::isHexDigit(*at))
    ++at;
  return at != start && (at - start) % 2 == 0 &&
         (is(*at, kFieldEnd) || *at == ',' || *at == '"' || *at == '\'');
}

std::string readText(Assembler& a, Form form) {
  const char* delimiter = a.at;
  std::string text = directive::readString(a);
  const bool high = *delimiter < '\'';
  if (high && a.keyword->mark == Keyword::Mark::None)
    a.dependsOnDialect(delimiter, "this text has bit 7 set, but in EDASM it is clear");
  for (char& c : text)
    c = static_cast<char>(form == Inverse    ? c & 0x3F
                          : form == Flashing ? (c & 0x3F) | 0x40
                          : high             ? c | kHighBit
                                             : c);
  return text;
}

void text(Assembler& a) {
  const auto form = static_cast<Form>(a.keyword->argument);
  std::string bytes;
  std::optional<size_t> textEnd; // Hex after the last string is not counted, flipped or reversed.
  for (bool first = true; first || a.acceptComma() || !a.atOperandEnd(); first = false) {
    const char* start = a.at;
    if (first ? startsWithHex(a.at) : *a.at != '"' && *a.at != '\'') {
      a.noteBeyondMerlin8(first);
      bytes += directive::readHex(a, ",");
    } else {
      a.noteBeyondMerlin8(!first);
      bytes += readText(a, form);
      textEnd = bytes.size();
    }
    if (a.at == start)
      break;
    if (const char* next = skip(a.at, kBlank); *next == ',' && a.isBeyondMerlin8())
      a.at = next;
  }
  a.endOperand();
  const size_t length = textEnd.value_or(bytes.size());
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
