#include "verifier/input/monitor_dump.h"

#include "asm/source/limits.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <re2/re2.h>

namespace nibproof::input {
namespace {

using llvm::StringRef;

/// Without the Monitor's prompt or a comment.
StringRef content(StringRef line) { return line.split(';').first.trim().ltrim("*]").ltrim(); }

bool matches(StringRef line, const RE2& pattern) {
  return RE2::FullMatch({line.data(), line.size()}, pattern);
}

class DumpReader {
public:
  explicit DumpReader(const std::string& path) { assembly_.program.path = path; }

  std::optional<Assembly> read(StringRef text) {
    static const RE2 kBytes(
        R"((?i)(?:(?:[0-9A-F]{2}/)?[0-9A-F]{1,4}\s*[:-]|:)\s*(?:[0-9A-F]{1,2}(?:\s+|$))*)");
    // After the bytes that the Monitor prints come an instruction or, on a IIgs, the same bytes as text.
    static const RE2 kPrinted(
        R"(((?:[0-9A-F]{2}/)?[0-9A-F]{4}[:-]\s*[0-9A-F]{2}(?: [0-9A-F]{2})*)(?:\s?-.{1,16}|\s+(?:[A-Z]{3}|\?\?\?)(?:\s.*)?))");
    static const RE2 kCommand(
        R"((?i)CALL\s*-\s*151|(?:[0-9A-F]{2}/)?(?:[0-9A-F]{1,4}(?:G|\.[0-9A-F]{1,4})|[0-9A-F]{0,4}L+)|)"
        R"(BSAVE\b.*|REM\b.*|(?:[0-9A-F]{4}-\s+)?A=.*\bS=.*|[01]=m\s+[01]=x.*|)");
    size_t good = 0;
    size_t bad = 0;
    bool inBasic = false;
    for (; !text.empty(); text = text.split('\n').second) {
      ++number_;
      line_ = text.split('\n').first;
      const StringRef words = content(line_);
      const StringRef whole = line_.trim();
      inBasic = (inBasic && !whole.startswith("*")) || whole.startswith("]");
      if (re2::StringPiece bytes; RE2::FullMatch({whole.data(), whole.size()}, kPrinted, &bytes)) {
        ++good;
        take({bytes.data(), bytes.size()});
      } else if (matches(words, kBytes)) {
        ++good;
        take(words);
      } else if (matches(words, kCommand)) {
        inBasic = inBasic && !words.contains("151");
      } else if (inBasic && !words.contains_insensitive("POKE")) {
        continue; // A command to BASIC or DOS, or its answer.
      } else if (startsLikeBytes(words)) {
        // A slip in a byte must not turn the whole dump into a source.
        ++(llvm::isDigit(words[0]) ? good : bad);
        error(firstBadWord(words), "expected a byte in hex");
      } else if (line_.ltrim().find('*') == 0 && mostlyHex(line_)) {
        error(words, "expected an address and bytes, as in 900:AD 2D C0");
      } else if (line_.ltrim().find('*') != 0) {
        ++bad;
        error(words, "expected an address and bytes, as in 900:AD 2D C0");
      }
    }
    if (good <= bad)
      return std::nullopt;
    for (const Segment& segment : assembly_.program.segments)
      assembly_.outputs.push_back({.origin = segment.origin, .bytes = segment.bytes});
    return std::move(assembly_);
  }

private:
  static bool startsLikeBytes(StringRef words) {
    const size_t digits = words.take_while(llvm::isHexDigit).size();
    return digits > 0 && digits <= 4 && words.find_first_of(":-") == digits;
  }

  /// A star starts a comment, but it is also the Monitor's prompt, and then a slip must not pass for one.
  static bool mostlyHex(StringRef line) {
    llvm::SmallVector<StringRef> words;
    llvm::SplitString(line, words, " \t*:;-/");
    const auto isByte = [](StringRef word) {
      return word.size() == 2 && llvm::all_of(word, llvm::isHexDigit);
    };
    const bool marked = line.ltrim(" \t*").take_until(llvm::isSpace).contains(':') &&
                        llvm::all_of(words, [](StringRef word) { return word.size() <= 4; });
    return marked ||
           (words.size() > 1 && 2 * static_cast<size_t>(llvm::count_if(words, isByte)) >= words.size());
  }

  static StringRef firstBadWord(StringRef words) {
    std::pair<StringRef, StringRef> split = llvm::getToken(words.substr(words.find_first_of(":-") + 1));
    while (!split.second.empty() && split.first.size() <= 2 && llvm::all_of(split.first, llvm::isHexDigit))
      split = llvm::getToken(split.second);
    return split.first;
  }

  void error(StringRef where, const char* message) {
    if (assembly_.diagnostics.size() < assembler::limits::kErrors)
      assembly_.diagnostics.push_back({Diagnostic::Level::Error, message, assembly_.program.path, number_,
                                       static_cast<uint32_t>(where.begin() - line_.begin() + 1),
                                       line_.str()});
  }

  void take(StringRef words) {
    const size_t mark = words.find_first_of(":-");
    const StringRef place = words.take_front(mark).rtrim();
    if (place.contains('/'))
      place.split('/').first.getAsInteger(16, bank_);
    if (uint32_t address = 0; !place.substr(place.find('/') + 1).getAsInteger(16, address))
      next_ = address;
    if (!next_)
      return error(words, "these bytes have no address");
    uint32_t& address = *next_;
    for (auto split = llvm::getToken(words.substr(mark + 1)); !split.first.empty();
         split = llvm::getToken(split.second)) {
      if (address == kAddresses)
        return error(split.first, "the dump runs past $FFFF");
      uint8_t byte = 0;
      split.first.getAsInteger(16, byte);
      storeByte(assembly_.program.segments, bank_ * kAddresses + address++, byte);
    }
  }

  Assembly assembly_;
  StringRef line_;
  uint32_t number_ = 0;
  uint32_t bank_ = 0;
  std::optional<uint32_t> next_;
};

} // namespace

std::optional<Assembly> readMonitorDump(const std::string& path, std::string_view text) {
  return DumpReader(path).read(text);
}

void storeByte(std::vector<Segment>& segments, uint32_t address, uint8_t byte) {
  for (Segment& segment : segments)
    if (address - segment.origin < segment.bytes.size()) {
      segment.bytes[address - segment.origin] = byte;
      return;
    }
  if (segments.empty() || address != segments.back().origin + segments.back().bytes.size())
    segments.push_back({address, {}});
  segments.back().bytes.push_back(byte);
}

} // namespace nibproof::input
