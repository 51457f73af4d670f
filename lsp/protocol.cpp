#include "lsp/protocol.h"

#include "support/hex.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <unistd.h>

namespace nibproof::lsp {
namespace {

bool continuesCharacter(char byte) { return (byte & 0xC0) == 0x80; }
size_t unitsOfCharacter(char first) { return static_cast<uint8_t>(first) >= 0xF0 ? 2 : 1; }

size_t offsetOf(llvm::StringRef text, const Json& position) {
  size_t start = 0;
  for (uint32_t line = numberOf(field(position, "line")); line > 0; --line) {
    const size_t end = text.find_first_of("\r\n", start);
    if (end == llvm::StringRef::npos)
      return text.size();
    start = end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
  }
  return start + bytesFor(text.slice(start, text.find_first_of("\r\n", start)),
                          numberOf(field(position, "character")));
}

} // namespace

const Json& field(const Json& object, llvm::StringRef path) {
  static const Json nothing;
  const Json* value = &object;
  for (; !path.empty(); path = path.split('.').second) {
    const auto member = value->find(path.split('.').first.str());
    if (member == value->end())
      return nothing;
    value = &*member;
  }
  return *value;
}

std::string textOf(const Json& value) { return value.is_string() ? value.get<std::string>() : ""; }

uint32_t numberOf(const Json& value) {
  return value.is_number_integer() ? std::clamp<int64_t>(value.get<int64_t>(), 0, INT32_MAX) : 0;
}

std::string serialised(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<std::string> Framer::next() {
  constexpr llvm::StringRef kLength = "content-length:";
  constexpr size_t kLongestMessage = size_t{256} << 20;
  for (size_t end = 0; (end = buffer_.find("\r\n\r\n")) != std::string::npos;) {
    const llvm::StringRef header(buffer_.data(), end);
    const size_t start = end + 4;
    const size_t name = header.rfind_insensitive(kLength);
    size_t length = 0;
    if (name == llvm::StringRef::npos ||
        header.substr(name + kLength.size()).split('\r').first.trim().getAsInteger(10, length) ||
        length > kLongestMessage) {
      buffer_.erase(0, start);
      continue;
    }
    if (buffer_.size() < start + length)
      break;
    std::string body = buffer_.substr(start, length);
    buffer_.erase(0, start + length);
    return body;
  }
  return std::nullopt;
}

std::string framed(const Json& message) {
  const std::string body = serialised(message);
  return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

bool writeAll(int descriptor, llvm::StringRef bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR)
      return false;
    bytes = bytes.drop_front(std::max<ssize_t>(count, 0));
  }
  return true;
}

std::string pathOfUri(llvm::StringRef uri) {
  if (!uri.consume_front("file:"))
    return "/dev/null/" + llvm::toHex(uri) + ".s";
  if (uri.consume_front("//"))
    uri = uri.substr(uri.find('/'));
  std::string path;
  for (size_t index = 0; index < uri.size(); ++index)
    if (uint8_t byte = 0; uri[index] == '%' && !uri.substr(index + 1, 2).getAsInteger(16, byte)) {
      path += static_cast<char>(byte);
      index += 2;
    } else {
      path += uri[index];
    }
  return normalPath(path);
}

std::string uriOfPath(llvm::StringRef path) {
  std::string uri = "file://";
  for (char c : path)
    uri += llvm::isAlnum(c) || llvm::StringRef("/-._~").contains(c)
               ? std::string(1, c)
               : "%" + hexDigits(static_cast<uint8_t>(c), 2);
  return uri;
}

std::string normalPath(llvm::StringRef path) {
  llvm::SmallString<256> whole(path);
  llvm::sys::fs::make_absolute(whole);
  llvm::sys::path::remove_dots(whole, true);
  return whole.str().str();
}

std::string realPath(llvm::StringRef path) {
  llvm::SmallString<256> real;
  return llvm::sys::fs::real_path(path, real) ? normalPath(path) : real.str().str();
}

size_t unitsIn(llvm::StringRef text) {
  size_t units = 0;
  for (char byte : text)
    units += continuesCharacter(byte) ? 0 : unitsOfCharacter(byte);
  return units;
}

size_t bytesFor(llvm::StringRef line, size_t units) {
  size_t bytes = 0;
  while (bytes < line.size() && units >= unitsOfCharacter(line[bytes])) {
    units -= unitsOfCharacter(line[bytes]);
    for (++bytes; bytes < line.size() && continuesCharacter(line[bytes]);)
      ++bytes;
  }
  return bytes;
}

Json positionAt(uint32_t line, size_t units) { return {{"line", line}, {"character", units}}; }

void applyChange(std::string& text, const Json& change) {
  if (!field(change, "text").is_string())
    return;
  const bool whole = !field(change, "range").is_object();
  const size_t first = whole ? 0 : offsetOf(text, field(change, "range.start"));
  const size_t end = whole ? text.size() : std::max(first, offsetOf(text, field(change, "range.end")));
  text.replace(first, end - first, textOf(field(change, "text")));
}

} // namespace nibproof::lsp
