// The checks' findings as the protocol's diagnostics and code actions, at their lines as they are now. A
// document whose findings may not be the whole truth also gets a note that says why.
#pragma once

#include "lsp/checks.h"

namespace nibproof::lsp {

/// The list for each URI that has one.
std::map<std::string, Json> diagnosticsByUri(const Checks& checks, Texts& texts);

/// For the document with that key. One that could damage its file has a reason in place of its edit.
Json codeActions(const Checks& checks, Texts& texts, const std::string& key, const Json& params);

} // namespace nibproof::lsp
