#include "verifier/mend/edit.h"

#include "support/decode.h"

#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

namespace nibproof::mend {
namespace {

/// How a file spells an ASCII character.
struct Spelling {
  llvm::StringRef mark; ///< The byte-order mark.
  unsigned width = 1;
  unsigned place = 0; ///< Which of the bytes holds the character.
  uint8_t high = 0;   ///< Set in every character.

  std::string of(char c) const {
    std::string unit(width, '\0');
    unit[place] = static_cast<char>(c | high);
    return unit;
  }
};

constexpr Spelling kSpellings[] = {{"\xEF\xBB\xBF"}, {"\xFF\xFE", 2, 0}, {"\xFE\xFF", 2, 1}, {""},
                                   {"", 1, 0, 0x80}, {"", 2, 0},         {"", 2, 1}};

std::optional<std::string> splice(const Edit& edit, const std::string& raw, const Spelling& spelling) {
  if (!raw.starts_with(spelling.mark))
    return std::nullopt;
  const std::string cr = spelling.of('\r');
  const std::string lf = spelling.of('\n');
  std::vector<size_t> starts{spelling.mark.size()};
  std::string lineEnd = lf;
  for (size_t at = starts.front(); at < raw.size(); at += spelling.width) {
    const bool isCr = raw.compare(at, cr.size(), cr) == 0;
    if (!isCr && raw.compare(at, lf.size(), lf) != 0)
      continue;
    const bool pair = isCr && raw.compare(std::min(at + cr.size(), raw.size()), lf.size(), lf) == 0;
    if (starts.size() <= edit.from.line)
      lineEnd = pair ? cr + lf : isCr ? cr : lf;
    at += pair ? spelling.width : 0;
    starts.push_back(at + spelling.width);
  }
  if (edit.to.line > starts.size())
    return std::nullopt;
  const auto offset = [&](Edit::Point point) {
    return std::min(starts[point.line - 1] + point.column * spelling.width, raw.size());
  };
  std::string result = raw.substr(0, offset(edit.from));
  for (char c : edit.text)
    result += c == '\n' ? lineEnd : spelling.of(c);
  return result + raw.substr(offset(edit.to));
}

} // namespace

std::optional<std::string> applyEdit(const Edit& edit, const std::string& raw) {
  // The right spelling is the one under which editing the bytes and editing the text come to the same.
  const std::optional<std::string> wanted = splice(edit, decodeSource(raw), {""});
  for (const Spelling& spelling : kSpellings)
    if (std::optional<std::string> edited = splice(edit, raw, spelling);
        edited && decodeSource(*edited) == wanted)
      return edited;
  return std::nullopt;
}

Fix describeEdit(const Edit& edit, const std::string& path, const std::string& decoded) {
  llvm::SmallVector<llvm::StringRef, 0> lines;
  llvm::StringRef(decoded).split(lines, '\n');
  const bool wholeLines = edit.to.column == 0;
  std::string text = lines[edit.from.line - 1].take_front(edit.from.column).str() + edit.text;
  if (!wholeLines)
    text += lines[edit.to.line - 1].substr(edit.to.column).str() + "\n";
  Fix fix{edit.description, path, edit.from.line, edit.to.line - edit.from.line + (wholeLines ? 0 : 1)};
  for (llvm::StringRef rest = text; !rest.empty(); rest = rest.split('\n').second)
    fix.lines.push_back(rest.split('\n').first.str());
  return fix;
}

} // namespace nibproof::mend
