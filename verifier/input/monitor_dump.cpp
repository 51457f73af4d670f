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

/// Spares a source the cost of building the patterns.
bool mayBeDump(StringRef text) {
  for (int count = 0; count < 8 && !text.empty(); text = text.split('\n').second) {
    const StringRef line = content(text.split('\n').first);
    const StringRef address = line.take_while(llvm::isHexDigit);
    if (!address.empty() && line.substr(address.size()).ltrim().find_first_of(":-") == 0)
      return true;
    count += line.empty() || text.ltrim().find('*') == 0 ? 0 : 1;
  }
  return false;
}

bool matches(StringRef line, const RE2& pattern) {
  return RE2::FullMatch({line.data(), line.size()}, pattern);
}

class DumpReader {
public:
  explicit DumpReader(const std::string& path) { assembly_.program.path = path; }

  std::optional<Assembly> read(StringRef text) {
    static const RE2 kBytes(R"((?i)(?:[0-9A-F]{1,4}\s*[:-]|:)\s*(?:[0-9A-F]{1,2}(?:\s+|$))*)");
    static const RE2 kCommand(
        R"((?i)CALL\s*-\s*151|[0-9A-F]{1,4}G|[0-9A-F]{1,4}\.[0-9A-F]{1,4}|BSAVE\b.*|REM\b.*|)");
    size_t good = 0;
    size_t bad = 0;
    for (; !text.empty(); text = text.split('\n').second) {
      ++number_;
      line_ = text.split('\n').first;
      const StringRef words = content(line_);
      if (matches(words, kBytes)) {
        ++good;
        take(words);
      } else if (startsLikeBytes(words)) {
        // A slip in a byte must not turn the whole dump into a source.
        ++(llvm::isDigit(words[0]) ? good : bad);
        error(firstBadWord(words), "expected a byte in hex");
      } else if (line_.ltrim().find('*') == 0 && !matches(words, kCommand) && mostlyHex(line_)) {
        error(words, "expected an address and bytes, as in 900:AD 2D C0");
      } else if (!matches(words, kCommand) && line_.ltrim().find('*') != 0) {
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
    std::vector<Segment>& segments = assembly_.program.segments;
    if (uint32_t address = 0; !words.take_front(mark).rtrim().getAsInteger(16, address))
      next_ = address;
    if (!next_)
      return error(words, "these bytes have no address");
    uint32_t& address = *next_;
    for (auto split = llvm::getToken(words.substr(mark + 1)); !split.first.empty();
         split = llvm::getToken(split.second)) {
      if (address == kAddresses)
        return error(split.first, "the dump runs past $FFFF");
      if (segments.empty() || address != segments.back().origin + segments.back().bytes.size())
        segments.push_back({address, {}});
      uint8_t byte = 0;
      split.first.getAsInteger(16, byte);
      segments.back().bytes.push_back(byte);
      ++address;
    }
  }

  Assembly assembly_;
  StringRef line_;
  uint32_t number_ = 0;
  std::optional<uint32_t> next_;
};

} // namespace

std::optional<Assembly> readMonitorDump(const std::string& path, std::string_view text) {
  return mayBeDump(text) ? DumpReader(path).read(text) : std::nullopt;
}

} // namespace nibproof::input
