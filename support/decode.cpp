#include "support/decode.h"

#include <llvm/Support/ConvertUTF.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <optional>

namespace nibproof {
namespace {

using namespace std::string_view_literals;

constexpr char kCtrlZ = 0x1A;
constexpr char32_t kReplacement = 0xFFFD;

uint8_t byteAt(std::string_view bytes, size_t index) { return static_cast<uint8_t>(bytes[index]); }
size_t wordAt(std::string_view bytes, size_t index) {
  return byteAt(bytes, index) | byteAt(bytes, index + 1) << 8;
}

bool isAscii(std::string_view bytes) {
  uint64_t all = 0;
  for (; bytes.size() >= sizeof all; bytes.remove_prefix(sizeof all)) {
    uint64_t eight = 0;
    std::memcpy(&eight, bytes.data(), sizeof eight);
    all |= eight;
  }
  for (char c : bytes)
    all |= static_cast<uint8_t>(c);
  return (all & 0x8080808080808080) == 0;
}

void append(std::string& text, char32_t c) {
  if (c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000)
    c = ' ';
  if ((c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xFEFF)
    return;
  char buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
  char* end = buffer;
  if (!llvm::ConvertCodePointToUTF8(c, end))
    llvm::ConvertCodePointToUTF8(kReplacement, end = buffer);
  text.append(buffer, end);
}

/// Each byte that is not part of a UTF-8 sequence is taken as Windows-1252.
std::string fromEightBits(std::string_view bytes) {
  constexpr std::u16string_view kWindows = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kWindows.size() == 0xA0 - 0x80);
  std::string text;
  text.reserve(bytes.size());
  const auto* next = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  for (const auto* end = next + bytes.size(); next != end;) {
    const auto* start = next;
    llvm::UTF32 c = *next;
    if (c < 0x80) {
      text += static_cast<char>(*next++);
      continue;
    }
    if (llvm::convertUTF8Sequence(&next, end, &c, llvm::strictConversion) != llvm::conversionOK) {
      next = start + 1;
      c = *start < 0xA0 ? kWindows[*start - 0x80] : *start;
    }
    append(text, c);
  }
  return text;
}

struct WideForm {
  size_t width;
  bool bigEndian;

  char32_t unit(std::string_view bytes, size_t offset) const {
    char32_t c = 0;
    for (size_t i = 0; i < width; ++i)
      c = c << 8 | byteAt(bytes, offset + (bigEndian ? i : width - 1 - i));
    return c;
  }
};

/// By the byte-order mark or, without one, by the first few characters all being ASCII.
std::optional<WideForm> wideForm(std::string_view bytes) {
  constexpr size_t kSample = 4;
  for (const WideForm form : {WideForm{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (bytes.size() >= form.width && form.unit(bytes, 0) == 0xFEFF)
      return form;
    bool ascii = bytes.size() >= kSample * form.width;
    for (size_t i = 0; ascii && i < kSample; ++i) {
      const char32_t c = form.unit(bytes, i * form.width);
      ascii = c >= '\t' && c <= 0xA0;
    }
    if (ascii)
      return form;
  }
  return std::nullopt;
}

std::string fromWide(std::string_view bytes, WideForm form) {
  std::string text;
  for (size_t offset = 0; offset + form.width <= bytes.size(); offset += form.width) {
    char32_t c = form.unit(bytes, offset);
    if (c >> 10 == 0xD800 >> 10 && offset + 2 * form.width <= bytes.size()) {
      if (const char32_t low = form.unit(bytes, offset + form.width); low >> 10 == 0xDC00 >> 10) {
        c = 0x10000 + ((c & 0x3FF) << 10 | (low & 0x3FF));
        offset += form.width;
      }
    }
    append(text, c);
  }
  return text;
}

std::string withPlainLineEnds(std::string text) {
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);
  if (const size_t last = text.find_last_not_of("\r\n"); last != std::string::npos && text[last] == kCtrlZ)
    text.erase(last);
  size_t kept = text.find('\r');
  if (kept == std::string::npos)
    return text;
  for (size_t i = kept; i < text.size(); ++i) {
    const bool isReturn = text[i] == '\r';
    text[kept++] = isReturn ? '\n' : text[i];
    // CR CR LF is CRLF that was converted once too often.
    if (isReturn && text.compare(i + 1, 2, "\r\n") == 0)
      i += 2;
    else if (isReturn && text[i + 1] == '\n')
      ++i;
  }
  text.resize(kept);
  return text;
}

/// Merlin sets bit 7 on all but the blanks in strings and comments. DOS text ends at a NUL.
std::optional<std::string> fromHighBit(std::string_view bytes) {
  bytes = bytes.substr(0, bytes.find('\0'));
  size_t high = 0;
  size_t low = 0;
  for (char c : bytes) {
    high += c & 0x80 ? 1 : 0;
    low += !(c & 0x80) && c > ' ' ? 1 : 0;
  }
  const auto* start = reinterpret_cast<const llvm::UTF8*>(bytes.data());
  if (high <= 4 * low || llvm::isLegalUTF8String(&start, start + bytes.size()))
    return std::nullopt;
  std::string text(bytes);
  for (char& c : text)
    c &= 0x7F;
  return text;
}

/// Each line is its length, its number, the text and a zero. In the text, $80+n is n blanks and
/// $C0, count, character is a run.
std::optional<std::string> fromTokenisedSc(std::string_view bytes) {
  constexpr size_t kHeader = 3;
  constexpr uint8_t kBlanks = 0x80;
  constexpr uint8_t kRun = 0xC0;
  constexpr size_t kLargestFile = 0x10000; // It had to fit in the Apple's memory.
  if (bytes.size() > kLargestFile)
    return std::nullopt;
  std::string text;
  while (bytes.find_first_not_of("\0\x1A"sv) != std::string_view::npos) {
    const size_t length = byteAt(bytes, 0);
    if (length <= kHeader || length > bytes.size() || bytes.find('\0', kHeader) != length - 1)
      return std::nullopt;
    const std::string number = std::to_string(wordAt(bytes, 1));
    text.append(4 - std::min<size_t>(number.size(), 4), '0').append(number) += ' ';
    for (size_t i = kHeader; i + 1 < length; ++i) {
      const uint8_t c = byteAt(bytes, i);
      if (c == '\n' || c == '\r' || c > kRun || (c == kRun && i + 3 >= length))
        return std::nullopt;
      if (c == kRun) {
        text.append(byteAt(bytes, i + 1), std::max(static_cast<char>(bytes[i + 2] & 0x7F), ' '));
        i += 2;
      } else if (c >= kBlanks) {
        text.append(c - kBlanks, ' ');
      } else {
        text += static_cast<char>(c);
      }
    }
    text += '\n';
    bytes.remove_prefix(length);
  }
  return text.empty() ? std::nullopt : std::optional(text);
}

/// A file copied raw from a DOS 3.3 disk keeps its header, whose last word is the length, and the
/// rest of its last sector.
std::string_view afterDosHeader(std::string_view bytes, size_t headerSize) {
  constexpr size_t kSector = 256;
  if (bytes.size() <= headerSize)
    return {};
  const size_t length = wordAt(bytes, headerSize - 2);
  const size_t rest = bytes.size() - headerSize;
  return length <= rest && rest - length <= kSector ? bytes.substr(headerSize, length) : std::string_view();
}

std::optional<std::string> fromAppleForm(std::string_view bytes) {
  if (auto text = fromTokenisedSc(bytes))
    return text;
  if (auto text = fromTokenisedSc(afterDosHeader(bytes, 2)))
    return text;
  if (isAscii(bytes.substr(0, 64)) || wideForm(bytes))
    return std::nullopt;
  // DOS Merlin saves source as a binary file, whose load address is no pair of characters.
  if (bytes.size() > 1 && byteAt(bytes, 1) < 0x80 && bytes[1] != ' ')
    if (auto text = fromHighBit(afterDosHeader(bytes, 4)))
      return text;
  return fromHighBit(bytes);
}

} // namespace

std::string decodeText(std::string bytes) {
  if (const auto form = wideForm(bytes))
    return withPlainLineEnds(fromWide(bytes, *form));
  return withPlainLineEnds(isAscii(bytes) ? std::move(bytes) : fromEightBits(bytes));
}

std::string decodeSource(std::string bytes) {
  if (auto text = fromAppleForm(bytes))
    return withPlainLineEnds(std::move(*text));
  return decodeText(std::move(bytes));
}

bool looksBinary(std::string_view decoded) {
  if (decoded.find('\0') != std::string_view::npos)
    return true;
  constexpr size_t kSample = 1024;
  const std::string_view sample = decoded.substr(0, kSample);
  const size_t controls = std::count_if(sample.begin(), sample.end(), [](char c) {
    return static_cast<uint8_t>(c) < ' ' && "\b\t\n\f"sv.find(c) == std::string_view::npos;
  });
  return controls * 25 > sample.size();
}

} // namespace nibproof
