#include "support/json_writer.h"

#include "support/hex.h"
#include "support/text.h"

#include <llvm/Support/raw_ostream.h>

#include <utility>

namespace nibproof {

void JsonWriter::beginValue() {
  if (!std::exchange(afterKey_, false) && depth_ != 0)
    (out_ << (empty_ ? "\n" : ",\n")).indent(2 * depth_);
  empty_ = false;
}

void JsonWriter::nest(char open, Members content, char close) {
  beginValue();
  out_ << open;
  ++depth_;
  empty_ = true;
  content();
  --depth_;
  if (!std::exchange(empty_, false))
    (out_ << '\n').indent(2 * depth_);
  out_ << close;
}

void JsonWriter::string(llvm::StringRef content) {
  beginValue();
  out_ << '"';
  for (char c : validUtf8(content))
    if (c == '"' || c == '\\' || c == '\n')
      out_ << '\\' << (c == '\n' ? 'n' : c);
    else if (static_cast<uint8_t>(c) < ' ')
      out_ << "\\u" << hexDigits(c, 4);
    else
      out_ << c;
  out_ << '"';
}

void JsonWriter::literal(llvm::StringRef word) {
  beginValue();
  out_ << word;
}

JsonWriter& JsonWriter::key(llvm::StringRef name) {
  string(name);
  out_ << ": ";
  afterKey_ = true;
  return *this;
}

void JsonWriter::texts(llvm::StringRef name, const std::vector<std::string>& items) {
  array(name, [&] {
    for (const std::string& item : items)
      string(item);
  });
}

} // namespace nibproof
