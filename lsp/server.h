// The language server. It has one thread, which assembles and answers; each proof runs in a Worker.
//
//   protocol.h      messages, URIs and positions
//   workspace.h     the open documents
//   editor_text.h   the editor's positions, and those of the text that is assembled
//   planner.h       which checks read a file
//   checks.h        all those of the open documents, kept in step with the editor and the disk
//   analysis.h      one of them, assembled and proved
//   findings.h      what it found
//   diagnostics.h   that, as diagnostics and code actions
//   name_index.h    its labels and macros
//   view.h          the requests about one document
#pragma once

#include <string>

namespace nibproof::lsp {

/// Serves on standard input and output. Gives whether the client asked it to shut down before it ended.
bool serve(const std::string& version);

} // namespace nibproof::lsp
