// One open document, seen as a file of the program that it was last assembled into.
#pragma once

#include "lsp/findings.h"
#include "lsp/name_index.h"

namespace nibproof::lsp {

/// Another assembler's source is known only as it was last built. This follows its lines through the edits
/// made since, as far as they lie above or below all of those.
class LineShift {
public:
  LineShift(llvm::StringRef built, llvm::StringRef now);

  std::optional<uint32_t> toNow(uint32_t line) const { return move(line, builtLines_, nowLines_); }
  std::optional<uint32_t> toBuilt(uint32_t line) const { return move(line, nowLines_, builtLines_); }

private:
  std::optional<uint32_t> move(uint32_t line, uint32_t from, uint32_t to) const;

  uint32_t builtLines_ = 0;
  uint32_t nowLines_ = 0;
  uint32_t sameAbove_ = 0;
  uint32_t sameBelow_ = 0;
};

struct View {
  const Workspace& workspace;
  const spec::CheckRequest& request;
  const Assembly& assembly;
  const NameIndex& names;
  const LineTimings& timings;
  uint32_t file = 0;
  LineShift shift;

  Cpu cpu() const;
  /// The name at the request's `position`, if any.
  const Name* nameAt(const Json& params) const;
  Json locationOf(const Name& name) const;
};

// Each takes a request's parameters and gives its result.
Json inlayHints(const View& view, const Json& params);
Json hover(const View& view, const Json& params);
Json definition(const View& view, const Json& params);
Json references(const View& view, const Json& params);
Json outline(const View& view, const Json& params);
Json completion(const View& view, const Json& params);
Json prepareRename(const View& view, const Json& params);
/// Gives {"refusal": REASON} for a name that would change what is assembled.
Json rename(const View& view, const Json& params);

} // namespace nibproof::lsp
