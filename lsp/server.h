// The language server. It has one thread, which assembles and answers; each proof runs in a Worker.
//
//   protocol.h    messages, URIs and positions
//   workspace.h   the open documents, and which program each belongs to
//   analysis.h    one such program, kept assembled and proved
//   findings.h    diagnostics and code actions
//   view.h        the requests about one document
#pragma once

#include <string>

namespace nibproof::lsp {

/// Serves on standard input and output. Gives whether the client asked it to shut down before it ended.
bool serve(const std::string& version);

} // namespace nibproof::lsp
