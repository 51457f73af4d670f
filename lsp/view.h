// One open document, seen as a file of each program that reads it.
#pragma once

#include "lsp/checks.h"

namespace nibproof::lsp {

/// The document in one layout of one check.
struct Reading {
  const Analysis* analysis = nullptr;
  const Program* program = nullptr;
  uint32_t file = 0;
  LineShift shift;       ///< From the program's lines to the document's.
  LayoutTimings timings; ///< Empty, and not all proved, if there is no proof.

  Cpu cpu() const;
  /// The name under the cursor, or just before it.
  const Name* nameAt(Span cursor) const;
  const Name* definitionAt(Span cursor) const;
};

struct View {
  View(const Checks& checks, Texts& texts, std::string key);

  const Checks& checks;
  Texts& texts;
  std::string key;
  const EditorText& text;
  std::vector<Reading> readings;
  /// Why none of the document's totals counts as proved, as the end of a sentence; else empty.
  std::string doubt;

  /// The request's `position`.
  Span cursor(const Json& params) const { return text.spanAt(field(params, "position")); }
  Json locationOf(const NameIndex& names, const Name& name) const;
};

// Each takes a request's parameters and gives its result.
Json inlayHints(const View& view, const Json& params);
Json hover(const View& view, const Json& params);
Json definition(const View& view, const Json& params);
Json references(const View& view, const Json& params);
Json outline(const View& view, const Json& params);
Json completion(const View& view, const Json& params);
Json prepareRename(const View& view, const Json& params);
/// Gives {"refusal": REASON} where the right edit cannot be made.
Json rename(const View& view, const Json& params);

} // namespace nibproof::lsp
