// What a check has to say, at places in the decoded text that it read. It comes from another process.
#pragma once

#include "lsp/protocol.h"
#include "verifier/model/results.h"
#include "verifier/spec/check_request.h"

namespace nibproof::lsp {

/// As the protocol numbers them.
enum class Gravity : uint8_t { Error = 1, Warning, Information };

struct Marker {
  std::string path;
  Span span;
  std::string message;
};

/// An edit of whole lines, or an addition to the end of one.
struct Action {
  std::string title;
  std::string path;
  uint32_t line = 0; ///< From 0.
  uint32_t removed = 0;
  std::vector<std::string> lines;
  bool appends = false; ///< The first of `lines` goes at the end of `line`, and the rest below it.
};

/// One of the protocol's diagnostics.
struct Notice {
  Marker marker;
  Gravity gravity = Gravity::Error;
  std::string code; ///< Empty for bad input, which keeps a proof from being made.
  std::vector<Marker> related;
  std::vector<Action> actions;

  bool stopsProof() const { return gravity == Gravity::Error && code.empty(); }
};

/// Of Assembly::program or one of Assembly::otherLayouts.
struct LayoutTimings {
  LineTimings lines;
  bool allProved = true; ///< Else a line with no timing may be one that a failing routine did not get to.
};

struct Findings {
  std::vector<Notice> notices;
  std::vector<LayoutTimings> layouts; ///< Empty if no proof was made.

  std::string toText() const;
  /// Nothing if the text was cut short.
  static std::optional<Findings> fromText(const std::string& text);
};

/// `root` is the file that gets those which have no line.
std::vector<Notice> noticesOf(const std::vector<Diagnostic>& diagnostics, const std::string& root);
/// The main source, or the binary if there is none.
const std::string& rootOf(const Assembly& assembly);
std::vector<const Program*> layoutsOf(const Assembly& assembly);
bool sameBytes(const Program& a, const Program& b);

/// Runs the whole check, of which `assembly` is the input.
Findings check(const spec::CheckRequest& request, const Assembly& assembly);

} // namespace nibproof::lsp
