#include "lsp/editor_text.h"

#include "asm/source/line.h"
#include "support/decode.h"
#include "support/files.h"
#include "verifier/media/fs/mount.h"

#include <llvm/Support/ConvertUTF.h>

namespace nibproof::lsp {
namespace {

constexpr llvm::StringRef kByteOrderMark = "\xEF\xBB\xBF";

bool isUtf8(llvm::StringRef bytes) {
  const llvm::UTF8* first = bytes.bytes_begin();
  return llvm::isLegalUTF8String(&first, bytes.bytes_end()) != 0;
}

size_t decodedSize(llvm::StringRef character) {
  return character.size() == 1 ? 1 : decodeText(character.str()).size();
}

/// The offset in `row` of a decoded column. Characters that decoding drops lie outside a span, at either end.
size_t offsetFor(llvm::StringRef row, size_t column, bool isStart) {
  size_t offset = 0;
  for (size_t passed = 0; offset < row.size();) {
    const llvm::StringRef character = assembler::characterAt(row.begin() + offset, row.end());
    const size_t size = decodedSize(character);
    if (passed >= column && (size != 0 || !isStart))
      break;
    passed += size;
    offset += character.size();
  }
  return offset;
}

std::pair<size_t, size_t> offsetsFor(llvm::StringRef row, Span span) {
  const size_t first = offsetFor(row, span.first, true);
  return {first, std::max(first, offsetFor(row, span.end, false))};
}

} // namespace

EditorText::EditorText(std::string text) : text_(std::move(text)), decoded_(decodeText(text_)) {
  const llvm::StringRef all = text_;
  uint32_t number = 0;
  for (size_t first = 0;; ++number) {
    const size_t size = all.substr(first).take_until([](char c) { return c == '\r' || c == '\n'; }).size();
    lines_.push_back({number, first, size});
    const llvm::StringRef rest = all.substr(first + size);
    if (rest.empty())
      break;
    // The protocol makes two lines of this, and some editors one.
    const bool doubled = rest.startswith("\r\r\n");
    if (doubled) {
      ++number;
      whyNoEdits_ = "its lines end in CR CR LF, which editors count in different ways; convert them first";
    }
    first += size + (doubled ? 3 : rest.startswith("\r\n") ? 2 : 1);
  }
}

EditorText EditorText::ofFile(const std::string& path) {
  llvm::Expected<std::string> read = media::withImages({}).read(path);
  const bool unread = llvm::errorToBool(read.takeError());
  const std::string bytes = unread ? "" : std::move(*read);
  std::string decoded = decodeSource(bytes);
  llvm::StringRef shown = bytes;
  shown.consume_front(kByteOrderMark);
  if (!unread && !splitImagePath(path) && isUtf8(shown) && !shown.contains('\0') &&
      decoded == decodeText(bytes))
    return EditorText(shown.str());
  EditorText text(std::move(decoded));
  text.whyNoEdits_ = "it is not open, and is no plain file of UTF-8 text";
  return text;
}

std::string EditorText::lineEnd() const {
  return lines_.size() > 1 ? text_.substr(lines_[0].size, lines_[1].first - lines_[0].size) : "\n";
}

llvm::StringRef EditorText::rowText(uint32_t line) const {
  return hasLine(line) ? llvm::StringRef(text_).substr(lines_[line].first, lines_[line].size) : "";
}

Json EditorText::rangeOf(Span span) const {
  if (!hasLine(span.line))
    return {{"start", endOf(span.line)}, {"end", endOf(span.line)}};
  const llvm::StringRef row = rowText(span.line);
  const auto [first, end] = offsetsFor(row, span);
  return {{"start", positionAt(lines_[span.line].number, unitsIn(row.take_front(first)))},
          {"end", positionAt(lines_[span.line].number, unitsIn(row.take_front(end)))}};
}

Json EditorText::startOf(uint32_t line) const { return field(rangeOf({line}), "start"); }

Json EditorText::endOf(uint32_t line) const {
  line = std::min<size_t>(line, lines_.size() - 1);
  return positionAt(lines_[line].number, unitsIn(rowText(line)));
}

std::string EditorText::textAt(Span span) const {
  const auto [first, end] = offsetsFor(rowText(span.line), span);
  return decodeText(rowText(span.line).slice(first, end).str());
}

Span EditorText::spanAt(const Json& position) const {
  const uint32_t number = numberOf(field(position, "line"));
  const auto line =
      static_cast<uint32_t>(std::partition_point(lines_.begin(), lines_.end(),
                                                 [&](const Row& row) { return row.number < number; }) -
                            lines_.begin());
  const llvm::StringRef row = rowText(line);
  const auto column = static_cast<uint32_t>(
      decodeText(row.take_front(bytesFor(row, numberOf(field(position, "character")))).str()).size());
  return {line, column, column};
}

} // namespace nibproof::lsp
