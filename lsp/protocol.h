// The language server protocol's own things: framed JSON messages, URIs, and positions in UTF-16 units.
//
// Exceptions are off, so a value of the wrong type would end the process. Messages are read only through
// field(), textOf() and numberOf(), which give a default for whatever is missing or wrong.
#pragma once

#include <llvm/ADT/StringRef.h>
#include <nlohmann/json.hpp>

#include <optional>
#include <string>

namespace nibproof::lsp {

using Json = nlohmann::json;

/// The value at a path such as "textDocument.uri"; null if there is none.
const Json& field(const Json& object, llvm::StringRef path);
std::string textOf(const Json& value);
uint32_t numberOf(const Json& value);
/// Invalid UTF-8 becomes U+FFFD.
std::string serialised(const Json& value);

/// Cuts a stream of bytes into messages. What is no header is passed over, so it finds its way back.
class Framer {
public:
  void add(llvm::StringRef bytes) { buffer_ += bytes; }
  std::optional<std::string> next();

private:
  std::string buffer_;
};

std::string framed(const Json& message);
/// Gives false if the reader has gone.
bool writeAll(int descriptor, llvm::StringRef bytes);

/// A document that is no file gets a path that no file has.
std::string pathOfUri(llvm::StringRef uri);
std::string uriOfPath(llvm::StringRef path);
/// Absolute, with no `.` or `..`.
std::string normalPath(llvm::StringRef path);
/// The same, with symbolic links followed if there is such a file.
std::string realPath(llvm::StringRef path);

/// A stretch of one line. The line counts from 0, and the columns in bytes.
struct Span {
  uint32_t line = 0;
  uint32_t first = 0;
  uint32_t end = 0;
};

size_t unitsIn(llvm::StringRef text);
/// How many bytes of the line make that many UTF-16 units, at most.
size_t bytesFor(llvm::StringRef line, size_t units);
Json positionAt(uint32_t line, size_t units);

/// Applies one of didChange's `contentChanges`.
void applyChange(std::string& text, const Json& change);

} // namespace nibproof::lsp
