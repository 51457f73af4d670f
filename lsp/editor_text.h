// A file as the editor has it, and the way between its positions and those of the decoded text that is
// assembled. Decoding drops zero-width characters, narrows wide blanks, and takes CR CR LF as one line end.
#pragma once

#include "lsp/protocol.h"

#include <vector>

namespace nibproof::lsp {

class EditorText {
public:
  /// An open document's.
  explicit EditorText(std::string text);
  /// What an editor would show on opening the file.
  static EditorText ofFile(const std::string& path);

  const std::string& decoded() const { return decoded_; }
  /// Why an edit could damage the file, as the end of a sentence; empty if it could not.
  const std::string& whyNoEdits() const { return whyNoEdits_; }
  std::string lineEnd() const;

  // Lines and columns are those of the decoded text, as in a Span.
  bool hasLine(uint32_t line) const { return line < lines_.size(); }
  Json rangeOf(Span span) const;
  Json startOf(uint32_t line) const;
  Json endOf(uint32_t line) const;
  /// The decoded text of what an edit of rangeOf(span) would replace.
  std::string textAt(Span span) const;
  /// One of the editor's positions, as an empty span.
  Span spanAt(const Json& position) const;

private:
  struct Row {
    uint32_t number; ///< The editor's.
    size_t first;
    size_t size;
  };

  llvm::StringRef rowText(uint32_t line) const;

  std::string text_;
  std::string decoded_;
  std::string whyNoEdits_;
  std::vector<Row> lines_; ///< Never empty.
};

} // namespace nibproof::lsp
